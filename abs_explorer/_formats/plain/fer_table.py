"""Plain tables of Eb/N0 and frame error rates, as from a spreadsheet or a paper's figure."""

import re
from collections.abc import Callable, Iterator
from itertools import islice, zip_longest
from typing import NamedTuple

from abs_explorer._formats.result_records import Setting, Totals
from abs_explorer._formats.signatures import EBN0, FER, NOISE
from abs_explorer._formats.text import Line, at, number, plain_label
from abs_explorer._runtime import checks
from abs_explorer._runtime.digest import digest
from abs_explorer._runtime.limits import MAX_FRAMES, MAX_TABLE_CELLS

from .grid import NUMBER, Row, column_index, is_comment, separator_of, split
from .hints import Hints, option

_BER = re.compile(r"(?<![a-z])ber(?![a-z])|bit[\W_]?error[\W_]?(rat|prob)", re.I)
_FRAMES = re.compile(r"(n|num|total)?[\W_]*(fra|frames|blocks|trials|shots)", re.I)
_ERRORS = re.compile(r"(n|num)?[\W_]*(fe|((frame|block)[\W_]?)?err(or)?s)", re.I)
_NAME = re.compile(r"label|name|curve|code|decoder|scheme|series|family|n|k|l|list.?size|crc", re.I)
_HEADING = re.compile(f"{NOISE.pattern}|{FER.pattern}", re.I)
_SUMMARY = re.compile(r"(grand |sub)?totals?|sum|mean|average", re.I)
_BLANKS = ("", "-", "–", "—", "nan", "na", "n/a", "#n/a", "null", "none")


class _Layout(NamedTuple):
    """Which column holds what."""

    headings: list[str]
    noise: int
    rates: list[int]
    names: list[int]
    """Columns that tell curves apart where each has rows of its own."""
    frames: int | None = None
    errors: int | None = None
    ber: int | None = None


def _layout(headings: list[str], hints: Hints) -> _Layout:
    def having(test: Callable[[str], object]) -> list[int]:
        return [index for index, heading in enumerate(headings) if test(heading)]

    noises = having(EBN0.search) or having(NOISE.search) * (hints.read_as == "fer-table")
    if not noises and hints.read_as != "fer-table":
        raise ValueError(
            f"the noise is headed {checks.show(headings[having(NOISE.search)[0]])}, which need not "
            f"be Eb/N0. If it is, head it 'Eb/N0' or give {option('read_as', 'fer-table')}"
        )
    noise, names = (noises or [0])[0], having(_NAME.fullmatch)
    frames, errors, bers = having(_FRAMES.fullmatch), having(_ERRORS.fullmatch), having(_BER.search)
    rates = [
        index
        for index in having(FER.search)
        if not re.search(r"(?<![a-z])(low|high|upp|min|max|ci|std)", headings[index], re.I)
    ] or having(FER.search)
    if hints.column is not None:
        rates = [column_index(headings, hints.column)]
    elif not rates and not (frames and errors):
        known = {noise, *having(NOISE.search), *names, *frames, *errors, *bers}
        rates = [index for index in having(bool) if index not in known]
        if not rates:
            raise ValueError(f"no column is headed FER or BLER: {checks.show(headings)}")
    if len(rates) > 1:
        return _Layout(headings, noise, rates, names)
    counts = (frames[0], errors[0]) if frames and errors else (None, None)
    return _Layout(headings, noise, rates or errors[:1], names, *counts, *bers[:1])


def _rate(cell: str, heading: str) -> float:
    plain = re.sub(r" ?[x×*·] ?10\^?[{(]?([-−]\d+)[})]?$", r"e\1", cell.strip("$"))
    percent = plain.endswith("%") or "%" in heading
    rate = number(plain.removesuffix("%").strip(), "a rate") / (100 if percent else 1)
    return checks.real(f"a rate under {checks.show(heading)}", rate, 0, 1)


def _count(cell: str, what: str, low: int, high: int) -> int:
    grouped = re.fullmatch(r"[0-9]{1,3}([,.'’ ][0-9]{3})+", cell)
    return checks.count(what, number(re.sub(r"\D", "", cell) if grouped else cell, what), low, high)


def _points(layout: _Layout, cells: list[str], name: str, key: str) -> Iterator[Totals]:
    headings = layout.headings
    noise = number(re.sub(r"(?i) ?dB$", "", cells[layout.noise]), "Eb/N0")
    noise = checks.real("Eb/N0", noise, -100, 100)
    parts = [
        f"{headings[index]}={cells[index]}" if NUMBER.fullmatch(cells[index]) else cells[index]
        for index in layout.names
        if cells[index]
    ]
    for column in layout.rates:
        if cells[column].lower() in _BLANKS:
            continue
        own = [headings[column]] * (len(layout.rates) > 1)
        label = plain_label(" ".join([*(parts or [name]), *own]))
        code = "p" + digest(key, parts, column)[:16]
        setting = Setting(label, "polar", 0, 0, 0, 0, False, "awgn", noise, code)
        ber = None
        if layout.ber is not None and cells[layout.ber].lower() not in _BLANKS:
            ber = _rate(cells[layout.ber], headings[layout.ber])
        if layout.frames is None or layout.errors is None:
            frames, errors, fer = 0, 0, _rate(cells[column], headings[column])
        else:
            frames = _count(cells[layout.frames], "frames", 1, MAX_FRAMES)
            errors = _count(cells[layout.errors], "frame errors", 0, frames)
            fer = errors / frames
        yield Totals(setting, frames, errors, 0, (fer, ber))


