"""From a collection to the curves on the page, in order and under names that differ."""

from collections import Counter
from collections.abc import Sequence

from abs_explorer._simulation.point import has_rate
from abs_explorer._simulation.rare.point import MARK

from .collection import Collection, Curve, Key
from .growth import Line


def _drawable(curve: Curve) -> Curve:
    """Without a table's zeros, and without estimates that have no interval yet."""
    points = filter(has_rate, curve.points)
    return curve._replace(points=[p for p in points if not p.estimated or p.fer_interval[0] > 0])


def _told_apart(curves: Sequence[Curve]) -> list[Curve]:
    """A second curve of one name gets a number."""
    uses: Counter[str] = Counter()
    named = []
    for curve in curves:
        uses[curve.label] += bool(curve.points)
        name, mark, _ = curve.label.partition(MARK)
        number = f" #{uses[curve.label]}" * (uses[curve.label] > 1)
        named.append(curve._replace(label=name + number + mark) if number else curve)
    return named


def shown(collection: Collection, lines: Sequence[Line], estimates: bool) -> list[Curve]:
    """The counts of the chosen ``lines``, even with no point yet; their estimates; all others."""
    known = {key: _drawable(curve) for key, curve in collection.curves().items()}
    chosen: dict[Key, Curve] = {}
    for estimated in (False, True):
        for line in lines:
            key, label = line.key(estimated), line.label + MARK * estimated
            curve = known.get(key, Curve(key, label, []))
            if curve.points or not estimated:
                chosen.setdefault(key, curve._replace(label=label, code=line.code))
    others = [curve for key, curve in known.items() if key not in chosen and curve.points]
    curves = [*chosen.values(), *others]
    return _told_apart([curve for curve in curves if estimates or not curve.key.estimated])
