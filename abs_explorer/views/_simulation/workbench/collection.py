"""The workbench's curves, which Run, Estimate and opened files all add to."""

from collections import Counter
from collections.abc import Container, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from abs_explorer._codes.code import Code
from abs_explorer._formats.estimate_records import EstimateRecord
from abs_explorer._runtime.digest import digest
from abs_explorer._simulation.ledger import Ledger, entries_of
from abs_explorer._simulation.point import Point, foreign_point, is_foreign, setting_of, totals_of
from abs_explorer._simulation.rare.point import longest, merged, records_of

STORED = "stored"
"""The source of the curves that ship with the package."""
FILE = "file "
"""The source of an opened file's curves is this and its name."""


class Key(NamedTuple):
    """What the points of one curve share. ``code`` is a fingerprint."""

    code: str
    channel: str
    list_size: int
    adaptive: bool
    decoder: str = "fast"
    estimated: bool = False


def key_of(point: Point) -> Key:
    """The curve that a point belongs to."""
    setting = setting_of(point)
    decoding = point.list_size, point.adaptive, point.decoder
    return Key(setting.code, setting.channel, *decoding, point.estimated)


class Curve(NamedTuple):
    """Points in order of Eb/N0, and where they came from. Only a chosen curve has its code."""

    key: Key
    label: str
    points: list[Point]
    origin: str = ""
    code: Code | None = None

    @property
    def ours(self) -> bool:
        """Whether it has counts or estimates of this package, rather than of another tool."""
        return bool(self.points) and not is_foreign(self.points[0])


def _grouped(points: Iterable[Point]) -> dict[Key, list[Point]]:
    groups: dict[Key, list[Point]] = {}
    for point in points:
        groups.setdefault(key_of(point), []).append(point)
    return {key: sorted(group, key=lambda p: setting_of(p).noise) for key, group in groups.items()}


def _amount(points: Sequence[Point]) -> int:
    """Frames of a counted curve, runs of an estimated one, or points of another tool's."""
    runs = sum(len(record.runs) for record in records_of(points))
    return runs or sum(1 if is_foreign(point) else point.frames for point in points)


class Collection:
    """Counts, estimates and other tools' curves. Adding never drops anything or counts it twice.

    A run resumes from ``ledger`` and records into it, from any thread.
    """

    def __init__(self) -> None:
        self.ledger = Ledger()
        self._estimates: list[EstimateRecord] = []
        self._others: dict[Key, list[Point]] = {}
        self._brought: dict[Key, Counter[str]] = {}

    def points(self) -> list[Point]:
        """Everything, with each kind in the order in which it came."""
        others = [point for curve in self._others.values() for point in curve]
        return [*self.ledger.points(), *merged(self._estimates), *others]

    def curves(self) -> dict[Key, Curve]:
        """The same, curve by curve."""
        return {
            key: Curve(key, points[0].label, points, self._origin(key, points))
            for key, points in _grouped(self.points()).items()
        }

    def add(self, points: Sequence[Point], source: str = "") -> None:
        """Take in what is new. Without a ``source``, it is the reader's own work."""
        before = self._amounts() if source else Counter()
        self.ledger.record(entries_of(points))
        self._estimates = list(longest([*self._estimates, *records_of(points)]).values())
        others = map(self._add_other, _grouped(filter(is_foreign, points)).values())
        keys = {*others, *map(key_of, points)}  # a run may add to other curves meanwhile
        if source:
            for key, new in (self._amounts() - before).items():
                if key in keys:
                    self._brought.setdefault(key, Counter())[source] += new

    def update(self, other: "Collection", keys: Container[Key] | None = None) -> None:
        """Take in another collection's curves, or those with these keys, with their sources."""
        points = [point for point in other.points() if keys is None or key_of(point) in keys]
        self.add(points)
        for key in other._brought.keys() & map(key_of, points):
            self._brought[key] = self._brought.get(key, Counter()) | other._brought[key]

    def only(self, keys: Container[Key] | None = None) -> "Collection":
        """A copy of the curves with these keys, or of all."""
        copy = Collection()
        copy.update(self, keys)
        return copy

    def _amounts(self) -> Counter[Key]:
        return Counter({key: _amount(curve) for key, curve in _grouped(self.points()).items()})

    def _add_other(self, curve: list[Point]) -> Key:
        """Another tool's frames have no numbers, so a second run of it gets a key of its own."""
        while self._others.setdefault(key_of(curve[0]), curve) != curve:
            name = "p" + digest(setting_of(curve[0]).code)[:16]
            curve = [
                foreign_point(row._replace(setting=replace(row.setting, code=name)))
                for row in map(totals_of, curve)
            ]
        return key_of(curve[0])

    def _origin(self, key: Key, points: list[Point]) -> str:
        brought = self._brought.get(key)
        if not brought:
            return "yours"
        own = _amount(points) - brought.total()
        return " + ".join([*brought, *[f"{own:,}{' runs' * key.estimated} of yours"] * (own > 0)])
