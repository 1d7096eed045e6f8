"""``load`` and ``save``: a file's format is told from its contents, never from its name."""

import re
from itertools import islice
from typing import Any

from .. import _checks
from .._code import Code
from .._design import Design
from .._simulation.ledger import Ledger, entries_of
from .._simulation.point import Point
from . import aff3ct, authors, native
from .results_csv import HEADER, find_header
from .results_file import read_table
from .text import PathLike, as_path, at, decode, lines_of, read_bytes, write_atomically

WRITERS: dict[str, Any] = {
    "json": native.dumps,
    "authors": authors.dumps,
    "aff3ct": aff3ct.dumps_order,
}
_CURVE_HEADING = re.compile(r"^[ \t]*#.*\bFRA\b", re.MULTILINE)


def parse(data: bytes) -> Design | Code | list[Point]:
    """Whatever the bytes of a file hold."""
    text = "" if data.startswith(HEADER) else decode(data)
    head, lines = text[:100_000], list(islice(lines_of(text), 2))
    if head.lstrip().startswith("{"):
        return native.loads(text)
    if data.startswith(HEADER) or find_header(head.split("\n")):
        return Ledger(read_table(data).entries).points()
    if not lines:
        raise ValueError("the file is empty")
    if lines[0][1] in ("[metadata]", "[trace]") or _CURVE_HEADING.search(head):
        return aff3ct.loads_curve(list(lines_of(text)))
    words = [line for _, line in lines if re.fullmatch(r"[A-Za-z][\w-]{0,30}", line)]
    if words and len(lines) > 1:
        return aff3ct.loads_order(list(lines_of(text)))
    if re.fullmatch(r"[012\s]+|[01]\s+\S+", lines[0][1]):
        return authors.loads(list(lines_of(text)))
    raise ValueError(
        f"line {lines[0][0]}: {_checks.show(lines[0][1])} does not begin any known format: "
        "our JSON or results CSV, the authors' construction files, or AFF3CT's curves and .pc "
        "orders (whose first three lines are n, a channel name, and σ or *)"
    )


def load(path: PathLike) -> Any:
    """Read a ``Design``, a ``Code``, or the list of points in a results file or AFF3CT curve.

    Designs may be our JSON, the authors' construction files, or AFF3CT ``.pc`` orders.
    """
    file = as_path(path)
    with at(str(file)):
        return parse(read_bytes(file))


def load_results(*paths: PathLike) -> list[Point]:
    """The points of some results files and AFF3CT curves, merged so that no frame counts twice."""
    points: list[Point] = []
    for path in paths:
        found = load(path)
        if not isinstance(found, list):
            raise ValueError(f"{path}: this is a {type(found).__name__.lower()}, not results")
        points += found
    foreign = [point for point in dict.fromkeys(points) if point.undetected_errors is None]
    return Ledger(entries_of(points)).points() + foreign


def save(value: Design | Code, path: PathLike, format: str) -> None:
    """Write a design or a code in one of the ``WRITERS`` formats."""
    text = WRITERS[_checks.choice("format", format, WRITERS)](value)
    write_atomically(as_path(path), text.encode())
