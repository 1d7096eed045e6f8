"""``load``: a file's format is told from its contents, never from its name."""

import logging
import re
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
    curves_zip,
    estimates_csv,
    native,
    other_curves_csv,
    signatures,
    unread,
)
from abs_explorer._formats.foreign import aff3ct, aff3ct_log, alist, arrays, authors
from abs_explorer._formats.plain import bits, fer_table, positions, selection, table
from abs_explorer._formats.plain.grid import left_out
from abs_explorer._formats.plain.hints import MATRICES, Hints, option
from abs_explorer._formats.records import CodeRecord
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
from .values import make_value, polar_design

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
    unread.check_bytes(data)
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
    with unread.named(text):
        if hints.read_as == "fer-table" or (kind == signatures.TABLE and not hints.read_as):
            return _from_table(table.from_text(text), name, hints)
        return _design_or_code(text, hints)


def _from_table(found: table.Table, name: str, hints: Hints) -> Loaded:
    totals, note = fer_table.read(found, Path(name).stem, hints)
    return Loaded(list(map(foreign_point, totals)), note)


def _from_list(reading: positions.Reading) -> Loaded:
    record, note, warning = reading
    return Loaded(make_value(record), note, warning, isinstance(record, CodeRecord))


def _from_arrays(found: arrays.Arrays, name: str, hints: Hints) -> Loaded:
    asked = hints.read_as == "fer-table"
    if (asked or not hints.read_as) and (rates := table.from_arrays(found, asked)):
        return _from_table(rates, name, hints)
    return _from_list(selection.from_arrays(found, hints))


def _from_alist(rows: np.ndarray, hints: Hints) -> Loaded:
    if hints.read_as is None and len(rows) > rows.shape[1]:
        raise ValueError(
            f"the alist has {len(rows)} checks on {rows.shape[1]} bits, so it may be transposed: "
            f"the bits come first. If it is not, give {option('read_as', 'parity-check')}"
        )
    meaning = checks.choice("read_as for an alist", hints.read_as or "parity-check", MATRICES)
    return _from_list(bits.from_rows(rows, replace(hints, read_as=meaning)))


def _design_or_code(text: str, hints: Hints) -> Loaded:
    lines = list(islice(lines_of(text), 30))
    if not lines:
        raise ValueError("the file is empty")
    unused = "the file says what it holds, so the options for reading it are not used" * bool(hints)
    if re.match(r"\s*\{(?![\s{]*\d)", text):  # and not a list in C
        stored, unknown, warning = native.loads(text)
        note = (unused + left_out("unknown field", unknown)).removeprefix("; ")
        return Loaded(make_value(stored), note, warning)
    if aff3ct.begins_order(lines):
        record = aff3ct.loads_order(all_lines(text))
        if not hints:
            return Loaded(make_value(record), warning=positions.order_warning(record.order))
        stated = replace(hints, read_as=hints.read_as or "best-first")
        return _from_list(positions.interpret(record.order, stated))
    if alist.begins(lines):
        return _from_alist(alist.loads(all_lines(text)), hints)
    if authors.begins(lines):
        return Loaded(make_value(authors.loads(all_lines(text))), unused)
    return _from_list(selection.from_text(all_lines(text), hints))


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
    ``crc`` on its last positions. How such a list was read is logged, with what was left out.
    Where it does not tell, ``read_as`` is ``"best-first"``, ``"worst-first"``, ``"ranks"``,
    ``"information"``, ``"frozen"`` or ``"fer-table"``; ``base`` is the first position's number;
    ``n`` is a set's length, or one to cut a sequence to; and ``column`` is a heading, an array's
    name, or a number from 1.

    A matrix gives its ``linear_code``. Unless it is an alist file, it needs ``read_as`` to be
    ``"generator"`` or ``"parity-check"``.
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
