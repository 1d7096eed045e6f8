"""Lesson 8's choice of codes: a size of the paper with its stored curves, or a new code."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from abs_explorer._codes.code import Code
from abs_explorer._codes.design import Design
from abs_explorer._construction.build import construct
from abs_explorer._paper.claims import DESIGN_EBN0_DB, SIZES
from abs_explorer._paper.study import STORED, Curve, Study
from abs_explorer._runtime.cores import spare_cores
from abs_explorer._simulation.point import Point
from abs_explorer._simulation.setting import default_label
from abs_explorer._theory.channels import AWGN
from abs_explorer._theory.structure import FAMILY_NAMES
from abs_explorer.views._kit import controls
from abs_explorer.views._kit.job import Run
from abs_explorer.views._kit.view import View

from .growth import Line

OWN = "own"
_CODES = {f"{n},{k}": f"Paper: n = {n}, k = {k}" for n, k in SIZES} | {OWN: "Build my own"}
_VARIANTS = {"crc": "Best CRC", "plain": "No CRC", "weighted": "No CRC, light rows barred"}
_RIVALS = {"abs": "ABS", "abs,abs+": "ABS and ABS+", "abs,short": "ABS, also with L = 20"}
_CRCS = {0: "None"} | {width: f"{width} bits" for width in (4, 6, 8, 12, 16, 20, 24)}
_STUDY = Study(STORED)


@lru_cache(maxsize=len(SIZES))
def _stored(n: int, k: int) -> list[tuple[Curve, list[Point]]]:
    return _STUDY.measured(n, k)


@lru_cache(maxsize=64)
def _paper_line(n: int, k: int, variant: str, family: str, list_size: int) -> Line:
    """The stored curve's code and decoder, or those with which to begin one."""
    for curve, points in _stored(n, k):
        if (curve.variant, curve.code.family, curve.list_size) == (variant, family, list_size):
            return Line(curve.code, list_size, points[0].adaptive, curve.label)
    curve = _STUDY.curve(variant, family, list_size, n, k, 16 * (variant == "crc"))
    return Line(curve.code, list_size, True, curve.label)


