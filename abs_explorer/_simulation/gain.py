"""The gain in dB of one curve over another."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _checks
from .point import Point, check_points, curves

_DRAWS = 20_000


class Gain(NamedTuple):
    """How much less Eb/N0 a curve needs than the reference, with a 95% interval."""

    db: float
    low: float
    high: float

    def __str__(self) -> str:
        return f"{self.db:.2f} dB ({self.low:.2f} to {self.high:.2f})"


def _bracket(name: str, points: Iterable[Point], fer: float) -> tuple[Point, Point]:
    found = curves(check_points(name, points))
    if len(found) != 1 or found[0][0].ebn0_db is None:
        raise ValueError(
            f"{name} must be the points of one AWGN curve, but holds {len(found)} curves"
        )
    measured = [point for point in found[0] if point.frame_errors]
    for above, below in pairwise(measured):
        if above.fer >= fer >= below.fer and above.fer > below.fer:
            return above, below
    rates = [point.fer for point in measured]
    reach = f"runs from {max(rates):.2g} to {min(rates):.2g}" if rates else "has no errors"
    raise ValueError(
        f"fer={fer:g} is not between two points of {found[0][0].label}, which {reach}; "
        "a gain is never extrapolated"
    )


def _crossings(
    ends: tuple[Point, Point], fer: float, rng: np.random.Generator
) -> NDArray[np.float64]:
    """Where the line through two points meets ``fer``: as measured, then for plausible rates."""
    above, below = (
        np.log(
            np.append(
                end.fer,
                rng.beta(end.frame_errors + 0.5, end.frames - end.frame_errors + 0.5, _DRAWS),
            )
        )
        for end in ends
    )
    left, right = (end._setting.noise for end in ends)
    return left + (right - left) * (above - np.log(fer)) / (above - below)


def gain(reference: Iterable[Point], points: Iterable[Point], fer: float) -> Gain:
    """The Eb/N0 that ``points`` saves over ``reference`` at the frame error rate ``fer``.

    Each curve is interpolated in log FER between its two points on either side of ``fer``; without
    such points this raises ValueError. The interval redraws those four rates from their binomial
    uncertainty, and leaves out the error of interpolating.
    """
    fer, rng = _checks.real("fer", fer, 1e-15, 1), np.random.default_rng(0)
    saved = _crossings(_bracket("reference", reference, fer), fer, rng)
    saved -= _crossings(_bracket("points", points, fer), fer, rng)
    return Gain(float(saved[0]), *np.quantile(saved[1:], [0.025, 0.975]).tolist())
