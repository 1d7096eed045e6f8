"""The rows of a results CSV. docs/formats.md lists the columns.

No cell can be mistaken by a spreadsheet for a formula, a date or a number that it is not, and the
last cell is a checksum that exposes a torn row or lost digits.
"""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from abs_explorer._runtime import checks
from abs_explorer._runtime.digest import digest
from abs_explorer._runtime.limits import MAX_FRAMES, MAX_N, MAX_SEED
from abs_explorer._theory.structure import FAMILIES

from .result_records import Batch, Entry, Failure, Setting
from .signatures import ESTIMATES, results_kind
from .text import at, decode, number, plain_label, whole

VERSION = 2
"""Of rows from the ``int16`` decoder, whose name ends their ``task``. All others keep version 1."""
COLUMNS = (
    *("version", "label", "family", "n", "k", "crc", "list_size", "adaptive", "channel", "noise"),
    *("seed", "first_frame", "frames", "frame_errors", "bit_errors", "undetected_errors"),
    *("ml_errors", "seconds", "code", "task", "failures", "check"),
)
HEADER = ("\ufeff" + ",".join(COLUMNS) + "\n").encode()  # the mark tells spreadsheets it is UTF-8

_FREE_COLUMNS = ("label", "seconds", "check")
_FAILURES_PER_ROW = 1000  # a spreadsheet cell holds 32,767 characters
_FORMULA_STARTS = ("=", "+", "-", "@", "'")
_FAILURE = re.compile(r"f([0-9]{1,15})b([0-9]{1,9})([um]?)")


class Table(NamedTuple):
    """What a file holds."""

    entries: list[Entry]
    torn: bool
    """The last line was cut short by a crash, and is left out."""
    extra: list[str]
    """Columns that are not ours."""


def setting_cells(setting: Setting) -> dict[str, object]:
    """The cells that say what was measured."""
    return vars(setting) | {
        "label": "'" * setting.label.startswith(_FORMULA_STARTS) + setting.label,
        "adaptive": int(setting.adaptive),
        "task": setting.task,
    }


def _cells(setting: Setting, seed: int, batch: Batch) -> dict[str, object]:
    failures = batch.failures
    cells = setting_cells(setting) | {
        "version": 1 if setting.decoder == "fast" else VERSION,
        "seed": seed,
        "first_frame": batch.first,
        "frames": batch.stop - batch.first,
        "frame_errors": len(failures),
        "bit_errors": sum(failure.bit_errors for failure in failures),
        "undetected_errors": sum(failure.undetected for failure in failures),
        "ml_errors": sum(failure.ml for failure in failures),
        "seconds": round(batch.seconds, 4),
        "failures": " ".join(
            f"f{one.frame}b{one.bit_errors}{'m' if one.ml else 'u' * one.undetected}"
            for one in failures
        ),
    }
    checked = (cells[name] for name in COLUMNS if name not in _FREE_COLUMNS)
    return cells | {"check": "x" + digest(*checked)[:8]}


