"""A folder of designs and results for the paper's sizes, and the curves that belong in it."""

import json
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from abs_explorer._codes.code import Code, blueprint_of
from abs_explorer._codes.design import Design, with_layers
from abs_explorer._files.loading import load
from abs_explorer._simulation.point import Point, curves, setting_of
from abs_explorer._simulation.setting import default_label

from .claims import CRC_WIDTHS, DESIGN_EBN0_DB

STORED = Path(__file__).with_name("data")
"""The study that ships with the package."""

DECODERS = (("polar", 32), ("abs", 20), ("abs", 32), ("abs+", 32))
"""(family, list size): the paper's three, each run with and without a CRC, and ABS+."""

WEIGHTED_DECODERS = (("polar", 32), ("abs", 32))
VARIANTS = {"crc": DECODERS, "plain": DECODERS, "weighted": WEIGHTED_DECODERS}
"""With the best CRC; without a CRC; and without one but with a minimum row weight."""


class Curve(NamedTuple):
    """One decoder on one code."""

    variant: str
    code: Code
    list_size: int
    label: str


class Study:
    """``designs/``, ``results/``, ``estimates/``, and ``crc_choice/``, which chose the widths."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._designs: dict[Path, Design] = {}

    def results_path(self, n: int, k: int, purpose: str = "results") -> Path:
        """Where the results of one size are kept."""
        return self.folder / purpose / f"{n}_{k}.csv"

    def points(self, n: int, k: int, purpose: str = "results") -> list[Point]:
        """What is kept there, if anything."""
        path = self.results_path(n, k, purpose)
        return load(path) if path.exists() else []

    def notes_path(self, n: int, k: int) -> Path:
        """Where the distances and the chosen CRC widths of one size are kept."""
        return self.results_path(n, k, "estimates").with_suffix(".json")

    def notes(self, n: int, k: int) -> dict[str, Any]:
        """What is kept there, if anything."""
        path = self.notes_path(n, k)
        return json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}

    def design_path(self, family: str, n: int, k: int, ebn0_db: float = DESIGN_EBN0_DB) -> Path:
        """Where one design is kept."""
        point = "" if ebn0_db == DESIGN_EBN0_DB else f"_{ebn0_db:g}dB"
        return self.folder / "designs" / f"{family.replace('+', '_plus')}_{n}_{k}{point}.json"

    def design(self, family: str, n: int, k: int, ebn0_db: float = DESIGN_EBN0_DB) -> Design:
        """A design that the study holds."""
        path = self.design_path(family, n, k, ebn0_db)
        if path not in self._designs:
            self._designs[path] = load(path)
        return self._designs[path]

    def keep(self, design: Design, k: int, ebn0_db: float = DESIGN_EBN0_DB) -> None:
        """Store a design, without the bulk of its layers."""
        path = self.design_path(design.family, design.n, k, ebn0_db)
        path.parent.mkdir(parents=True, exist_ok=True)
        with_layers(design, ()).save(path)

    def min_row_weight(self, n: int, k: int) -> int:
        """The bound that bars the lightest rows of the polar and the ABS code, if k rows remain."""
        designs = [self.design(family, n, k) for family, _ in WEIGHTED_DECODERS]
        lightest = min(int(design.code(k).row_weights.min()) for design in designs)
        enough = all((design.row_weights > lightest).sum() >= k for design in designs)
        return 2 * lightest if enough else lightest

    def curve(
        self, variant: str, family: str, list_size: int, n: int, k: int, crc: int = 0
    ) -> Curve:
        """The code and label of a curve."""
        weight = self.min_row_weight(n, k) if variant == "weighted" else 1
        code = self.design(family, n, k).code(k, crc, min_row_weight=weight)
        label = default_label(code, list_size)
        if weight > 1 and code != self.design(family, n, k).code(k, crc):
            label += f" rows≥{weight}"
        return Curve(variant, code, list_size, label)

    def counted(self, n: int, k: int, variant: str, family: str, list_size: int) -> list[Point]:
        """The counted points of one curve."""
        found = {(c.variant, c.code.family, c.list_size): one for c, one in self.measured(n, k)}
        return found.get((variant, family, list_size), [])

    def measured(self, n: int, k: int) -> list[tuple[Curve, list[Point]]]:
        """The curves of one size that have results; of several CRC widths, the most measured."""
        path = self.results_path(n, k)
        if not path.exists():
            return []
        known = {(setting_of(one[0]).code, one[0].list_size): one for one in curves(load(path))}
        found = []
        for variant, decoders in VARIANTS.items():
            for family, list_size in decoders:
                options = []
                for width in CRC_WIDTHS if variant == "crc" else (0,):
                    curve = self.curve(variant, family, list_size, n, k, width)
                    options.append(
                        (curve, known.get((blueprint_of(curve.code).fingerprint, list_size), []))
                    )
                found.append(max(options, key=lambda pair: sum(one.frames for one in pair[1])))
        return [(curve, points) for curve, points in found if points]


class FinishedStudy(Study):
    """A study that no longer changes, so that each of its files is read only once."""

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self._points, self._measured = cache(super().points), cache(super().measured)

    def points(self, n: int, k: int, purpose: str = "results") -> list[Point]:
        return self._points(n, k, purpose)

    def measured(self, n: int, k: int) -> list[tuple[Curve, list[Point]]]:
        return self._measured(n, k)