def _is_data(row: Row) -> bool:
    return any(NUMBER.fullmatch(cell.removesuffix("dB").strip()) for cell in row.cells)


def _sideways(rows: list[Row]) -> tuple[list[str], list[Row]] | None:
    """A table whose first column holds the headings, turned upright."""
    for index, (line, cells) in enumerate(rows):
        numeric = len(cells) > 2 and all(map(NUMBER.fullmatch, filter(None, cells[1:])))
        if numeric and cells[1] and NOISE.match(cells[0]):
            headings, *points = zip_longest(*(row.cells for row in rows[index:]), fillvalue="")
            return list(headings), [Row(line, list(point)) for point in points if any(point)]
    return None


def _rows(lines: list[Line]) -> tuple[list[str] | None, list[Row]]:
    """The headings, if there are any, and the rows of numbers below them."""
    body = [line for line in lines if re.search("[0-9]", line[1]) and not is_comment(line[1])]
    separator = separator_of(body[-20:])
    if sideways := _sideways([split(line, separator) for line in lines[-20:]]):
        return sideways
    headings: list[str] | None = None
    rows: list[Row] = []
    written, first = "", next((line for line, text in lines[:20] if NOISE.search(text)), 0)
    for line, text in lines:
        row = split((line, text.lstrip("#%/ ") if is_comment(text) else text), separator)
        if rows and any(_SUMMARY.fullmatch(cell.rstrip(":")) for cell in row.cells):
            continue
        if line >= first and _is_data(row) and not is_comment(text) and not NOISE.search(text):
            rows.append(row)
        elif sum(map(bool, row.cells)) < 2 or row.cells == headings:
            continue
        elif not rows and any(map((NOISE if headings else _HEADING).search, row.cells)):
            headings, written = row.cells, text
        elif rows and not is_comment(text) and re.search("[0-9]", text):
            rows.append(row)  # damaged, and its cells will say how
    if separator == " " and headings and rows and len(headings) != len(rows[0].cells):
        headings = re.split(r"\s{2,}", written.lstrip("#%/ "))
    return headings, rows


def from_rows(
    headings: list[str] | None, rows: list[Row], name: str, hints: Hints
) -> tuple[list[Totals], str]:
    """The points of a table, and how it was read."""
    if not rows:
        raise ValueError("the table has no row of numbers")
    if sum(len(row.cells) for row in rows) > MAX_TABLE_CELLS:
        raise ValueError(f"a table of error rates may have {MAX_TABLE_CELLS:,} cells at most")
    if headings is None:
        width = max(index + 1 for row in rows for index, cell in enumerate(row.cells) if cell)
        if width != 2 and hints.column is None:
            raise ValueError(
                f"the table has {width} columns and no headings. Head them 'Eb/N0' and 'FER', or "
                f"number the FER's with {option('column')}"
            )
        headings = [f"column {index + 1}" for index in range(width)]
        layout = _Layout(headings, 0, [column_index(headings, hints.column or 2)], [])
    else:
        layout = _layout(headings, hints)
    key = digest(name, [row.cells for row in rows])
    points: dict[Setting, Totals] = {}
    for line, cells in rows:
        with at(line):
            if any(cells[len(headings) :]):
                raise ValueError(
                    f"the row has {len(cells)} cells under {len(headings)} headings; "
                    "with decimal commas, separate the cells by semicolons"
                )
            for point in _points(layout, cells + [""] * len(headings), name, key):
                if points.setdefault(point.setting, point) != point:
                    raise ValueError(
                        f"Eb/N0 = {point.setting.noise:g} comes twice, with different rates; "
                        "tell curves apart in a column headed 'label'"
                    )
    if not points:
        raise ValueError("the table has no error rate")
    rates = ", ".join(checks.show(headings[index]) for index in layout.rates[:8])
    source = f"FER from {rates}, without intervals" if layout.frames is None else "FER from counts"
    noise = checks.show(headings[layout.noise])
    return list(points.values()), f"read as a table: Eb/N0 in dB from {noise}, {source}"


def loads(lines: Iterator[Line], name: str, hints: Hints) -> tuple[list[Totals], str]:
    """The points of a table in text, labelled ``name``, and how it was read."""
    kept = list(islice(lines, MAX_TABLE_CELLS + 1))
    if len(kept) > MAX_TABLE_CELLS or any(len(text) > 10_000 for _, text in kept):
        raise ValueError(f"a table of error rates may have {MAX_TABLE_CELLS:,} short lines at most")
    return from_rows(*_rows(kept), name, hints)
