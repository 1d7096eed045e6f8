"""Which curve a gain is read against, and why a curve has none."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from abs_explorer._simulation.gain import Gain, gain
from abs_explorer._simulation.point import is_other_modem
from abs_explorer.views._kit.results import wording

from .collection import Curve


class GainReading(NamedTuple):
    """A curve's gain over ``reference``; or else, in plain text, why there is none."""

    reference: Curve | None
    found: Gain | str


def _comparable(one: Curve, other: Curve) -> bool:
    """Codes of one size on one channel. A plain table states neither, so it goes with any."""
    first, second = one.points[0], other.points[0]
    if is_other_modem(first) or is_other_modem(second):
        return False
    alike = (first.n, first.k, one.key.channel) == (second.n, second.k, other.key.channel)
    return alike or not first.n


def why_no_crossing(curve: Curve, fer: float) -> str:
    """Why the curve has no two points between which it falls through ``fer``; "" if it has."""
    rates, level = [point.fer for point in curve.points if point.fer > 0], wording.rate(fer)
    if any(a >= fer >= b and a > b for a, b in pairwise(rates)):
        return ""
    if rates and max(rates) < fer:
        return f"starts below {level}"
    if rates and min(rates) <= fer:
        return f"has no two points that fall through {level}"
    if any(not point.fer for point in curve.points):
        return f"has no errors at a point below {level}"
    return f"ends above {level}"


def _reference(curves: Sequence[Curve], curve: Curve, fer: float) -> Curve:
    """The first comparable code and list: its counts or its estimates, whichever serve."""
    peers = [one for one in curves if one.points and _comparable(curve, one)]
    first = peers[0].key
    forms = [
        one
        for one in peers
        if one.key == first
        or (
            one.key.estimated != first.estimated
            and (one.key.code, one.key.list_size) == (first.code, first.list_size)
        )
    ]
    if any(one is curve for one in forms):
        return curve
    return min(
        forms,
        key=lambda one: (bool(why_no_crossing(one, fer)), one.key.estimated != curve.key.estimated),
    )


def read_gain(curves: Sequence[Curve], curve: Curve, fer: float) -> GainReading:
    """The gain at ``fer`` of ``curve``, which has points, over the first of its size."""
    point = curve.points[0]
    if is_other_modem(point):
        return GainReading(None, "none: another modem or channel")
    reference = _reference(curves, curve, fer)
    if reference is curve:
        size = f" for ({point.n}, {point.k})" * bool(point.n)
        return GainReading(
            None, f"reference{size}{' under fading' * (curve.key.channel != 'awgn')}"
        )
    for name, one in (("this curve", curve), (reference.label, reference)):
        if reason := why_no_crossing(one, fer):
            return GainReading(None, f"none: {name} {reason}")
    return GainReading(reference, gain(reference.points, curve.points, fer))
