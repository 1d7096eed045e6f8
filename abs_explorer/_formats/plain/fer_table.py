"""What the columns of a table of error rates mean, and the curves that they make."""

import math
import re
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from abs_explorer._formats.result_records import Setting, Totals
from abs_explorer._formats.signatures import EBN0, ERRORS, FER, FRAMES, NOISE
from abs_explorer._formats.text import at, number, plain_label
from abs_explorer._runtime import checks
from abs_explorer._runtime.digest import digest
from abs_explorer._runtime.limits import MAX_FRAMES, MAX_TABLE_CELLS

from .grid import NUMBER, Row, column_index, left_out
from .hints import Hints, option
from .table import Table, is_number

_BER = r"(?<![a-z])ber(?![a-z])|bit[\W_]?error[\W_]?(rat|prob)"
_NAME = r"^(label|name|curve|code|decoder|scheme|series|family|n|k|l|list.?size|crc)$"
_INTERVAL = r"(?<![a-z])(lo|low|lower|hi|high|upper|min|max|ci|std|bound|9\d)(?![a-z])|[\W_]"
_SCALED = r"[x×*·] ?1(0\^|e-?\d)|‰|\bppm\b|(?<!max.)\blog(10| ?\()|\(linear\)"
_BLANKS = ("", "-", "–", "—", "nan", "na", "n/a", "#n/a", "null", "none")


class _Source(NamedTuple):
    """The columns that give the points of one curve, or of several one below the other."""

    noise: int
    rate: int | None
    frames: int | None = None
    errors: int | None = None
    ber: int | None = None


def _headed(headings: list[str], pattern: str) -> list[int]:
    return [index for index, heading in enumerate(headings) if re.search(pattern, heading, re.I)]


def _noise_columns(headings: list[str], hints: Hints) -> list[int]:
    any_noise, designs = _headed(headings, NOISE.pattern), _headed(headings, "design")
    noises = _headed(headings, EBN0.pattern) or any_noise * (hints.read_as == "fer-table")
    if any_noise and not noises:
        raise ValueError(
            f"the noise is headed {checks.show(headings[any_noise[0]])}, which need not be Eb/N0. "
            f"If it is, head it 'Eb/N0' or give {option('read_as', 'fer-table')}"
        )
    return [index for index in noises if index not in designs] or noises or [0]


def _rate_columns(headings: list[str], rows: list[Row]) -> list[int]:
    """Those headed FER, but for another one's interval; or else all that have no other role."""
    rates = _headed(headings, FER.pattern)
    if not rates and not (_headed(headings, FRAMES) and _headed(headings, ERRORS)):
        known = _headed(headings, "|".join([NOISE.pattern, FRAMES, ERRORS, _BER, _NAME, "^$"]))
        others = (index for index in range(1, len(headings)) if index not in known)
        return [i for i in others if any(re.match(r"\W*\d", row.cells[i]) for row in rows)]
    words = {index: re.sub(r"[\W_]", "", headings[index].lower()) for index in rates}
    stems = {index: re.sub(_INTERVAL, "", headings[index].lower()) for index in rates}
    return [i for i in rates if stems[i] == words[i] or stems[i] not in words.values()]


def _sources(headings: list[str], rows: list[Row], hints: Hints) -> list[_Source]:
    """Each column of Eb/N0 serves the columns up to the next one."""
    noises = _noise_columns(headings, hints)
    rates = [column_index(headings, hints.column)] if hints.column else []
    rates = rates or [index for index in _rate_columns(headings, rows) if index not in noises]
    sources = []
    for noise, (start, stop) in zip(noises, pairwise([0, *noises[1:], len(headings)]), strict=True):
        part = [""] * start + headings[start:stop]
        own, frames = [index for index in rates if start <= index < stop], _headed(part, FRAMES)
        errors = [index for index in _headed(part, ERRORS) if index not in frames]
        errors = [i for i in errors if i in _headed(part, "fe|frame|block")] or errors
        counts = (*frames, *errors) if len(frames) == len(errors) == 1 else (None, None)
        if len(own) > 1:
            sources += [_Source(noise, rate) for rate in own]
        elif own or (not rates and None not in counts):
            rate = next((index for index in own if index not in counts), None)
            sources.append(_Source(noise, rate, *counts, *_headed(part, _BER)[:1]))
        elif not hints.column:
            raise ValueError(
                f"no column is headed FER or BLER, or frames and frame errors, after "
                f"{checks.show(headings[noise])}; each Eb/N0 must stand before its own rates"
            )
    return sources


def _rate(cell: str, heading: str) -> float:
    plain = re.sub(r" ?[x×*·] ?10\^?[{(]?([-−]\d+)[})]?$", r"e\1", cell.strip("$"))
    percent = plain.endswith("%") or re.search(r"(?<![\d ]) ?%|(?i:per ?cent)", heading)
    rate = number(plain.removesuffix("%").strip(), "a rate") / (100 if percent else 1)
    return checks.real(f"a rate under {checks.show(heading)}", rate, 0, 1)


def _count(cell: str, what: str, low: int, high: int) -> int:
    grouped = re.fullmatch(r"[0-9]{1,3}([,.'’ ][0-9]{3})+", cell)
    return checks.count(what, number(re.sub(r"\D", "", cell) if grouped else cell, what), low, high)


def _noise(cell: str) -> float:
    return checks.real("Eb/N0", number(re.sub(r"(?i) ?dB$", "", cell), "Eb/N0"), -100, 100)


