"""From points of every kind to the rows of their files, and back."""

from collections.abc import Sequence

from abs_explorer._formats.curves_zip import Curves
from abs_explorer._simulation.ledger import Ledger, entries_of
from abs_explorer._simulation.point import Point, foreign_point, is_foreign, totals_of
from abs_explorer._simulation.rare.point import merged, records_of


def rows_of(points: Sequence[Point]) -> Curves:
    """All that the points hold, by kind."""
    others = [totals_of(point) for point in points if is_foreign(point)]
    return Curves(entries_of(points), records_of(points), others)


def points_of(rows: Curves) -> list[Point]:
    """Counts, then estimates, then other tools' points. No frame or run counts twice."""
    others = map(foreign_point, rows.others)
    return [*Ledger(rows.counts).points(), *merged(rows.estimates), *others]
