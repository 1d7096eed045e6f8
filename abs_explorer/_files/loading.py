"""``load``: a file's format is told from its contents, never from its name."""

import re
from itertools import islice
from typing import Any

from abs_explorer._codes.code import Code
from abs_explorer._codes.design import Design
from abs_explorer._formats import aff3ct, authors, native
from abs_explorer._formats.records import CodeRecord
from abs_explorer._formats.results_csv import HEADER, find_header, read_table
from abs_explorer._formats.text import (
    PathLike,
    as_path,
    at,
    decode,
    lines_of,
    read_bytes,
)
from abs_explorer._runtime import checks
from abs_explorer._simulation.ledger import Ledger, entries_of
from abs_explorer._simulation.point import Point, is_foreign

from .values import make_code, make_design

_CURVE_HEADING = re.compile(r"^[ \t]*#.*\bFRA\b", re.MULTILINE)


def parse(data: bytes) -> Design | Code | list[Point]:
    """Whatever the bytes of a file hold."""
    text = "" if data.startswith(HEADER) else decode(data)
    head, lines = text[:100_000], list(islice(lines_of(text), 2))
    if head.lstrip().startswith("{"):
        record = native.loads(text)
        return make_code(record) if isinstance(record, CodeRecord) else make_design(record)
    if data.startswith(HEADER) or find_header(head.split("\n")):
        return Ledger(read_table(data).entries).points()
    if not lines:
        raise ValueError("the file is empty")
    if lines[0][1] in ("[metadata]", "[trace]") or _CURVE_HEADING.search(head):
        return [Point(*totals) for totals in aff3ct.loads_curve(list(lines_of(text)))]
    words = [line for _, line in lines if re.fullmatch(r"[A-Za-z][\w-]{0,30}", line)]
    if words and len(lines) > 1:
        return make_design(aff3ct.loads_order(list(lines_of(text))))
    if re.fullmatch(r"[012\s]+|[01]\s+\S+", lines[0][1]):
        return make_design(authors.loads(list(lines_of(text))))
    raise ValueError(
        f"line {lines[0][0]}: {checks.show(lines[0][1])} does not begin any known format: "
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
    foreign = [point for point in dict.fromkeys(points) if is_foreign(point)]
    return Ledger(entries_of(points)).points() + foreign