class CodeChoice:
    """The controls that say which curves are shown and run. ``given`` codes replace them."""

    def __init__(self, view: View, given: Sequence[Code], changed: Any) -> None:
        self._brought = given
        self._opened: Design | Code | None = None
        self._before: list[Any] = []
        self._designs: dict[tuple[int, int, str], Design] = {}
        self.size = controls.choice("Codes", _CODES, OWN if given else "1024,512")
        self.variant = controls.choice("Protection", _VARIANTS, "crc")
        self.rivals = controls.choice("Compare polar with", _RIVALS, "abs")
        self.n = controls.choice("Length n", [2**m for m in range(3, 13)], 1024)
        self.rate = controls.slider("Rate k/n", 0.5, 0.05, 0.95, 0.05)
        self.crc = controls.choice("CRC", _CRCS, 16)
        self.weight = controls.choice(
            "Least row weight", {1: "Any"} | {2**m: str(2**m) for m in range(2, 7)}, 1
        )
        self.list_size = controls.choice("List size L", (1, 2, 4, 8, 16, 20, 32), 32)
        self.adaptive = controls.checkbox("Short lists first (faster)", True)
        named = {"L": self.list_size, "adaptive": self.adaptive}
        if not given:
            named = {
                "codes": self.size,
                "variant": self.variant,
                "rivals": self.rivals,
                "n": self.n,
                "rate": self.rate,
                "crc": self.crc,
                "weight": self.weight,
            } | named
        self.controls = [view.setting(key, control, changed) for key, control in named.items()]

    @property
    def _given(self) -> Sequence[Code]:
        """The codes that take the place of those that the controls would build."""
        if isinstance(self._opened, Design):
            return [self._opened.code(self.dimensions()[1], self.crc.value)]
        return [*self._brought, *filter(None, [self._opened])]

    @property
    def from_file(self) -> bool:
        """Whether a file gave the code."""
        return self._opened is not None

    def open(self, value: Design | Code | None) -> None:
        """Measure a file's code, or the codes of its design; None goes back to the controls."""
        taken_over = self.size, self.crc, self.weight
        if self._opened is None:
            self._before = [control.value for control in taken_over]
        self._opened = value
        for control, setting in zip(
            taken_over, (OWN, 0, 1) if value else self._before, strict=True
        ):
            control.value = setting

    @property
    def own(self) -> bool:
        """Whether the curves start from nothing."""
        return self.size.value == OWN

    @property
    def key(self) -> tuple[Any, ...]:
        """Changes whenever the curves do."""
        return id(self._opened), *(control.value for control in self.controls)

    def adjust(self) -> None:
        """Show the controls that apply."""
        controls.set_visible(self.variant, not self.own)
        for control in (self.n, self.rate, self.crc, self.weight, self.list_size, self.adaptive):
            controls.set_visible(control, self.own)
        controls.set_visible(self.size, not self.from_file)
        controls.set_visible(self.rivals, not self.from_file)
        if self.from_file:
            for control in (self.n, self.weight, self.rate, self.crc):
                usable = isinstance(self._opened, Design) and control in (self.rate, self.crc)
                controls.set_visible(control, usable)

    def dimensions(self) -> tuple[int, int]:
        """(n, k) of the first curve."""
        if isinstance(self._opened, Design):  # even if its CRC does not fit
            return self._opened.n, max(round(self._opened.n * self.rate.value), 1)
        if self._given:
            return self._given[0].n, self._given[0].k
        if self.own:
            return self.n.value, min(
                max(round(self.n.value * self.rate.value), 1), self.n.value - 1
            )
        n, k = self.size.value.split(",")
        return int(n), int(k)

    def stored(self) -> list[Point]:
        """The shipped points of the chosen size."""
        found = [] if self.own else _stored(*self.dimensions())
        return [one for _, points in found for one in points]

    def _decoders(self) -> list[tuple[str, int]]:
        size = self.list_size.value if self.own else 32
        rivals = ["polar", *self.rivals.value.split(",")]
        return list(
            dict.fromkeys(("abs", 20) if name == "short" else (name, size) for name in rivals)
        )

    def unbuilt(self) -> list[tuple[int, int, str]]:
        """The designs that ``build`` has yet to make. Raises if no such code can exist."""
        n, k = self.dimensions()
        if not self.own or self._given:
            return []
        if k + self.crc.value > n:
            raise ValueError(
                f"{k} message bits and {self.crc.value} CRC bits do not fit into n = {n}. "
                "Choose a shorter CRC or a lower rate."
            )
        wanted = dict.fromkeys((n, k, family) for family, _ in self._decoders())
        return [key for key in wanted if key not in self._designs]

    def build(self, keys: Sequence[tuple[int, int, str]], run: Run) -> None:
        """Construct designs, in the background."""
        for n, k, family in keys:

            def progress(size: int, fraction: float, name: str = FAMILY_NAMES[family]) -> None:
                run.progress(fraction, f"Building the {name} code: layer of size {size}")

            channel = AWGN(DESIGN_EBN0_DB, k / n)
            design = construct(n, channel, family, workers=spare_cores(), progress=progress)
            self._designs[n, k, family] = design

    def lines(self) -> list[Line]:
        """The chosen curves, the reference first; none while their designs are unbuilt."""
        if not self.own:
            which = *self.dimensions(), self.variant.value
            return [_paper_line(*which, *decoder) for decoder in self._decoders()]
        if self.unbuilt():
            return []
        n, k = self.dimensions()
        weight = min(self.weight.value, n)
        pairs = [(code, self.list_size.value) for code in self._given] or [
            (self._designs[n, k, family].code(k, self.crc.value, min_row_weight=weight), size)
            for family, size in self._decoders()
        ]
        note = f" rows≥{weight}" * (weight > 1)
        return [
            Line(code, size, self.adaptive.value, default_label(code, size) + note)
            for code, size in pairs
        ]
