"""The workbench's choice of codes: a size of the paper with its stored curves, or a new code."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from abs_explorer._codes.code import Code, blueprint_of
from abs_explorer._codes.design import Design
from abs_explorer._codes.nr import nr_code
from abs_explorer._construction.build import construct
from abs_explorer._formats.result_records import Setting
from abs_explorer._paper.best import best_code
from abs_explorer._paper.claims import DESIGN_EBN0_DB, SIZES
from abs_explorer._runtime.cores import spare_cores
from abs_explorer._runtime.errors import reason
from abs_explorer._simulation.point import Point, setting_of
from abs_explorer._simulation.setting import default_label
from abs_explorer._theory.channels import BPSK
from abs_explorer._theory.structure import FAMILY_NAMES
from abs_explorer.views._kit import controls, link
from abs_explorer.views._kit.job import Run
from abs_explorer.views._kit.results.stored import STUDY
from abs_explorer.views._kit.view import View

from .growth import CHANNELS, FADING_DB, Line

OWN = "own"
_CODES = {f"{n},{k}": f"Paper: n = {n}, k = {k}" for n, k in SIZES} | {OWN: "Build my own"}
VARIANTS = {"crc": "Best CRC", "plain": "No CRC", "weighted": "No CRC, light rows barred"}
RIVALS = {
    "abs": "ABS",
    "abs,abs+": "ABS and ABS+",
    "abs,short": "ABS, also with L = 20",
    "abs,nr": "ABS and 5G",
    "abs,best": "ABS and the best code",
    "nr,best": "5G and the best code",
}
_CRCS = {0: "None"} | {width: f"{width} bits" for width in (4, 6, 8, 12, 16, 20, 24)}
_KINDS = {"plain": "Plain", "systematic": "Systematic", "pac": "Dynamic bits (PAC)"}
_CHANNELS = {"awgn": "Gaussian noise", "rayleigh": "Rayleigh fading"}
_PAC_TAPS = "1011011"
_READY_MADE = {"nr": "5G", "best": "Best:"}
SHORT = ("abs", 20)
"""The family and list size of the rival "short"."""
_RATE_STEPS = 20
_ARGUMENTS = {"min_row_weight=": "“Least row weight” ", "length": "“Bits sent”"}
"""What the page calls the arguments that ``Design.code`` names in its refusals."""
_Wanted = tuple[int, float, str, str]
"""A design's length, rate, channel and family."""


@lru_cache(maxsize=64)
def paper_line(n: int, k: int, variant: str, family: str, list_size: int) -> Line:
    """The stored curve's code and decoder, or those with which to begin one."""
    for curve, points in STUDY.measured(n, k):
        if (curve.variant, curve.code.family, curve.list_size) == (variant, family, list_size):
            return Line(curve.code, list_size, points[0].adaptive, curve.label)
    curve = STUDY.curve(variant, family, list_size, n, k, 16 * (variant == "crc"))
    return Line(curve.code, list_size, True, curve.label)


@lru_cache(maxsize=32)
def _ready_made(name: str, n: int, k: int) -> Code | str:
    """The 5G code or the best stored one; or else why there is none of this size."""
    try:
        return nr_code(k, n) if name == "nr" else best_code(n, k)
    except ValueError as error:
        if name == "nr":
            return f"There is no 5G code to show: {reason(error)}."
        return f"No best code is stored for ({n}, {k})."


def ready_made_name(setting: Setting) -> str | None:
    """``"nr"`` for a point of the 5G code, and ``"best"`` for one of the best stored code."""
    codes = {name: _ready_made(name, setting.n, setting.k) for name in _READY_MADE}
    known = {
        blueprint_of(one).fingerprint: name for name, one in codes.items() if isinstance(one, Code)
    }
    return known.get(setting.code)


def _message_bits(n: int, rate: float) -> int:
    return max(min(round(n * rate), n - 1), 1)


def grid_rate(n: int, k: int) -> float | None:
    """The value of the rate's slider that gives ``k`` message bits in ``n``, if one does."""
    rates = sorted(
        (step / _RATE_STEPS for step in range(1, _RATE_STEPS)), key=lambda r: abs(r - k / n)
    )
    return next((rate for rate in rates if _message_bits(n, rate) == k), None)


