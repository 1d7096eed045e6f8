"""A folder of designs and results for the paper's sizes, and the curves that belong in it."""

from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from .._code import Code
from .._design import Design
from .._formats.files import load
from .._paper import CRC_WIDTHS
from .._simulation.point import Point, curves
from .._simulation.setting import default_label

STORED = Path(__file__).parent.parent / "_data" / "paper"
"""The study that ships with the package."""

DECODERS = (("polar", 32), ("abs", 20), ("abs", 32), ("abs+", 32))
"""(family, list size): the paper's three, each run with and without a CRC, and ABS+."""

WEIGHTED_DECODERS = (("polar", 32), ("abs", 32))
VARIANTS = ("crc", "plain", "weighted")
"""With the best CRC; without a CRC; and without one but with a minimum row weight."""


class Curve(NamedTuple):
    """One decoder on one code."""

    variant: str
    code: Code
    list_size: int
    label: str


class Study:
    """``designs/``, ``results.csv``, and ``crc_choice.csv`` with the runs that chose the widths."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.results_path = folder / "results.csv"
        self.choice_path = folder / "crc_choice.csv"
        self._designs: dict[Path, Design] = {}

    def design_path(self, family: str, n: int, k: int) -> Path:
        """Where one design is kept."""
        return self.folder / "designs" / f"{family.replace('+', '_plus')}_{n}_{k}.json"

    def design(self, family: str, n: int, k: int) -> Design:
        """A design that the study holds."""
        path = self.design_path(family, n, k)
        if path not in self._designs:
            self._designs[path] = load(path)
        return self._designs[path]

    def keep(self, design: Design, k: int) -> None:
        """Store a design, without the bulk of its layers."""
        path = self.design_path(design.family, design.n, k)
        path.parent.mkdir(parents=True, exist_ok=True)
        replace(design, _layers=()).save(path)

    def min_row_weight(self, n: int, k: int) -> int:
        """The bound that bars the lightest class of rows in the polar and the ABS code."""
        codes = (self.design(family, n, k).code(k) for family, _ in WEIGHTED_DECODERS)
        return 2 * min(int(code.row_weights.min()) for code in codes)

    def curve(
        self, variant: str, family: str, list_size: int, n: int, k: int, crc: int = 0
    ) -> Curve:
        """The code and label of a curve."""
        weight = self.min_row_weight(n, k) if variant == "weighted" else 1
        code = self.design(family, n, k).code(k, crc, min_row_weight=weight)
        label = default_label(code, list_size)
        if code != self.design(family, n, k).code(k, crc):
            label += f" rows≥{weight}"
        return Curve(variant, code, list_size, label)

    @cached_property
    def _measured(self) -> dict[tuple[str, int], list[Point]]:
        found = curves(load(self.results_path) if self.results_path.exists() else [])
        return {(points[0]._setting.code, points[0].list_size): points for points in found}

    def measured(self, variant: str, n: int, k: int) -> list[tuple[Curve, list[Point]]]:
        """The curves of one size that have results; for each decoder, the most measured width."""
        found = []
        for family, list_size in WEIGHTED_DECODERS if variant == "weighted" else DECODERS:
            if not self.design_path("abs+", n, k).exists():
                continue
            widths = CRC_WIDTHS if variant == "crc" else (0,)
            options = [self.curve(variant, family, list_size, n, k, width) for width in widths]
            found.append(
                max(
                    (
                        (one, self._measured.get((one.code._fingerprint, list_size), []))
                        for one in options
                    ),
                    key=lambda pair: sum(point.frames for point in pair[1]),
                )
            )
        return [(curve, points) for curve, points in found if points]
