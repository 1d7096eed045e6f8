"""The controls that choose a code, a channel and one received frame."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from abs_explorer._codes.code import Code
from abs_explorer._files.values import code_from_token
from abs_explorer._runtime import checks
from abs_explorer._runtime.limits import MAX_FRAMES, MAX_SEED
from abs_explorer._simulation.frames import draw_frame
from abs_explorer._theory.channels import AWGN, BEC, BSC, Channel
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.source import (
    ERASURE_LABEL,
    family_choice,
    keep_rate,
    message_bits,
)
from abs_explorer.views._kit.markup import shown, sub
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.theme import STYLES
from abs_explorer.views._kit.view import View

from .examples import FIRST_FRAME, lesson_code
from .fates import sent_path

LARGEST_LLR = 30.0
_CHANNELS = {"awgn": "Gaussian noise", "bsc": "Bit flips (BSC)", "bec": "Erasures (BEC)"}


def _read_edits(text: str, n: int) -> dict[int, float]:
    """Edited LLRs from ``position:value`` words, 1-based: ``3:-1.5_7:0``."""
    edits = {}
    for word in filter(None, text.split("_")):
        match = re.fullmatch(r"([0-9]{1,2}):(-?[0-9]{1,2}(\.[0-9]{1,6})?)", word)
        if not match or not 1 <= int(match[1]) <= n or abs(float(match[2])) > LARGEST_LLR:
            raise ValueError(
                f"edits must be positions up to {n} with LLRs within ±{LARGEST_LLR:g}, written "
                f"like 3:-1.5_7:0, not {checks.show(word)}"
            )
        edits[int(match[1]) - 1] = float(match[2])
    return edits


class FrameSource:
    """After ``adjust``, holds the ``code``, the ``channel``, the ``sent`` path and the ``llrs``."""

    def __init__(self, view: View, code: Code | None) -> None:
        self._given = code

        def setting(key: str, control: Any) -> Any:
            return view.setting(key, control, self.forget_edits)

        self.token = controls.State()
        self.length = controls.choice("Length n", (4, 8, 16, 32, 64), 16)
        self.family, self.k = family_choice(), message_bits(6, 12)
        self.crc = controls.choice("CRC", {4: "4 bits"}, 4)
        self.code_controls = [self.length, self.family, self.crc, self.k]
        if code is None:
            setting("code", self.token)
            view.setting("n", self.length, self._resized)
            for key, control in (("family", self.family), ("crc", self.crc), ("k", self.k)):
                setting(key, control)
        self.leave = view.button("Choose another code", self._leave_link)
        self.kind = setting("channel", controls.choice("Channel", _CHANNELS, "awgn"))
        self.noises = {
            "awgn": setting("ebn0", controls.number_box("Eb/N0 in dB", 2.0, -20.0, 60.0, 0.5)),
            "bsc": setting("p", controls.number_box("Flip probability", 0.1, 0.0, 0.5, 0.01)),
            "bec": setting("eps", controls.number_box(ERASURE_LABEL, 0.4, 0.0, 1.0, 0.05)),
        }
        self.seed = setting("run_seed", controls.number_box("Seed", 0, 0, MAX_SEED))
        self.frame = setting("frame", controls.number_box("Frame", FIRST_FRAME, 0, MAX_FRAMES - 1))
        self.channel_controls = [self.kind, *self.noises.values(), self.seed]

        self.edits = view.setting("edits", controls.State())
        self.position = view.setting("at", controls.Index())
        self.value = controls.number_box("LLR", 0.0, -LARGEST_LLR, LARGEST_LLR, 0.5)
        view.watch(self.value, self._edit)
        self.undo = view.button("Undo edits", self.forget_edits)
        hint = "Click a bar, then change its value."
        self.picture = Picture(view, "The received values", hint, self._choose, half=True)

    def forget_edits(self) -> None:
        """Go back to the values that the channel delivered."""
        self.edits.value = ""

    def _resized(self) -> None:
        self.forget_edits()
        keep_rate(self.k, max(1, self.length.value - self.crc.value))

    def _leave_link(self) -> None:
        self.token.value = self.edits.value = ""

    def _choose(self, key: str) -> None:
        self.position.value = shown(int(key))

    def _edit(self) -> None:
        edits = _read_edits(self.edits.value, self.code.n) | {
            self.position.value - 1: self.value.value
        }
        self.edits.value = "_".join(f"{shown(at)}:{round(x, 3):g}" for at, x in edits.items())

    def adjust(self) -> None:
        """Draw the frame that the controls describe."""
        n = self.length.value
        widths = {
            width: f"{width} bits" if width else "none" for width in (0, 4, 6, 8) if width < n
        }
        controls.set_options(self.crc, widths, 0)
        self.k.max = n - self.crc.value
        linked = code_from_token(self.token.value) if self.token.value else None
        self.code = (
            self._given or linked or lesson_code(n, self.family.value, self.k.value, self.crc.value)
        )
        noise = self.noises[self.kind.value].value
        self.channel: Channel = (
            AWGN(noise, self.code.rate)
            if self.kind.value == "awgn"
            else {"bsc": BSC, "bec": BEC}[self.kind.value](noise)
        )
        _, self.codeword, llrs = draw_frame(
            self.code, self.channel, self.seed.value, self.frame.value
        )
        self.sent = sent_path(self.code, self.codeword)
        self.llrs: NDArray[np.float32] = llrs.copy()
        self._edited = _read_edits(self.edits.value, self.code.n)
        self.llrs[list(self._edited)] = list(self._edited.values())
        self.position.max = self.code.n

    def draw(self) -> None:
        """Show the controls that apply, and the received values."""
        for control in self.code_controls:
            controls.set_visible(control, not (self._given or self.token.value))
        controls.set_visible(self.leave, bool(self.token.value))
        for kind, control in self.noises.items():
            controls.set_visible(control, kind == self.kind.value)
        self.value.description = f"LLR of bit {self.position.value}"
        self.value.value = round(
            float(self.llrs[self.position.value - 1].clip(-LARGEST_LLR, LARGEST_LLR)), 3
        )
        self.undo.disabled = not self._edited
        code, channel = self.code, self.channel
        name = f"({code.n}, {code.k}) {STYLES[code.family].label} code"
        title = f"Received: a frame of the {name}{' from your link' * bool(self.token.value)}"
        if isinstance(channel, AWGN):
            noise = f"Es/N0 = {markup.signed(channel.esn0_db)} dB, σ = {channel.sigma:.3f}"
            title += markup.span("soft", f", {noise}")
        legend = [
            (markup.patch("soft"), "LLR points the right way"),
            (markup.patch("bad"), "✗ the wrong way"),
        ]
        self.picture.show(self._paint, title, legend)

    def _paint(self, width: int) -> Svg:
        n, left, middle = self.code.n, 62, 48
        svg = Svg(max(width, left + 11 * n), 112)
        cell = (svg.width - left) / n
        finite = abs(self.llrs[np.isfinite(self.llrs)])
        limit = float(max(finite.max(initial=0), 1))
        svg.lines([[(left, middle), (svg.width, middle)]], "rule")
        for y, text in ((20, "0 likelier"), (76, "1 likelier"), (102, "sent x")):
            svg.text(0, y, text, "start")
        for index, (llr, bit) in enumerate(
            zip(self.llrs.tolist(), self.codeword.tolist(), strict=True)
        ):
            x, size = left + cell * (index + 0.5), 42 * min(abs(llr) / limit, 1)
            wrong, bar = llr != 0 and (llr < 0) != bit, min(0.6 * cell, 34)
            if index == self.position.value - 1:
                svg.rect(x - cell / 2, 1, cell, 110, "mark", rx=4)
            svg.rect(
                x - bar / 2,
                middle - size * (llr > 0),
                bar,
                size,
                "bad" if wrong else "soft",
                part="llr",
                value=f"{llr:.6g}",
            )
            if wrong or llr == 0:
                svg.text(
                    x,
                    middle + (10 if llr > 0 else -10),
                    "✗" if wrong else "?",
                    fill="bad" if wrong else "ink",
                )
            svg.text(x, 102, bit, fill="ink")
            value = f"{llr:+.2f}".replace("inf", "∞").replace("-", "−")
            edited = " (edited)" * (index in self._edited)
            tip = f"x{sub(shown(index))} = {bit} arrived with LLR {value}{edited}"
            svg.rect(x - cell / 2 + 1, 2, cell - 2, 108, "transparent", rx=4, key=index, tip=tip)
        return svg
