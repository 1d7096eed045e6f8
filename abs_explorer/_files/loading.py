"""``load``: a file's format is told from its contents, never from its name."""

import logging
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from abs_explorer._codes.code import Code
from abs_explorer._codes.design import Design
from abs_explorer._formats import (
    aff3ct,
    aff3ct_log,
    authors,
    curves_zip,
    estimates_csv,
    native,
    other_curves_csv,
    signatures,
)
from abs_explorer._formats.plain import arrays, columns, fer_table, positions, selection
from abs_explorer._formats.plain.hints import Hints
from abs_explorer._formats.records import CodeRecord, DesignRecord
from abs_explorer._formats.results_csv import HEADER, read_table
from abs_explorer._formats.text import (
    PathLike,
    all_lines,
    as_path,
    at,
    decode,
    lines_of,
    read_bytes,
)
from abs_explorer._runtime import checks
from abs_explorer._runtime.limits import MAX_FILE_NUMBERS
from abs_explorer._simulation.ledger import Ledger, entries_of
from abs_explorer._simulation.point import Point, foreign_point, is_foreign
from abs_explorer._simulation.rare.point import merged, records_of

from .curves import points_of
from .values import make_code, make_design, polar_design

_LOG = logging.getLogger("abs_explorer")
_NO_HINTS = Hints()


class Loaded(NamedTuple):
    """What a file holds."""

    value: Any
    note: str = ""
    """How it was read, if the file itself does not say."""
    warning: str = ""
    """What is probably wrong with it."""
    only_positions: bool = False
    """The value is a code from a set or a mask, which says nothing of layers or a CRC."""


def read(data: bytes, name: str = "table", hints: Hints = _NO_HINTS) -> Loaded:
    """Whatever the bytes of a file hold. ``name`` labels the curve of a plain table."""
    if curves_zip.begins(data):
        return Loaded(points_of(curves_zip.loads(data)))
    if arrays.is_binary(data):
        return _from_arrays(arrays.read_arrays(data), name, hints)
    text = "" if data.startswith(HEADER) else decode(data)
    if other_curves_csv.begins(text):
        return Loaded(list(map(foreign_point, other_curves_csv.loads(text))))
    kind = signatures.results_kind(text)
    if data.startswith(HEADER) or kind == signatures.COUNTS:
        return Loaded(Ledger(read_table(data).entries).points())
    if kind == signatures.ESTIMATES:
        return Loaded(merged(estimates_csv.loads(text)))
    if kind == signatures.AFF3CT:
        totals = aff3ct_log.loads(lines_of(signatures.without_colours(text)))
        return Loaded(list(map(foreign_point, totals)))
    if hints.read_as == "fer-table" or (kind == signatures.TABLE and not hints.read_as):
        totals, note = fer_table.loads(lines_of(text), Path(name).stem, hints)
        return Loaded(list(map(foreign_point, totals)), note)
    return _design_or_code(text, hints)


def _value(record: DesignRecord | CodeRecord) -> Design | Code:
    return make_code(record) if isinstance(record, CodeRecord) else make_design(record)


def _from_list(reading: positions.Reading) -> Loaded:
    record, note, warning = reading
    return Loaded(_value(record), note, warning, isinstance(record, CodeRecord))


def _from_arrays(found: arrays.Arrays, name: str, hints: Hints) -> Loaded:
    if table := selection.as_table(found, hints):
        totals, note = fer_table.from_rows(*table, Path(name).stem, hints)
        return Loaded(list(map(foreign_point, totals)), note)
    return _from_list(selection.from_arrays(found, hints))


def _design_or_code(text: str, hints: Hints) -> Loaded:
    lines = list(islice(lines_of(text), 30))
    if not lines:
        raise ValueError("the file is empty")
    unused = "the file says what it holds, so the options for reading it are not used" * bool(hints)
    if lines[0][1].startswith("{") and not lines[0][1][1:].lstrip()[:1].isdigit():
        stored, warning = native.loads(text)
        return Loaded(_value(stored), unused, warning)
    if aff3ct.begins_order(lines):
        record = aff3ct.loads_order(all_lines(text))
        if not hints:
            return Loaded(_value(record), warning=positions.order_warning(record.order))
        stated = replace(hints, read_as=hints.read_as or "best-first")
        return _from_list(positions.interpret(record.order, stated))
    if authors.begins(lines):
        return Loaded(_value(authors.loads(all_lines(text))), unused)
    return _from_list(selection.from_block(columns.read_block(all_lines(text)), hints))


def parse(data: bytes) -> Design | Code | list[Point]:
    """The value alone of ``read``."""
    return read(data).value


def _name(source: Any) -> str:
    """What messages and labels call a file, or numbers that are given in its place."""
    if hasattr(source, "to_csv"):
        return "table"
    return "array" if isinstance(source, np.ndarray | list | tuple) else str(as_path(source))


def read_file(path: Any, hints: Hints = _NO_HINTS) -> Loaded:
    """``read`` for a file, or for a table or an array as if it were saved. Its warning is given."""
    name = _name(path)
    if hasattr(path, "to_csv"):
        headings = getattr(path, "columns", [getattr(path, "name", None)])
        named = any(isinstance(heading, str) for heading in headings)
        with at("the table"):
            text = path.to_csv(index=any(path.index.names), header=named)
            loaded = read(text.encode(), name, hints)
    elif isinstance(path, np.ndarray | list | tuple):
        array = checks.numeric_array("an array in the place of path", path)
        checks.integer("the array's size", array.size, 1, MAX_FILE_NUMBERS)
        loaded = _from_arrays({name: array}, name, hints)
    else:
        with at(name):
            loaded = read(read_bytes(as_path(path)), name, hints)
    if loaded.warning:
        checks.warn(f"{name}: {loaded.warning}")
    return loaded


def load(
    path: PathLike | ArrayLike,
    *,
    read_as: str | None = None,
    base: int | None = None,
    n: int | None = None,
    column: str | int | None = None,
    crc: Any = None,
) -> Any:
    """Read a ``Design``, a ``Code``, or a list of points, from a file, a pandas table or an array.

    A reliability sequence gives a polar design, and a frozen set or a mask a polar code, with
    ``crc`` on its last positions. How such a list was read is logged. Where it does not tell,
    ``read_as`` is ``"best-first"``, ``"worst-first"``, ``"information"``, ``"frozen"`` or
    ``"fer-table"``; ``base`` is the first position's number; ``n`` is a set's length, or one to cut
    a sequence to; and ``column`` is a heading, an array's name, or a number from 1.
    """
    value, note, _, only_positions = read_file(path, Hints(read_as, base, n, column))
    if note:
        _LOG.warning("%s: %s", _name(path), note)
    if crc is None:
        return value
    if not only_positions:
        raise ValueError("crc is for a set or a mask; from a design, take design.code(k, crc)")
    return polar_design(value.n).code(crc=crc, information_set=value.information_set)


def load_results(*paths: PathLike) -> list[Point]:
    """The points of some results, curves and tables, merged so that no frame counts twice."""
    return merge_results((path, load(path)) for path in paths)


def merge_results(files: Iterable[tuple[object, Any]]) -> list[Point]:
    """The points in some pairs of a file's name and its value."""
    points: list[Point] = []
    for path, found in files:
        if not isinstance(found, list):
            raise ValueError(f"{path}: this is a {type(found).__name__.lower()}, not results")
        points += found
    foreign = [point for point in dict.fromkeys(points) if is_foreign(point)]
    return Ledger(entries_of(points)).points() + merged(records_of(points)) + foreign