def join_row(cells: dict[str, object], columns: Iterable[str]) -> str:
    """One line, with its end."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(cells[name] for name in columns)
    return text.getvalue()


def checked_row(
    cells: dict[str, object], columns: Sequence[str], read: Callable[[dict[str, str]], object]
) -> str:
    """The line for ``cells``, once ``read`` has taken it. One bad row would spoil a whole file."""
    line = join_row(cells, columns)
    with at(f"{checks.show(cells['label'])} was not saved, since it could not be read back"):
        if re.search("[\r\n]", line[:-1]):
            raise ValueError("its label must be one line")
        read(dict(zip(columns, split_row(line, ","), strict=True)))
    return line


def dumps(entries: Iterable[Entry]) -> bytes:
    """The rows for some entries, without the header."""
    return "".join(
        checked_row(_cells(setting, seed, piece), COLUMNS, _entry)
        for setting, seed, batch in entries
        for piece in batch.pieces(_FAILURES_PER_ROW)
    ).encode()


def whole_cell(cells: dict[str, str], name: str) -> int:
    """A whole number, which a spreadsheet may have grouped (1,024) or rewritten (1.0, 1E+06)."""
    cell = cells[name]
    if re.fullmatch(r"[0-9]{1,3}([,.'’ \xa0\u202f][0-9]{3})+", cell):
        return whole(re.sub(r"[^0-9]", "", cell), name)
    return checks.count(name, number(cell, name), 0, MAX_FRAMES)


def _failures(cell: str, seed: int) -> tuple[Failure, ...]:
    matches = [_FAILURE.fullmatch(token) for token in cell.split()]
    if not all(matches):
        raise ValueError(f"failures must look like 'f12b3 f80b1u', not {checks.show(cell)}")
    return tuple(
        Failure(seed, int(match[1]), int(match[2]), match[3] != "", match[3] == "m")
        for match in matches
        if match
    )


def read_setting(cells: dict[str, str]) -> Setting:
    """What a row measures."""
    n, k, crc, list_size, adaptive = (
        whole_cell(cells, name) for name in ("n", "k", "crc", "list_size", "adaptive")
    )
    label = plain_label(cells["label"].removeprefix("'"))
    # At most 10 digits were written; other programs may add rounding noise in the 17th.
    noise = float(f"{number(cells['noise'], 'noise'):.13g}")
    family = checks.choice("family", cells["family"], FAMILIES)
    decoder = checks.choice(
        "decoder", cells.get("task", "").partition("-")[2] or "fast", ("fast", "int16")
    )
    decoding = list_size, bool(adaptive)
    return Setting(
        label, family, n, k, crc, *decoding, cells["channel"], noise, cells["code"], decoder
    )


def _entry(cells: dict[str, str]) -> Entry:
    if whole_cell(cells, "version") not in (1, VERSION):
        raise ValueError(
            f"the row has format version {cells['version']}, and this release reads up to "
            f"version {VERSION}; upgrade abs-explorer"
        )
    seed, first, frames = (whole_cell(cells, name) for name in ("seed", "first_frame", "frames"))
    setting = read_setting(cells)
    seconds = checks.real("seconds", number(cells["seconds"], "seconds"), 0, 1e15)
    batch = Batch(first, first + frames, seconds, _failures(cells["failures"], seed))
    expected = _cells(setting, seed, batch)
    totals = "frame_errors", "bit_errors", "undetected_errors", "ml_errors"
    if any(cells[name] != expected[name] for name in ("task", "check")) or any(
        whole_cell(cells, name) != expected[name] for name in totals
    ):
        rounded = [f"{name}={cell}" for name, cell in cells.items() if re.search(r"\dE[-+]", cell)]
        suspects = ", ".join(rounded) or f"perhaps noise={cells['noise']}"
        raise ValueError(
            "the row does not match its checksum: it was edited, or a spreadsheet has rounded a "
            f"number and lost precision ({suspects}). Use the original file, or delete the row"
        )
    _check_ranges(setting, seed, batch)
    return setting, seed, batch


def check_setting(setting: Setting) -> None:
    """A row that another program wrote can match its checksum and still make no sense."""
    for name, pattern in (
        ("channel", "awgn|rayleigh|bec|bsc|table-[0-9a-f]{12}"),
        ("code", "c[0-9a-f]{16}"),
    ):
        if not re.fullmatch(pattern, getattr(setting, name)):
            raise ValueError(f"{name} cannot be {checks.show(getattr(setting, name))}")
    checks.integer("k", setting.k, 1, checks.integer("n", setting.n, 2, MAX_N))
    setting.make_channel()


def _check_ranges(setting: Setting, seed: int, batch: Batch) -> None:
    check_setting(setting)
    checks.integer("seed", seed, 0, MAX_SEED)
    checks.integer("frames", batch.stop - batch.first, 1, MAX_FRAMES - batch.first)
    frames = [batch.first - 1, *(failure.frame for failure in batch.failures), batch.stop]
    if any(earlier >= later for earlier, later in pairwise(frames)):
        raise ValueError("failures must name frames of this row, in ascending order")


def split_row(line: str, delimiter: str) -> list[str]:
    """The stripped cells of one line."""
    try:
        row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error as error:
        raise ValueError(str(error)) from None
    return [cell.strip() for cell in row]


def _names(line: str, delimiter: str) -> list[str]:
    return [name.lower().replace(" ", "_") for name in split_row(line, delimiter)]


def find_header(lines: list[str]) -> tuple[int, str] | None:
    """The index of the header line and its delimiter, if this is a results file at all."""
    for index, line in enumerate(lines[:20]):
        if re.search("first.frame", line[:1000], re.IGNORECASE):
            return index, max(",;\t|", key=line.count)
    return None


def loads(text: str) -> Table:
    """Read a file as we write it, or as a spreadsheet saves it again."""
    lines = text.split("\n")
    header = find_header(lines)
    if header is None and results_kind(text) == ESTIMATES:
        raise ValueError("this file holds estimates, which are kept apart from counts")
    if header is None:
        raise ValueError("this is not an abs-explorer results file: its header row is missing")
    start, delimiter = header
    with at(start + 1):
        names = _names(lines[start], delimiter)
        for name in COLUMNS:
            if names.count(name) != 1:
                raise ValueError(
                    f"the column {name!r} is {'repeated' if name in names else 'missing'}"
                )
    extra = [name for name in names if name and name not in COLUMNS]
    entries: list[Entry] = []
    for index in range(start + 1, len(lines)):
        with at(index + 1):
            row = split_row(lines[index].lstrip("\ufeff"), delimiter)
            cells = dict(zip(names, row, strict=False))
            if not any(row) or cells.get("first_frame", "").lower() == "first_frame":
                continue  # blank, or the header of a second file pasted below the first
            if set(COLUMNS) - set(cells) or len(cells["check"]) < 9:
                if index == len(lines) - 1:
                    return Table(entries, True, extra)
                if len(row) < len(names):
                    raise ValueError(
                        f"the row is incomplete: it has {len(row)} of {len(names)} cells"
                    )
                raise ValueError("the row has no checksum; delete rows of your own, such as totals")
            entries.append(_entry(cells))
    return Table(entries, False, extra)


def read_table(data: bytes) -> Table:
    """Read a file's bytes, even if a crash cut its last row in the middle of a character."""
    if HEADER.startswith(data):
        return Table([], data != HEADER, [])
    if data.startswith(HEADER):
        body, newline, tail = data.rpartition(b"\n")
        data = body + newline + tail.decode(errors="replace").encode()
    return loads(decode(data))
