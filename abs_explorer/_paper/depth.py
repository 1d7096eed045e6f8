"""The deep part of a study: exact distances, and estimated curves below what can be counted."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from abs_explorer._codes.code import Code
from abs_explorer._codes.design import Design
from abs_explorer._construction.build import construct, evaluate
from abs_explorer._formats.text import write_atomically
from abs_explorer._runtime.cores import worker_count
from abs_explorer._simulation.bounds import best_ebn0
from abs_explorer._simulation.gain import crossing
from abs_explorer._simulation.point import Point, curves, setting_of
from abs_explorer._simulation.rare.estimate import estimate
from abs_explorer._theory.channels import AWGN

from .claims import CRC_WIDTHS, DESIGN_EBN0_DB
from .rivals import (
    ABS,
    AUTHORS,
    FOR_A_LIST,
    PLAIN,
    POLAR,
    RERANKED,
    RIVALS,
    SHALLOWER,
    Rival,
    authors_design,
    best_width,
)
from .study import Study
from .sweep import Plan

_VERSION = 1
_PRECISION = 1.1
_FLOOR_SIGN = 1.05
"""A curve whose last decade takes this much longer than the one above 1e-4 has met a floor."""


def _prefix(rival: Rival, n: int, k: int) -> str:
    return f"{rival.name} ({n},{k}) {'CRC-' if rival.has_crc else 'no CRC'}"


def deep_curves(study: Study, n: int, k: int) -> dict[Rival, list[list[Point]]]:
    """The estimated curves of each rival, one for each CRC width that was tried."""
    found = curves(study.points(n, k, "estimates"))
    aliases = study.notes(n, k).get("same_as", {})
    by_rival = {
        rival: [
            curve
            for curve in found
            if curve[0].list_size == rival.list_size
            and (
                curve[0].label.startswith(_prefix(rival, n, k))
                or setting_of(curve[0]).code in aliases.get(_prefix(rival, n, k), ())
            )
        ]
        for rival in RIVALS
    }
    return {rival: own for rival, own in by_rival.items() if own}


def reach(curve: list[Point], fer: float) -> float:
    """The Eb/N0 at which a curve meets ``fer``; infinite if it does not get there."""
    try:
        return crossing(curve, fer).db
    except ValueError:
        return float("inf")


def best_curve(candidates: Sequence[list[Point]], fer: float) -> list[Point]:
    """The one that meets ``fer`` first; no points if there is none."""
    return min(candidates, key=lambda curve: reach(curve, fer), default=[])


class Descent:
    """One run over the deep part. Running again resumes, since everything is in the study."""

    def __init__(self, study: Study, plan: Plan, authors: Path | None, **options: Any) -> None:
        """``options`` go to ``estimate``: workers, client and progress."""
        self._study, self._plan, self._authors, self._options = study, plan, authors, options
        self._threads = worker_count(options.get("workers"))

    def rivals(self) -> list[Rival]:
        """Those that can be built."""
        return [rival for rival in RIVALS if self._authors or rival.design != "authors"]

    def _fer(self, rival: Rival) -> float:
        return self._plan.deep_fer if rival.deep and self._plan.deep_fer else self._plan.fer

    def _use(self, n: int, k: int, fer: float) -> float:
        """About where a code with a CRC reaches ``fer``, from the counted polar curve."""
        counted = self._study.counted(n, k, "crc", "polar", 32)
        known = max(counted[-1].fer, fer)
        further = SHALLOWER * (best_ebn0(n, k, fer) - best_ebn0(n, k, known))
        return round(crossing(counted, known).db + further, 1)

    def _design(self, rival: Rival, n: int, k: int) -> Design:
        if rival.design == "paper":
            return self._study.design(rival.family, n, k)
        if self._authors and rival.design == "authors":
            return authors_design(self._authors, n, k)
        ebn0_db = self._use(n, k, self._fer(rival))
        if not self._study.design_path(rival.family, n, k, ebn0_db).exists():
            how: dict[str, Any] = {"quantizer": self._plan.quantizer, "workers": self._threads}
            self._study.keep(construct(n, AWGN(ebn0_db, k / n), rival.family, **how), k, ebn0_db)
        return self._study.design(rival.family, n, k, ebn0_db)

    def _note(self, n: int, k: int, section: str, key: str, value: Any) -> None:
        notes: dict[str, Any] = self._study.notes(n, k) | {"version": _VERSION}
        notes.setdefault(section, {})[key] = value
        text = json.dumps(notes, sort_keys=True) + "\n"
        write_atomically(self._study.notes_path(n, k), text.encode())

    def _estimate(self, rival: Rival, code: Code) -> list[Point]:
        n, k, prefix = code.n, code.k, _prefix(rival, code.n, code.k)
        label = f"{prefix}{code.crc or ''} L={rival.list_size}"
        points: list[Any] = estimate(
            code,
            down_to=self._fer(rival),
            list_size=rival.list_size,
            precision=_PRECISION,
            max_runs=self._plan.runs(n) if rival.has_crc else self._plan.runs(n) // 2,
            results=self._study.results_path(n, k, "estimates"),
            label=label,
            **self._options,
        )
        stored = {
            setting_of(point).code
            for one in deep_curves(self._study, n, k).get(rival, [])
            for point in one
        }
        if setting_of(points[0]).code not in stored:  # the same code as an earlier rival's
            known = self._study.notes(n, k).get("same_as", {}).get(prefix, [])
            self._note(n, k, "same_as", prefix, [*known, setting_of(points[0]).code])
        return points

    def _follow(self, rival: Rival, n: int, k: int) -> None:
        design, fer = self._design(rival, n, k), self._fer(rival)
        if not rival.has_crc:
            self._estimate(rival, design.code(k))
            return
        key = f"{rival.name} at {fer:g}"
        if key not in self._study.notes(n, k).get("widths", {}):
            width = best_width(design, k, fer, self._use(n, k, fer), self._threads)
            self._note(n, k, "widths", key, width)
        first, reached = self._study.notes(n, k)["widths"][key], float("inf")
        for width in CRC_WIDTHS[CRC_WIDTHS.index(first) :]:
            curve = self._estimate(rival, design.code(k, width))
            last, early = (
                reach(curve, fer) - reach(curve, 10 * fer),
                reach(curve, 1e-4) - reach(curve, 1e-3),
            )
            if reach(curve, fer) > reached or not last > _FLOOR_SIGN * early:
                return
            reached = reach(curve, fer)

    def _plain_code(self, name: str, n: int, k: int) -> Code:
        if name == FOR_A_LIST:
            return self._design(ABS, n, k).code(k, target_list_size=32)
        if name == RERANKED:
            how: dict[str, Any] = {"quantizer": self._plan.quantizer, "workers": self._threads}
            swaps = self._design(AUTHORS, n, k).swaps
            return evaluate(n, AWGN(DESIGN_EBN0_DB, k / n), swaps=swaps, **how).code(k)
        return self._design(next(rival for rival in PLAIN if rival.name == name), n, k).code(k)

    def _count_words(self, n: int, k: int) -> None:
        names = [
            POLAR.name,
            ABS.name,
            FOR_A_LIST,
            *([AUTHORS.name, RERANKED] if self._authors else []),
        ]
        for name in names:
            if name not in self._study.notes(n, k).get("words", {}):
                code = self._plain_code(name, n, k)
                distance = code.minimum_distance(max_seconds=None, workers=self._threads)
                counts = code.weight_spectrum(distance, max_seconds=None, workers=self._threads)
                self._note(n, k, "words", name, [distance, counts[distance]])

    def run(self, sizes: Sequence[tuple[int, int]]) -> Iterator[tuple[Rival, int, int]]:
        """Follow every rival at every size, and yield each when it is done."""
        for n, k in sizes:
            (self._study.folder / "estimates").mkdir(parents=True, exist_ok=True)
            self._count_words(n, k)
        for rival in self.rivals() if self._plan.deep_fer else ():
            for n, k in sizes:
                self._follow(rival, n, k)
                yield rival, n, k
