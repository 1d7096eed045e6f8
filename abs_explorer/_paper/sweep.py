"""Running a study: choosing each CRC, and following each curve down to its target."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from abs_explorer._construction.build import construct
from abs_explorer._runtime.limits import MAX_FRAMES
from abs_explorer._simulation.bounds import first_ebn0
from abs_explorer._simulation.point import Point, setting_of
from abs_explorer._simulation.results_file import ResultsFile
from abs_explorer._simulation.simulate import simulate
from abs_explorer._theory.channels import AWGN
from abs_explorer._theory.structure import FAMILIES

from .claims import CRC_WIDTHS, DESIGN_EBN0_DB
from .study import DECODERS, VARIANTS, Curve, Study

_REPORTED_SEED, _CHOICE_SEED = 0, 1
_LEAST_ADAPTIVE_FER = 1e-4
"""Below this, the 4e-6 that adaptive decoding may add is no longer negligible."""

Measure = Callable[[Curve, float, int], Point]


@dataclass(frozen=True)
class Plan:
    """How far to go."""

    fer: float
    """The frame error rate that curves with a CRC must get below."""
    plain_fer: float
    """The same without a CRC."""
    errors: int
    quantizer: str
    deep_fer: float | None = None
    """The rate down to which curves are estimated, if at all."""
    most_runs: int = 8
    """Runs of each estimated curve."""

    def runs(self, n: int) -> int:
        """Fewer for long codes, whose steep curves turn the same error in the rate into less dB."""
        return max(self.most_runs * {1024: 3, 2048: 2}.get(n, 4) // 4, 4)


PRESETS = {"quick": Plan(1e-2, 1e-2, 25, "draft"), "full": Plan(1e-4, 1e-3, 100, "standard", 1e-7)}


def _ebn0_at(last: Sequence[Point], fer: float) -> float:
    """Where the line through two points would reach ``fer``. Only ever used to pick a point."""
    above, below = last
    left, right = setting_of(above).noise, setting_of(below).noise
    slope = max(math.log(above.fer / below.fer), 0.1) / (right - left)
    return right + math.log(below.fer / fer) / slope


def descend(curve: Curve, target: float, errors: int, measure: Measure) -> list[Point]:
    """Measure in steps until the rate is below ``target``; the last step aims just below it."""
    step = 0.25 if curve.code.crc else 0.5
    points = [measure(curve, first_ebn0(curve.code.n, curve.code.k), errors)]
    while points[-1].fer > target or len(points) < 2:
        last = setting_of(points[-1]).noise
        ahead = step if len(points) < 2 else _ebn0_at(points[-2:], 0.75 * target) - last
        ahead = min(step, max(round(ahead * 20) / 20, 0.1))
        points.append(measure(curve, round(last + ahead, 2), errors))
    return points


class Sweep:
    """One run over a study. Running again resumes, since every point is in its files."""

    def __init__(self, study: Study, plan: Plan, **options: Any) -> None:
        """``options`` go to ``simulate``: workers, client and progress."""
        self._study, self._plan, self._options = study, plan, options
        self._results = self._measurer("results", _REPORTED_SEED)
        self._trials = self._measurer("crc_choice", _CHOICE_SEED)

    def _measurer(self, purpose: str, seed: int) -> Measure:
        (self._study.folder / purpose).mkdir(parents=True, exist_ok=True)
        open_file = cache(ResultsFile)

        def measure(curve: Curve, ebn0_db: float, errors: int) -> Point:
            target = self._plan.fer if curve.code.crc else self._plan.plain_fer
            with open_file(self._study.results_path(curve.code.n, curve.code.k, purpose)) as file:
                return simulate(
                    curve.code,
                    ebn0_db,
                    list_size=curve.list_size,
                    adaptive=target >= _LEAST_ADAPTIVE_FER,
                    max_errors=errors,
                    max_frames=MAX_FRAMES,
                    seed=seed,
                    results=file,
                    label=curve.label,
                    **self._options,
                )[0]

        return measure

    def _with_best_crc(self, family: str, list_size: int, n: int, k: int) -> Curve:
        """Race the widths, on their own seed, where CRC-16 has three times the target rate."""
        errors, near = self._plan.errors, min(3 * self._plan.fer, 0.1)
        field = [self._study.curve("crc", family, list_size, n, k, crc) for crc in CRC_WIDTHS]
        probe = descend(field[CRC_WIDTHS.index(16)], 2 * near, max(errors // 4, 10), self._trials)
        ebn0_db = round(_ebn0_at(probe[-2:], near), 2)
        for share, slack in ((0.15, 2.5), (0.4, 1.5), (1, 1)):
            if len(field) > 1:
                enough = max(round(share * errors), 5)
                rates = [self._trials(curve, ebn0_db, enough).fer for curve in field]
                field = [
                    c for c, fer in zip(field, rates, strict=True) if fer <= slack * min(rates)
                ]
        return field[0]

    def run(self, sizes: Sequence[tuple[int, int]]) -> Iterator[Curve]:
        """Measure every curve, those with a CRC first, and yield each when it is done."""
        study, plan = self._study, self._plan
        for n, k in sizes:
            for family in FAMILIES:
                if not study.design_path(family, n, k).exists():
                    channel, workers = AWGN(DESIGN_EBN0_DB, k / n), self._options.get("workers")
                    study.keep(
                        construct(n, channel, family, quantizer=plan.quantizer, workers=workers), k
                    )
            for family, list_size in DECODERS:
                curve = self._with_best_crc(family, list_size, n, k)
                descend(curve, plan.fer, plan.errors, self._results)
                yield curve
        for n, k in sizes:
            for variant in ("plain", "weighted"):
                for family, list_size in VARIANTS[variant]:
                    curve = study.curve(variant, family, list_size, n, k)
                    descend(curve, plan.plain_fer, plan.errors, self._results)
                    yield curve


CURVES_PER_SIZE = sum(map(len, VARIANTS.values()))
