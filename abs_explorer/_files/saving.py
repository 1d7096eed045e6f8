"""``save_results``: counts and estimates, each in their own kind of file."""

from collections.abc import Iterable

from abs_explorer._formats.text import PathLike
from abs_explorer._simulation.ledger import entries_of
from abs_explorer._simulation.point import Point, check_points, is_foreign
from abs_explorer._simulation.rare.point import records_of
from abs_explorer._simulation.rare.store import EstimatesFile
from abs_explorer._simulation.results_file import ResultsFile


def save_results(points: Iterable[Point], path: PathLike) -> None:
    """Add points to a CSV file, creating it if need be. No frame or run is counted twice."""
    checked = check_points("points", points)
    for point in checked:
        if is_foreign(point):
            raise ValueError(f"{point.label} is another tool's curve; it can be plotted, not saved")
    if not any(point.estimated for point in checked):
        ResultsFile(path).write(entries_of(checked))
    elif all(point.estimated for point in checked):
        EstimatesFile(path).write(records_of(checked))
    else:
        raise ValueError("estimates and counts are never mixed; save each to a file of its own")
