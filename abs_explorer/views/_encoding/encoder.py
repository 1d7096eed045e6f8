"""A message moving through the encoder's XORs and crossings."""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from abs_explorer._codes.code import Code, blueprint_of
from abs_explorer._codes.design import structure_of
from abs_explorer._runtime import checks
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.given import check_code
from abs_explorer.views._kit.inputs.source import (
    erasure_design,
    family_choice,
    keep_rate,
    message_bits,
)
from abs_explorer.views._kit.markup import positions
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.theory import circuit
from abs_explorer.views._kit.view import View

from .circuit_picture import CircuitPicture


class Encoder(View):
    """The circuit of a code designed for BEC(0.5), or of your own ``code`` with n up to 64."""

    _prefix = ""

    def __init__(self, code: Code | None = None) -> None:
        self.given = None if code is None else check_code(code, 64)
        super().__init__()
        self.length = controls.choice("Length n", (2, 4, 8, 16, 32), 16)
        self.family, self.k = family_choice(), message_bits(8, 16)
        offered = []
        if self.given is None:
            offered = [
                self.setting("n", self.length, lambda: keep_rate(self.k, self.length.value)),
                self.setting("family", self.family),
                self.setting("k", self.k),
            ]
        self.bits = self.setting(f"{self._prefix}message", controls.State(value="10110010"))
        self.step = self.setting(f"{self._prefix}step", controls.Stepper(max=1))
        self.clear = self.button("All zeros", lambda: setattr(self.bits, "value", "0"))
        hint = "Click a message bit to flip it. Point at any wire to see what it depends on."
        self.picture = Picture(self, "The encoder's circuit", hint, self._flip)
        self.story = controls.html("story")
        top = [] if self._prefix else [controls.panel(*offered, self.clear)]
        self.show(*top, self.step, self.story, self.picture)

    def _message(self) -> list[int]:
        """The typed bits, cut or filled with zeros to the length of a message."""
        if not re.fullmatch("[01]{0,64}", self.bits.value):
            given = checks.show(self.bits.value)
            raise ValueError(f"{self._prefix}message must be up to 64 bits, not {given}")
        return [int(bit) for bit in self.bits.value.ljust(self.code.k, "0")[: self.code.k]]

    def _flip(self, key: str) -> None:
        """Flip one input. In a systematic code, that takes a change of several message bits."""
        blueprint, change = blueprint_of(self.code), np.eye(self.code.k, dtype=np.uint8)[[int(key)]]
        plain = Code(replace(blueprint, systematic=False), self.code.family)
        message = self._message() ^ blueprint.messages(plain.encode(change))[0]
        self.bits.value = "".join(map(str, message))

    def adjust(self) -> None:
        self.k.max = n = self.length.value
        self.code = self.given or erasure_design(n, 0.5, self.family.value).code(self.k.value)
        self.circuit = circuit.stages(structure_of(self.code))
        self.step.resize(len(self.circuit))

    def draw(self) -> None:
        code, message, reached = self.code, self._message(), self.step.value
        codeword = code.encode(message)
        values = circuit.propagate(self.circuit, circuit.input_bits(code, codeword[None])[0])
        sums = circuit.propagate(self.circuit, np.eye(code.mother_length, dtype=np.uint8))
        carried = "message bit" if code.message_positions is None else "information bit"
        legend = [(markup.patch("mark", "gold"), carried)]
        legend += [(markup.patch("page", "gold"), "CRC bit")] * bool(code.crc) + [("⊕ ", "XOR")]
        legend.append(("message ", f"<b>{_grouped(message)}</b>"))
        if reached == self.step.max:
            weight = f"<b>{_grouped(codeword.tolist())}</b>, with {codeword.sum()} ones"
            legend.append(("codeword ", weight))
        self.picture.show(
            partial(CircuitPicture, code, self.circuit, values, sums, reached), legend=legend
        )
        self.step.caption = f"Column {reached} of {self.step.max}"
        self.story.value = self._tell(reached)

    def _tell(self, reached: int) -> str:
        code = self.code
        if reached == 0:
            return _tell_inputs(code)
        stage = self.circuit[reached - 1]
        span = code.mother_length // stage.size
        if stage.action == "transform":
            done = _tell_outputs(code) * (reached == len(self.circuit))
            return (
                f"<b>Layer of size {stage.size}.</b> Half of the wires take an XOR from the wire "
                f"{markup.plural(span, 'place')} further down; the others pass unchanged.{done}"
            )
        moves = [
            f"{verb} at {positions(firsts[stage.size])}"
            for verb, firsts in (("swaps", code.swaps), ("adds", code.additions))
            if firsts[stage.size]
        ]
        copies = f" Each of its {span} copies does so, and their neighbours are {span} wires apart."
        return f"<b>Layer of size {stage.size}</b> {' and '.join(moves)}.{copies * (span > 1)}"


class Flow(Encoder):
    """The (8, 4) polar code, with no choice of another."""

    _prefix = "flow_"

    def __init__(self) -> None:
        super().__init__(erasure_design(8, 0.5, "polar").code(4))


def _tell_inputs(code: Code) -> str:
    text = f"The information bits are at {positions(code.information_set.tolist())}. "
    if code.message_positions is not None:
        text += (
            "They are chosen so that the codeword shows the message, at its bits "
            f"{positions(code.message_positions.tolist())}. "
        )
    if code.dynamic:
        text += f"The inputs at {positions(code.dynamic)} are XORs of earlier ones. "
    return text + "All other inputs are frozen to 0. Press Next."


def _tell_outputs(code: Code) -> str:
    if code.rate_matching is None:
        return " These values are the codeword."
    copies = np.bincount(code.sent_positions, minlength=code.mother_length)
    text = f" The {code.n} bits of the codeword are taken from these values."
    if (copies == 0).any():
        why = "are always 0" if code.rate_matching == "shorten" else "are left to the decoder"
        text += f" Those at {positions(np.flatnonzero(copies == 0))} are not sent, and {why}."
    if (copies > 1).any():
        text += f" Those at {positions(np.flatnonzero(copies > 1))} are repeated."
    return text


def _grouped(bits: list[int]) -> str:
    return " ".join("".join(map(str, bits[at : at + 4])) for at in range(0, len(bits), 4))