def _point(source: _Source, headings: list[str], cells: list[str], setting: Setting) -> Totals:
    fer, ber = (
        None if index is None or cells[index].lower() in _BLANKS
        else _rate(cells[index], headings[index])
        for index in (source.rate, source.ber)
    )  # fmt: skip
    if source.frames is None or source.errors is None:
        return Totals(setting, 0, 0, 0, (fer or 0.0, ber))
    frames = _count(cells[source.frames], "frames", 1, MAX_FRAMES)
    errors = _count(cells[source.errors], "frame errors", 0, frames)
    rounded = (round(errors / frames, digits) for digits in range(20))
    if fer is not None and not any(math.isclose(one, fer, rel_tol=0.05) for one in rounded):
        raise ValueError(
            f"{checks.show(headings[source.errors])} over {checks.show(headings[source.frames])} "
            f"is {errors / frames:.3g}, but the rate is given as {fer:g}; delete the column that "
            "is not about frame errors"
        )
    return Totals(setting, frames, errors, 0, (errors / frames, ber))


def _names_curves(index: int, names: list[int], points: list[tuple[float, Row]]) -> bool:
    """Whether a column parts a curve's rows into groups that share some stretch of Eb/N0.

    A number must come twice to make a group, or any column of measurements would do so.
    """
    curves: dict[tuple[str, ...], dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for noise, (_, cells) in points:
        curves[tuple(cells[name] for name in names)][cells[index]].append(noise)
    groups = [group for curve in curves.values() for group in curve.items()]
    if len(groups) == len(points) or any(
        not cell or (is_number(cell) and len(noises) < 2) for cell, noises in groups
    ):
        return False
    spans = (sorted((min(one), max(one)) for one in curve.values()) for curve in curves.values())
    return any(first[1] >= second[0] for curve in spans for first, second in pairwise(curve))


def _check_one_curve(points: list[tuple[float, Row]], lines: set[int]) -> None:
    """Refuse a curve that starts again after a gap, as a second table below the first does."""
    for (first, _), (second, above), (third, row) in zip(points, points[1:], points[2:]):  # noqa: B905
        if first < second > third and above.line < row.line and row.line - 1 not in lines:
            raise ValueError(
                f"line {row.line}: Eb/N0 starts again, which may begin a second curve; tell curves "
                "apart in a column headed 'label', or sort the rows of one curve"
            )


def _checked(table: Table, hints: Hints) -> tuple[list[str], list[Row]]:
    """The headings, made up if there are none, and rows with a cell under each."""
    headings, rows, _ = table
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
    return headings, [
        Row(line, cells + [""] * (len(headings) - len(cells))) for line, cells in rows
    ]


def read(table: Table, name: str, hints: Hints) -> tuple[list[Totals], str]:
    """The points of a table, labelled ``name`` unless it has labels, and how it was read."""
    headings, rows = _checked(table, hints)
    sources = _sources(headings, rows, hints)
    used = {index for source in sources for index in source if index is not None}
    if scaled := used.intersection(_headed(headings, _SCALED)):
        raise ValueError(
            f"the heading {checks.show(headings[min(scaled)])} states a scale; give Eb/N0 in dB, "
            "and rates as fractions or percentages"
        )
    names = [index for index in _headed(headings, _NAME) if index not in used]
    measured = _headed(headings, f"{FER.pattern}|{_BER}|{FRAMES}|{ERRORS}|note|remark|comment")
    key, lines = digest(name, [row.cells for row in table.rows]), {row.line for row in rows}
    found: dict[Setting, Totals] = {}
    for source in sources:
        column = (source.errors or 0) if source.rate is None else source.rate
        points = []
        for row in rows:
            if any(row.cells[i].lower() not in _BLANKS for i in (column, source.errors or column)):
                with at(row.line):
                    points.append((_noise(row.cells[source.noise]), row))
        for index in sorted(set(range(len(headings))) - used - {*names, *measured}):
            names = sorted([*names, index]) if _names_curves(index, names, points) else names
        curves = defaultdict(list)
        for noise, row in points:
            cells = ((headings[index], row.cells[index]) for index in names)
            parts = [f"{h}={cell}" if NUMBER.fullmatch(cell) else cell for h, cell in cells if cell]
            label = " ".join([*(parts or [name]), *[headings[column]] * (len(sources) > 1)])
            code = "p" + digest(key, parts, column)[:16]
            setting = Setting(plain_label(label), "polar", 0, 0, 0, 0, False, "awgn", noise, code)
            curves[code].append((noise, row))
            with at(row.line):
                point = _point(source, headings, row.cells, setting)
                if found.setdefault(setting, point) != point:
                    raise ValueError(
                        f"Eb/N0 = {noise:g} comes twice, with different rates; "
                        "tell curves apart in a column headed 'label'"
                    )
        for curve in curves.values():
            _check_one_curve(curve, lines)
    if not found:
        raise ValueError("the table has no error rate")
    return list(found.values()), _note(headings, rows, sources, names) + table.note


def _note(headings: list[str], rows: list[Row], sources: list[_Source], names: list[int]) -> str:
    def shown(columns: list[int | None]) -> str:
        return ", ".join(
            checks.show(headings[i]) for i in dict.fromkeys(columns[:8]) if i is not None
        )

    rates = [source.rate for source in sources if source.frames is None]
    note = f"read as a table: Eb/N0 in dB from {shown([source.noise for source in sources])}, "
    note += f"FER from {shown(rates)}, without intervals" if rates else "FER from counts"
    note += f"; a curve for each {shown([*names])}" * bool(names)
    used = {*names, *(index for source in sources for index in source)}
    unused = [i for i in range(len(headings)) if i not in used and any(r.cells[i] for r in rows)]
    return note + left_out("column", [headings[index] or index + 1 for index in unused])
