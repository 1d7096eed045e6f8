"""Tables, and the cells that the report's tables share."""

from collections.abc import Iterable, Sequence

from abs_explorer._simulation.point import Point

from .findings import gain_or_none


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A Markdown table."""
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def gain_cell(reference: list[Point], points: list[Point], fer: float) -> str:
    """A gain with its interval."""
    found = gain_or_none(reference, points, fer)
    if found:
        return str(found).replace(" dB", "")
    return "not reached" if reference and points else "–"
