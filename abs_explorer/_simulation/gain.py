"""The gain in dB of one curve over another."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime import checks

from .point import Point, check_points, curves, is_other_modem

_DRAWS = 20_000


class Gain(NamedTuple):
    """How much less Eb/N0 a curve needs than the reference, with a 95% interval."""

    db: float
    low: float
    high: float

    def __str__(self) -> str:
        if math.isnan(self.low):
            return f"{self.db:z.2f} dB (no interval without counts)"
        return f"{self.db:z.2f} dB ({self.low:z.2f} to {self.high:z.2f})"


def _bracket(name: str, points: Iterable[Point], fer: float) -> tuple[Point, Point, Point]:
    """The points on either side of ``fer``, after one far enough up the curve to give its slope."""
    found = curves(check_points(name, points))
    if len(found) != 1 or found[0][0].ebn0_db is None:
        raise ValueError(f"{name} must be the points of one AWGN curve; it has {len(found)} curves")
    if is_other_modem(found[0][0]):
        raise ValueError(f"{found[0][0].label} is not BPSK on a channel of ours, so it has no gain")
    measured = [point for point in found[0] if point.fer > 0]
    for index, (above, below) in enumerate(pairwise(measured)):
        if above.fer >= fer >= below.fer and above.fer > below.fer:
            higher = [point for point in measured[: index + 1] if point.fer > 2 * below.fer]
            return (higher or [above])[-1], above, below
    rates = [point.fer for point in measured]
    reach = f"runs from {max(rates):.2g} to {min(rates):.2g}" if rates else "has no errors"
    raise ValueError(
        f"fer={fer:g} is not between two points of {found[0][0].label}, which {reach}; "
        "a gain is never extrapolated"
    )


def _crossings(
    points: tuple[Point, ...], fer: float, rng: np.random.Generator
) -> NDArray[np.float64]:
    """The Eb/N0 at which a curve meets ``fer``: as measured, then for each plausible draw."""
    rates = {p: np.append(np.log(p.fer), p._plausible_log_rates(rng, _DRAWS)) for p in points}
    far, above, below = (rates[point] for point in points)
    start, left, right = (point._setting.noise for point in points)
    share = (above[0] - np.log(fer)) / (above[0] - below[0])
    excess = (1 - share) * above + share * below - np.log(fer)
    return left + share * (right - left) + excess * (right - start) / (far - below)


def _summary(draws: NDArray[np.float64]) -> Gain:
    return Gain(float(draws[0]), *np.quantile(draws[1:], [0.025, 0.975]).tolist())


def crossing(points: Iterable[Point], fer: float) -> Gain:
    """The Eb/N0 at which one curve meets ``fer``, found as in ``gain``."""
    return _summary(_crossings(_bracket("points", points, fer), fer, np.random.default_rng(0)))


def gain(reference: Iterable[Point], points: Iterable[Point], fer: float) -> Gain:
    """The Eb/N0 that ``points`` saves over ``reference`` at the frame error rate ``fer``.

    Each curve is interpolated in log FER between its two points on either side of ``fer``; without
    such points this raises ValueError. The interval redraws the rates from their binomial
    uncertainty, or from the spread of an estimate's runs, and
    leaves out the error of interpolating. Without counts it is NaN.
    """
    fer, rng = checks.real("fer", fer, 1e-15, 1), np.random.default_rng(0)
    saved = _crossings(_bracket("reference", reference, fer), fer, rng)
    saved -= _crossings(_bracket("points", points, fer), fer, rng)
    return _summary(saved)
