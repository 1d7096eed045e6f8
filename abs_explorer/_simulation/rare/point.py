"""One estimated point of an error-rate curve."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from abs_explorer._formats.estimate_records import EstimateRecord
from abs_explorer._formats.result_records import Setting
from abs_explorer._runtime.quantiles import student_factor
from abs_explorer._simulation.point import Point

from .splitting import NEGLIGIBLE

MARK = " (estimated)"


@dataclass(frozen=True, repr=False)
class Estimate(Point):
    """The mean of independent runs of ``estimate``. Nothing was counted, so its counts are 0."""

    _records: tuple[EstimateRecord, ...] = ()
    estimated: ClassVar[bool] = True

    @property
    def _values(self) -> np.ndarray:
        return np.array([run for record in self._records for run in record.runs]).reshape(-1, 2)

    @property
    def label(self) -> str:
        """The name of its curve, which always says that it is estimated."""
        return self._setting.label + MARK

    @property
    def runs(self) -> int:
        """The number of independent runs."""
        return len(self._values)

    @property
    def fer(self) -> float:
        """The estimated frame error rate."""
        return float(self._values[:, 0].mean()) if self.runs else math.nan

    @property
    def floor(self) -> float:
        """The part of ``fer`` in which a codeword of up to ``listed_weight`` beats the sent one."""
        return float(self._values[:, 1].mean()) if self.runs else math.nan

    @property
    def listed_weight(self) -> int:
        """Every codeword up to this weight was listed. A floor from heavier ones may be missed."""
        return min(record.listed_weight for record in self._records)

    @property
    def fer_interval(self) -> tuple[float, float]:
        """The 95% interval: Student's t for the mean of the runs, on a logarithmic scale.

        On a floor the runs can all agree, but each has only guessed what is negligible beside it.
        """
        if self.runs < 2 or not self.fer:
            return 0.0, 1.0
        factor = math.exp(student_factor(self.runs - 1, 0.95) * log_error(self))
        factor *= 1 + NEGLIGIBLE * self.floor / self.fer
        return self.fer / factor, min(self.fer * factor, 1.0)

    def _plausible_log_rates(self, rng: np.random.Generator, draws: int) -> np.ndarray:
        """The points of a curve come from the same runs, so they err together."""
        shared = np.random.default_rng(int(self._setting.code[1:], 16) + self.list_size)
        return math.log(self.fer) + log_error(self) * shared.standard_t(self.runs - 1 or 1, draws)

    def __repr__(self) -> str:
        low, high = self.fer_interval
        ending = f", stopped by {self.stopped_by}" if self.stopped_by else ""
        rate = f"FER about {self.fer:.2g} ({low:.2g} to {high:.2g}), from {self.runs} runs"
        return f"<Estimate {self._setting.label} at {self.ebn0_db:g} dB: {rate}{ending}>"


def log_error(point: Estimate) -> float:
    """The standard error of ln ``fer``."""
    if point.runs < 2:
        return math.nan
    return float(point._values[:, 0].std(ddof=1) / point.fer / math.sqrt(point.runs))


def make_estimate(
    records: Iterable[EstimateRecord], seconds: float = 0.0, stopped_by: str | None = None
) -> Estimate:
    """The point that some records of one setting give."""
    kept = tuple(records)
    return Estimate(kept[0].setting, 0, 0, 0, None, None, seconds, stopped_by, _records=kept)


def records_of(points: Iterable[Point]) -> list[EstimateRecord]:
    """The runs behind those of ``points`` that are estimates."""
    return [one for point in points if isinstance(point, Estimate) for one in point._records]


def longest(records: Iterable[EstimateRecord]) -> dict[tuple[Setting, int], EstimateRecord]:
    """One record for each setting and seed. Of two, the one with more runs holds the other's.

    A sound record replaces one that is not.
    """
    found: dict[tuple[Setting, int], EstimateRecord] = {}
    for record in records:
        key = record.setting, record.seed
        if record.runs:
            rivals = found.get(key, record), record
            found[key] = max(rivals, key=lambda one: (one.is_sound, len(one.runs)))
    return found


def merged(records: Iterable[EstimateRecord]) -> list[Point]:
    """One point for each setting. Different seeds are independent runs, so they are pooled."""
    by_setting: dict[Setting, list[EstimateRecord]] = {}
    for (setting, _), record in longest(records).items():
        by_setting.setdefault(setting, []).append(record)
    return [make_estimate(group) for group in by_setting.values()]
