"""One point of an error-rate curve."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from abs_explorer._formats.result_records import OTHER_CHANNEL, Batch, Failure, Setting, Totals
from abs_explorer._runtime import checks
from abs_explorer._runtime.quantiles import beta_quantile
from abs_explorer._theory.channels import Channel

Spans = tuple[tuple[int, Batch], ...]
"""(seed, batch) for everything that a point counts."""


def exact_interval(errors: int, trials: int) -> tuple[float, float]:
    """The 95% Clopper-Pearson interval; at zero errors it runs from 0 to an upper bound.

    >>> [round(bound, 4) for bound in exact_interval(0, 100)]
    [0.0, 0.0362]
    """
    low = beta_quantile(errors, trials - errors + 1, 0.025) if errors else 0.0
    high = beta_quantile(errors + 1, trials - errors, 0.975) if errors < trials else 1.0
    return float(low), float(high)


@dataclass(frozen=True, repr=False)
class Point:
    """The counts for one code, channel and decoder. Errors are in the message bits."""

    _setting: Setting
    frames: int
    frame_errors: int
    bit_errors: int
    undetected_errors: int | None = None
    """Frame errors that passed the CRC. None in another tool's curve."""
    ml_errors: int | None = None
    """Frame errors that a maximum-likelihood decoder would also make."""
    seconds: float = 0.0
    """The time spent, summed over workers."""
    stopped_by: str | None = None
    """``"errors"``, ``"frames"`` or ``"time"``; None while running and when read from a file."""
    _spans: Spans = ()
    _stated: tuple[float, float | None] | None = None
    """The FER and BER of a plain table, which need not give counts."""
    estimated: ClassVar[bool] = False
    """True for the points of ``estimate``."""

    @classmethod
    def _count(cls, setting: Setting, spans: Spans, stopped_by: str | None = None) -> "Point":
        failures = [failure for _, batch in spans for failure in batch.failures]
        return cls(
            setting,
            sum(batch.stop - batch.first for _, batch in spans),
            len(failures),
            sum(failure.bit_errors for failure in failures),
            sum(failure.undetected for failure in failures),
            sum(failure.ml for failure in failures),
            sum(batch.seconds for _, batch in spans),
            stopped_by,
            spans,
        )

    @property
    def label(self) -> str:
        """The name of its curve."""
        return self._setting.label

    @property
    def n(self) -> int:
        """The code length; 0 in a plain table, like ``k`` and ``list_size``."""
        return self._setting.n

    @property
    def k(self) -> int:
        """The number of message bits."""
        return self._setting.k

    @property
    def list_size(self) -> int:
        """The decoder's list size; 0 if another tool's file does not say."""
        return self._setting.list_size

    @property
    def adaptive(self) -> bool:
        """Whether shorter lists were tried first."""
        return self._setting.adaptive

    @property
    def decoder(self) -> str:
        """``"int16"`` if the approximate decoder was asked for, and otherwise ``"fast"``."""
        return self._setting.decoder

    @property
    def channel(self) -> Channel | None:
        """The channel; None for a ``TableChannel``, another modem, or a plain table."""
        return self._setting.make_channel()

    @property
    def ebn0_db(self) -> float | None:
        """Eb/N0 in dB on a channel with Gaussian noise, else None."""
        return self._setting.noise if "Eb/N0" in self._setting.noise_name else None

    @property
    def fer(self) -> float:
        """The frame error rate."""
        if self._stated:
            return self._stated[0]
        return self.frame_errors / self.frames if self.frames else math.nan

    @property
    def ber(self) -> float:
        """The bit error rate."""
        if self._stated and self._stated[1] is not None:
            return self._stated[1]
        return self.bit_errors / (self.frames * self.k) if self.frames and self.k else math.nan

    @property
    def fer_interval(self) -> tuple[float, float]:
        """The exact 95% binomial interval of ``fer``; NaN for a plain table without counts."""
        if is_uncounted(self):
            return math.nan, math.nan
        return exact_interval(self.frame_errors, self.frames)

    @property
    def failures(self) -> tuple[Failure, ...]:
        """Every failed frame, for ``replay``."""
        return tuple(failure for _, batch in self._spans for failure in batch.failures)

    def _plausible_log_rates(self, rng: np.random.Generator, draws: int) -> np.ndarray:
        """ln of rates that the counts make plausible; NaN without counts."""
        if is_uncounted(self):
            return np.full(draws, np.nan)
        errors = self.frame_errors
        return np.log(rng.beta(errors + 0.5, self.frames - errors + 0.5, draws))

    def __repr__(self) -> str:
        setting = self._setting
        where = f"{setting.noise:g} dB" if self.ebn0_db is not None else self.channel or "a table"
        if not self.frames and not self._stated:
            return f"<Point {self.label} at {where}: no frame finished>"
        if is_uncounted(self):
            return f"<Point {self.label} at {where}: FER {self.fer:.3g}, without counts>"
        rate = f"FER {self.fer:.3g}" if self.frame_errors else f"FER < {self.fer_interval[1]:.3g}"
        ending = f", stopped by {self.stopped_by}" if self.stopped_by else ""
        counts = f"{self.frame_errors} errors in {self.frames} frames"
        return f"<Point {self.label} at {where}: {rate}, {counts}{ending}>"


def setting_of(point: Point) -> Setting:
    """What a point measures."""
    return point._setting


def is_foreign(point: Point) -> bool:
    """Whether the point comes from another tool's curve."""
    return point.undetected_errors is None and not point.estimated


def foreign_point(totals: Totals) -> Point:
    """A point of another tool's curve, or of a plain table."""
    return Point(*totals[:4], _stated=totals.stated)


def totals_of(point: Point) -> Totals:
    """What ``foreign_point`` made the point from."""
    return Totals(point._setting, point.frames, point.frame_errors, point.bit_errors, point._stated)


def is_uncounted(point: Point) -> bool:
    """Whether the point's rate comes from a plain table without counts, and so has no interval."""
    return point._stated is not None and not point.frames


def has_rate(point: Point) -> bool:
    """Whether there is anything to draw: frames were counted, or a table gives a rate above 0."""
    return bool(point.frames) or point.fer > 0


def is_other_modem(point: Point) -> bool:
    """Whether another tool used a modem or channel that our limits and gains do not hold for."""
    return point._setting.channel == OTHER_CHANNEL


def check_points(name: str, points: Any) -> list[Point]:
    """Return ``points`` as a list of points."""
    values = []
    for value in points if isinstance(points, Iterable) else [points]:
        if not isinstance(value, Point):
            raise TypeError(
                f"{name} must be points from simulate, estimate or load_results, "
                f"not {checks.show(points)}"
            )
        values.append(value)
    return values


def curves(points: Iterable[Point]) -> list[list[Point]]:
    """The points grouped by code, decoder and type of channel, each group in order of noise.

    Estimates never share a curve with counts.
    """
    groups: dict[object, list[Point]] = {}
    for point in points:
        decoder = point.list_size, point.adaptive, point.decoder
        key = point._setting.code, decoder, point._setting.noise_name, point.estimated
        groups.setdefault(key, []).append(point)
    return [sorted(group, key=lambda point: point._setting.noise) for group in groups.values()]
