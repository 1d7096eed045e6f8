"""``load``: a file's format is told from its contents, never from its name."""

import logging
import re
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from abs_explorer._codes.code import Code
from abs_explorer._codes.design import Design
from abs_explorer._formats import aff3ct, aff3ct_log, authors, native, signatures
from abs_explorer._formats.plain import fer_table
from abs_explorer._formats.plain.hints import Hints
from abs_explorer._formats.records import CodeRecord
from abs_explorer._formats.results_csv import HEADER, read_table
from abs_explorer._formats.text import PathLike, as_path, at, decode, lines_of, read_bytes
from abs_explorer._runtime import checks
from abs_explorer._simulation.ledger import Ledger, entries_of
from abs_explorer._simulation.point import Point, foreign_point, is_foreign

from .values import make_code, make_design

_LOG = logging.getLogger("abs_explorer")
_NO_HINTS = Hints()


class Loaded(NamedTuple):
    """What a file holds."""

    value: Any
    note: str = ""
    """How it was read, if the file itself does not say."""


def read(data: bytes, name: str = "table", hints: Hints = _NO_HINTS) -> Loaded:
    """Whatever the bytes of a file hold. ``name`` labels the curve of a plain table."""
    text = "" if data.startswith(HEADER) else decode(data)
    kind = signatures.results_kind(text)
    if data.startswith(HEADER) or kind == signatures.COUNTS:
        return Loaded(Ledger(read_table(data).entries).points())
    if kind == signatures.AFF3CT:
        totals = aff3ct_log.loads(lines_of(signatures.without_colours(text)))
        return Loaded(list(map(foreign_point, totals)))
    if hints.read_as == "fer-table" or (kind == signatures.TABLE and not hints.read_as):
        totals, note = fer_table.loads(lines_of(text), Path(name).stem, hints)
        return Loaded(list(map(foreign_point, totals)), note)
    return _design_or_code(text, hints)


def _design_or_code(text: str, hints: Hints) -> Loaded:
    lines = list(islice(lines_of(text), 2))
    if not lines:
        raise ValueError("the file is empty")
    if lines[0][1].startswith("{"):
        record = native.loads(text)
        return Loaded(make_code(record) if isinstance(record, CodeRecord) else make_design(record))
    words = [line for _, line in lines if re.fullmatch(r"[A-Za-z][\w-]{0,30}", line)]
    if words and len(lines) > 1:
        return Loaded(make_design(aff3ct.loads_order(list(lines_of(text)))))
    if re.fullmatch(r"[012\s]+|[01]\s+\S+", lines[0][1]):
        return Loaded(make_design(authors.loads(list(lines_of(text)))))
    raise ValueError(
        f"line {lines[0][0]}: {checks.show(lines[0][1])} does not begin any known format: "
        "our JSON or results CSV, the authors' construction files, or AFF3CT's curves and .pc "
        "orders (whose first three lines are n, a channel name, and σ or *)"
    )


def parse(data: bytes) -> Design | Code | list[Point]:
    """The value alone of ``read``."""
    return read(data).value


def load(path: PathLike) -> Any:
    """Read a ``Design``, a ``Code``, or the list of points in a results file or AFF3CT curve.

    Designs may be our JSON, the authors' construction files, or AFF3CT ``.pc`` orders.
    """
    file = as_path(path)
    with at(str(file)):
        value, note = read(read_bytes(file), file.name)
    if note:
        _LOG.warning("%s: %s", file, note)
    return value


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
