"""What the columns of a table of error rates mean, and the curves that they make."""

import math
import re
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from abs_explorer._formats.result_records import Setting, Totals
from abs_explorer._formats.signatures import EBN0, ERRORS, FER, FRAMES, NOISE
from abs_explorer._formats.text import at, number, plain_label
from abs_explorer._runtime import checks
from abs_explorer._runtime.digest import digest
from abs_explorer._runtime.limits import MAX_FRAMES

from .grid import NUMBER, Row, column_index, left_out
from .hints import Hints, option
from .table import Table, filled, is_number

_BER = r"(?<![a-z])ber(?![a-z])|bit[\W_]?error[\W_]?(rat|prob)"
_NAME = r"^(label|name|curve|code|decoder|scheme|series|family|n|k|l|list.?size|crc)$"
_NEVER_A_NAME = "|".join([FER.pattern, _BER, FRAMES, ERRORS, "note|remark|comment"])
_INTERVAL = (
    r"(?<![a-z])(lo|low|lower|hi|high|upper|min|max|bound|limit|ci|conf|interval|9\d"
    r"|std|stderr|stddev|dev)(?![a-z])|[\W_]"
)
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

    Only a word can make a group of one row, and only if the rows are not one rising sweep.
    """
    rising = all(first < second for (first, _), (second, _) in pairwise(points))
    curves: dict[tuple[str, ...], dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for noise, (_, cells) in points:
        curves[tuple(cells[name] for name in names)][cells[index]].append(noise)
    groups = [group for curve in curves.values() for group in curve.items()]
    lone = [cell for cell, noises in groups if len(noises) == 1]
    blank = not all(cell for cell, _ in groups)
    if blank or len(lone) == len(groups) or any(rising or is_number(cell) for cell in lone):
        return False
    spans = (sorted((min(one), max(one)) for one in curve.values()) for curve in curves.values())
    return any(first[1] >= second[0] for curve in spans for first, second in pairwise(curve))


def _name_columns(table: Table, used: set[int], curves: list[list[tuple[float, Row]]]) -> list[int]:
    """The columns that tell curves apart, by their headings or by their cells."""
    headings, rows, _ = table
    names = [index for index in _headed(headings, _NAME) if index not in used]
    known = {*used, *names, *_headed(headings, _NEVER_A_NAME)}
    for index in sorted(set(range(len(headings))) - known):
        if any(_names_curves(index, names, points) for points in curves):
            names = sorted([*names, index])
    for index in names:
        cells = [row.cells[index] for row in rows]
        if len({above for above, cell in pairwise(cells) if above and not cell}) > 1:
            raise ValueError(f"{checks.show(headings[index])} has empty cells; fill in every row")
    return names


def _measured(source: _Source, rows: list[Row]) -> list[tuple[float, Row]]:
    """The rows that hold a rate or a count, each with its Eb/N0."""
    points, columns = [], [index for index in (source.rate, source.errors) if index is not None]
    for row in rows:
        if any(row.cells[index].lower() not in _BLANKS for index in columns):
            with at(row.line):
                noise = number(re.sub(r"(?i) ?dB$", "", row.cells[source.noise]), "Eb/N0")
                points.append((checks.real("Eb/N0", noise, -100, 100), row))
    return points


def _curve(
    source: _Source, table: Table, points: list[tuple[float, Row]], setting: Setting
) -> list[Totals]:
    """One curve's points. A second curve shows in a repeated Eb/N0, or a new start after a gap."""
    found, lines = dict[float, Totals](), {row.line for row in table.rows}
    first = highest = points[0][0]
    for noise, row in points:
        with at(row.line):
            point = _point(source, table.headings, row.cells, replace(setting, noise=noise))
            again = first < highest > noise and row.line - 1 not in lines
            if found.get(noise, point) != point or (again and noise not in found):
                how = "comes twice, with different rates" if noise in found else "starts again"
                raise ValueError(
                    f"Eb/N0 = {noise:g} {how}, which may begin a second curve; tell curves apart "
                    "in a column headed 'label'"
                )
            found[noise], highest = point, max(highest, noise)
    return list(found.values())


def read(table: Table, name: str, hints: Hints) -> tuple[list[Totals], str]:
    """The points of a table, labelled ``name`` unless it has labels, and how it was read."""
    key, table = digest(name, [row.cells for row in table.rows]), filled(table, hints)
    headings, rows, _ = table
    points = {source: _measured(source, rows) for source in _sources(headings, rows, hints)}
    sources = [source for source in points if points[source]]
    if not sources:
        raise ValueError("the table has no error rate")
    used = {index for source in sources for index in source if index is not None}
    if scaled := used.intersection(_headed(headings, _SCALED)):
        raise ValueError(
            f"the heading {checks.show(headings[min(scaled)])} states a scale; give Eb/N0 in dB, "
            "and rates as fractions or percentages"
        )
    names = _name_columns(table, used, list(points.values()))
    totals = []
    for source in sources:
        column, curves = source.rate or source.errors or 0, defaultdict(list)
        for noise, row in points[source]:
            named = [(headings[index], row.cells[index]) for index in names if row.cells[index]]
            parts = tuple(f"{h}={cell}" if NUMBER.fullmatch(cell) else cell for h, cell in named)
            curves[parts].append((noise, row))
        for parts, own in curves.items():
            label = " ".join([*(parts or [name]), *[headings[column]] * (len(points) > 1)])
            code = "p" + digest(key, list(parts), column)[:16]
            setting = Setting(plain_label(label), "polar", 0, 0, 0, 0, False, "awgn", 0, code)
            totals += _curve(source, table, own, setting)
    rated = {row.line for source in sources for _, row in points[source]}
    empty = left_out("line", sorted({row.line for row in rows} - rated))
    return totals, _note(headings, sources, names) + empty + table.note


def _note(headings: list[str], sources: list[_Source], names: list[int]) -> str:
    def shown(columns: list[int]) -> str:
        return ", ".join(checks.show(headings[index]) for index in dict.fromkeys(columns[:8]))

    rates = [source.rate or 0 for source in sources if source.frames is None]
    note = f"read as a table: Eb/N0 in dB from {shown([source.noise for source in sources])}, "
    note += f"FER from {shown(rates)}, without intervals" if rates else "FER from counts"
    note += f"; a curve for each {shown(names)}" * bool(names)
    used = {*names, *(index for source in sources for index in source)}
    return note + left_out("column", [h or i + 1 for i, h in enumerate(headings) if i not in used])