class CodeChoice:
    """The controls that say which curves are shown and run. ``given`` codes replace them."""

    def __init__(self, view: View, given: Sequence[Code], changed: Any) -> None:
        self._brought = given
        self._opened: Design | Code | None = None
        self._before: dict[Any, Any] = {}
        self._designs: dict[_Wanted, Design] = {}
        self.size = controls.choice("Codes", _CODES, OWN if given else "1024,512")
        self.variant = controls.choice("Protection", VARIANTS, "crc")
        self.rivals = controls.choice("Compare polar with", RIVALS, "abs")
        self.n = controls.choice("Length n", [2**m for m in range(3, 13)], 1024)
        self.rate = controls.slider("Rate k/n", 0.5, 0.05, 0.95, 0.05)
        self.crc = controls.choice("CRC", _CRCS, 16)
        self.weight = controls.choice(
            "Least row weight", {1: "Any"} | {2**m: str(2**m) for m in range(2, 7)}, 1
        )
        self.list_size = controls.choice("List size L", (1, 2, 4, 8, 16, 20, 32), 32)
        self.adaptive = controls.checkbox("Short lists first (faster)", True)
        self.sent = controls.number_box("Bits sent (0: all n)", 0, 0, 8192)
        self.kind = controls.choice("Kind", _KINDS, "plain")
        self.fading = controls.choice("Channel", _CHANNELS, "awgn")
        named = {"channel": self.fading, "L": self.list_size, "adaptive": self.adaptive}
        if not given:
            named = {
                "codes": self.size,
                "variant": self.variant,
                "rivals": self.rivals,
                "n": self.n,
                "sent": self.sent,
                "rate": self.rate,
                "crc": self.crc,
                "weight": self.weight,
                "kind": self.kind,
            } | named
        self._named = named
        self.controls = [view.setting(key, control, changed) for key, control in named.items()]
        self._opening = self.key

    @property
    def _given(self) -> Sequence[Code]:
        """The codes that take the place of those that the controls would build."""
        if isinstance(self._opened, Design):
            return [self._code_of(self._opened)]
        return [*self._brought, *filter(None, [self._opened])]

    @property
    def from_file(self) -> bool:
        """Whether a file gave the code."""
        return self._opened is not None

    def open(self, value: Design | Code | None) -> None:
        """Measure a file's code, or the codes of its design; None goes back to the controls.

        A design begins as it is: at its own length and rate, with no CRC.
        """
        plain = {self.size: OWN, self.crc: 0, self.weight: 1, self.sent: 0, self.kind: "plain"}
        if self._opened is None:
            self._before = {control: control.value for control in (*plain, self.rate)}
        if isinstance(value, Design) and isinstance(value.channel, BPSK):
            plain[self.rate] = round(value.channel.rate * _RATE_STEPS) / _RATE_STEPS
        self._opened = value
        for control, setting in (plain if value else self._before).items():
            control.value = setting

    def offers(self, settings: Mapping[str, Any]) -> bool:
        """Whether the controls, named as in a link, can take all these values."""
        if self._brought or self.from_file:
            return False
        try:
            for key, value in settings.items():
                link.from_text(key, link.to_text(value), self._named[key])
        except ValueError:
            return False
        return True

    def take(self, settings: Mapping[str, Any]) -> None:
        """Give the controls values that they offer."""
        for key, value in settings.items():
            self._named[key].value = value

    @property
    def untouched(self) -> bool:
        """Whether the reader has chosen nothing yet."""
        return self.key == self._opening

    @property
    def own(self) -> bool:
        """Whether the curves start from nothing."""
        return self.size.value == OWN

    @property
    def channel(self) -> str:
        """The name of the channel. The paper's curves are all for Gaussian noise."""
        return self.fading.value if self.own else "awgn"

    @property
    def key(self) -> tuple[Any, ...]:
        """Changes whenever the curves do."""
        return id(self._opened), *(control.value for control in self.controls)

    def adjust(self) -> None:
        """Show the controls that apply."""
        controls.set_visible(self.variant, not self.own)
        shaping = self.sent, self.rate, self.crc, self.kind
        for control in (self.n, self.weight, *shaping, self.fading, self.list_size, self.adaptive):
            controls.set_visible(control, self.own)
        controls.set_visible(self.size, not self.from_file)
        controls.set_visible(self.rivals, not self.from_file)
        if self.from_file:
            for control in (self.n, self.weight, *shaping):
                usable = isinstance(self._opened, Design) and control in shaping
                controls.set_visible(control, usable)

    def dimensions(self) -> tuple[int, int]:
        """(n, k) of the first curve, where n is the number of bits sent."""
        if isinstance(self._opened, Design):  # even if its CRC does not fit
            n = self.sent.value or self._opened.n
            return n, _message_bits(n, self.rate.value)
        if self._given:
            return self._given[0].n, self._given[0].k
        if self.own:
            n = self.sent.value or self.n.value
            return n, _message_bits(n, self.rate.value)
        n, k = self.size.value.split(",")
        return int(n), int(k)

    def stored(self, kind: str = "results") -> list[Point]:
        """The shipped counts of the chosen size, or its ``"estimates"``."""
        folders = () if self.own else (kind, f"best/{kind}")
        return [point for folder in folders for point in STUDY.points(*self.dimensions(), folder)]

    def _decoders(self) -> list[tuple[str, int]]:
        size = self.list_size.value if self.own else 32
        rivals = ["polar", *self.rivals.value.split(",")]
        return list(dict.fromkeys(SHORT if name == "short" else (name, size) for name in rivals))

    def _wanted(self, family: str) -> _Wanted:
        n, k = self.dimensions()
        return self.n.value, k / n, self.channel, family

    def unbuilt(self) -> list[_Wanted]:
        """The designs that ``build`` has yet to make. Raises if no such code can exist."""
        n, k = self.dimensions()
        if not self.own or self._given:
            return []
        if k + self.crc.value > min(n, self.n.value):
            raise ValueError(
                f"{k} message bits and {self.crc.value} CRC bits do not fit into "
                f"n = {min(n, self.n.value)}. Choose a shorter CRC or a lower rate."
            )
        families = dict.fromkeys(name for name, _ in self._decoders() if name in FAMILY_NAMES)
        return [key for key in map(self._wanted, families) if key not in self._designs]

    def build(self, keys: Sequence[_Wanted], run: Run) -> None:
        """Construct designs, in the background."""
        for key in keys:
            n, rate, noise, family = key

            def progress(size: int, fraction: float, name: str = FAMILY_NAMES[family]) -> None:
                run.progress(fraction, f"Building the {name} code: layer of size {size}")

            channel = CHANNELS[noise](DESIGN_EBN0_DB + FADING_DB * (noise != "awgn"), rate)
            how: dict[str, Any] = {"workers": spare_cores(), "progress": progress}
            self._designs[key] = construct(n, channel, family, **how)

    def _code_of(self, design: Design) -> Code:
        n, k = self.dimensions()
        try:
            return design.code(
                k,
                self.crc.value,
                min_row_weight=min(self.weight.value, design.n),
                length=n,
                systematic=self.kind.value == "systematic",
                pac=_PAC_TAPS if self.kind.value == "pac" else None,
            )
        except ValueError as error:
            cause = re.sub("|".join(_ARGUMENTS), lambda name: _ARGUMENTS[name[0]], reason(error))
            raise ValueError(f"These settings give no code: {cause}.") from None

    def _traits(self, code: Code) -> list[str]:
        """What the controls did to a code that its usual name does not tell."""
        weight = min(self.weight.value, code.mother_length)
        traits = {
            f"from n={code.mother_length}": code.n != code.mother_length,
            f"rows≥{weight}": weight > 1,
            "PAC": self.kind.value == "pac",
        }
        return [trait for trait, held in traits.items() if held]

    def _line(self, code: Code, list_size: int, prefix: str = "", *traits: str) -> Line:
        key, adaptive = blueprint_of(code).fingerprint, self.adaptive.value or not self.own
        known = (point.adaptive for point in self.stored() if setting_of(point).code == key)
        name = default_label(code, list_size)
        words = [prefix * (not name.startswith(prefix)), name, *traits]
        words += ["fading" * (self.channel != "awgn")]
        label = " ".join(filter(None, words))
        return Line(code, list_size, next(known, adaptive), label, self.channel)

    def differences(self, setting: Setting, lines: Sequence[Line]) -> str:
        """How the setting of a curve that is not chosen differs from the chosen ``lines``."""
        (n, k), codes = self.dimensions(), [line.code for line in lines]
        sizes = {(code.n, code.k) for code in codes} or {(n, k)}
        if (setting.n, setting.k) not in sizes:
            return f"the size ({setting.n}, {setting.k})"
        same = [line for line in lines if line.key().code == setting.code]
        lists = {line.key().list_size for line in same or lines} or {self.list_size.value}
        found = {
            f"the channel “{_CHANNELS.get(setting.channel)}”": setting.channel != self.channel,
            f"L = {setting.list_size}": setting.list_size not in lists,
            f"the decoder {setting.decoder}": setting.decoder != "fast",
        }
        if setting.crc not in ({code.crc for code in codes} or {self.crc.value}):
            found[f"a CRC of {setting.crc} bits" if setting.crc else "no CRC"] = True
        elif lines and not same:
            found["other layers, message positions or “Length n”"] = True
        said = [words for words, differs in found.items() if differs]
        short_lists = f"“Short lists first” {'on' if setting.adaptive else 'off'}"
        return " and ".join(said) or short_lists * bool(lines)

    def missing(self) -> list[str]:
        """Why a chosen ready-made code is not shown."""
        names = [] if self._given else [name for name, _ in self._decoders()]
        found = (_ready_made(name, *self.dimensions()) for name in names if name in _READY_MADE)
        return [one for one in found if isinstance(one, str)]

    def lines(self) -> list[Line]:
        """The chosen curves, the reference first; none while their designs are unbuilt."""
        if self._given:
            return [self._line(code, self.list_size.value) for code in self._given]
        if self.unbuilt():
            return []
        lines = []
        for name, size in self._decoders():
            if name in _READY_MADE:
                if isinstance(code := _ready_made(name, *self.dimensions()), Code):
                    lines.append(self._line(code, size, _READY_MADE[name]))
            elif self.own:
                code = self._code_of(self._designs[self._wanted(name)])
                lines.append(self._line(code, size, "", *self._traits(code)))
            else:
                lines.append(paper_line(*self.dimensions(), self.variant.value, name, size))
        return lines
