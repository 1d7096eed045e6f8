"""Finding the headings and the rows of a table of error rates, in text or among arrays."""

import re
from itertools import islice, zip_longest
from typing import NamedTuple

import numpy as np

from abs_explorer._formats.foreign.arrays import Arrays
from abs_explorer._formats.signatures import FER, NOISE, results_kind
from abs_explorer._formats.text import Line, lines_of, plain_label
from abs_explorer._runtime.limits import MAX_TABLE_CELLS

from .grid import NUMBER, Row, is_comment, left_out, separator_of, split
from .hints import Hints, option

_SUMMARY = re.compile(r"(grand |sub)?totals?:?|sum:?|mean:?|average:?", re.I)


class Table(NamedTuple):
    """Cells as text, under their headings if they have any."""

    headings: list[str]
    rows: list[Row]
    note: str
    """What else the file holds."""


def is_number(cell: str) -> bool:
    """Whether a cell holds a number, with or without the unit dB."""
    return bool(NUMBER.fullmatch(cell.removesuffix("dB").strip()))


def _sideways(rows: list[Row]) -> tuple[list[str], list[Row], list[Row]] | None:
    """A table whose first column holds the headings: those, its points, and the rows used."""
    used = [row for row in rows if any(map(is_number, row.cells[1:]))]
    noises = [row for row in used if NOISE.match(row.cells[0]) and is_number(row.cells[1])]
    if not noises or len(noises[0].cells) < 3 or any(is_number(row.cells[0]) for row in used):
        return None
    headings, *points = zip_longest(*(row.cells for row in used), fillvalue="")
    return list(headings), [Row(noises[0].line, list(one)) for one in points if any(one)], used


def _upright(lines: list[Line], separator: str) -> tuple[list[str], list[Row], list[Row]]:
    """The last headings above the first row of numbers, the rows, and all the lines used."""
    head, rows = Row(0, []), list[Row]()
    first = next((line for line, text in lines[:20] if NOISE.search(text)), 0)
    for line, text in lines:
        row = split((line, text.lstrip("#%/ ") if is_comment(text) else text), separator)
        noises = [
            cell for name, cell in zip(head.cells, row.cells, strict=False) if NOISE.search(name)
        ]
        numeric = any(map(is_number, noises if NOISE.search(text) else row.cells))
        several = sum(map(bool, row.cells)) > 1
        if row.cells == head.cells or (rows and any(map(_SUMMARY.fullmatch, row.cells))):
            continue
        if rows or (numeric and line >= first):
            damaged = several and re.search("[0-9]", text)  # its cells will say how
            rows += [row] if (numeric or damaged) and not is_comment(text) else []
        elif several and (NOISE.search(text) or (FER.search(text) and not head.cells)):
            head = row
    if separator == " " and head.cells and rows and len(head.cells) != len(rows[0].cells):
        head = Row(head.line, re.split(r"\s{2,}", dict(lines)[head.line].lstrip("#%/ ")))
    return head.cells, rows, [head, *rows]


def _lines(text: str) -> list[Line]:
    """The lines, which keep the tabs that stand for empty first cells."""
    lines = list(islice(lines_of(text), MAX_TABLE_CELLS + 1))
    if len(lines) > MAX_TABLE_CELLS or any(len(one) > 10_000 for _, one in lines):
        raise ValueError(f"a table of error rates may have {MAX_TABLE_CELLS:,} short lines at most")
    tabs = [start.count("\t") for start in re.findall(r"(?m)^([^\S\n]*)\S", text)]
    rows = (count for count, (_, one) in zip(tabs, lines, strict=True) if re.match(r"-?\d", one))
    indent = min(rows, default=0)
    return [(line, "\t" * (n - indent) + one) for n, (line, one) in zip(tabs, lines, strict=True)]


def from_text(text: str) -> Table:
    """The table in a text. Titles, comments and totals are left out."""
    kept = _lines(text)
    body = [line for line in kept if re.search("[0-9]", line[1]) and not is_comment(line[1])]
    separator = separator_of(body[-20:])
    found = _sideways([split(line, separator) for line in body]) if len(body) < 100 else None
    headings, rows, used = found or _upright(kept, separator)
    unused = {line for line, one in kept if re.search(r"\w", one)} - {row.line for row in used}
    return Table(headings, rows, left_out("line", sorted(unused)))


def from_arrays(arrays: Arrays, asked: bool) -> Table | None:
    """The error rates in some arrays, if their names or numbers say so or the user does."""
    lists = {name: a.squeeze() for name, a in arrays.items() if 1 < a.size <= MAX_TABLE_CELLS}
    noise = next((array for name, array in lists.items() if NOISE.search(name)), None)
    headings = []
    if noise is not None and noise.ndim == 1 and any(map(FER.search, lists)):
        lists = {name: array for name, array in lists.items() if array.shape == noise.shape}
        headings, values = list(map(plain_label, lists)), np.column_stack(list(lists.values()))
    elif len(lists) == 1 and (values := next(iter(lists.values()))).ndim == 2:
        values = values.T if len(values) == 2 < values.shape[1] else values
    else:
        return None
    rows = [Row(index + 1, list(map(repr, row))) for index, row in enumerate(values.tolist())]
    if asked or headings or results_kind("\n".join(" ".join(row.cells) for row in rows)):
        return Table(headings, rows, left_out("array", [one for one in arrays if one not in lists]))
    return None


def filled(table: Table, hints: Hints) -> Table:
    """The table with headings, made up if there are none, and a cell under each in every row."""
    headings, rows, note = table
    if not rows:
        raise ValueError("the table has no row of numbers")
    if not headings:
        width = max(index + 1 for row in rows for index, cell in enumerate(row.cells) if cell)
        if width != 2 and hints.column is None:
            raise ValueError(
                f"the table has {width} columns and no headings. Head them 'Eb/N0' and 'FER', or "
                f"number the FER's with {option('column')}"
            )
        headings = [f"column {index + 1}" for index in range(width)]
    if len(rows) * len(headings) > MAX_TABLE_CELLS:
        raise ValueError(f"a table of error rates may have {MAX_TABLE_CELLS:,} cells at most")
    for line, cells in rows:
        if any(cells[len(headings) :]):
            raise ValueError(
                f"line {line}: the row has {len(cells)} cells under {len(headings)} headings; "
                "with decimal commas, separate the cells by semicolons"
            )
    full = [Row(line, cells + [""] * (len(headings) - len(cells))) for line, cells in rows]
    return Table(headings, full, note)
