"""Other tools' curves against Eb/N0, as we write them again. docs/formats.md lists the columns.

Unlike a plain table, such a file keeps each curve's size, channel and identity.
"""

import csv
import io
import re
from collections.abc import Iterable

from abs_explorer._runtime import checks
from abs_explorer._runtime.limits import MAX_FRAMES, MAX_N

from .result_records import OTHER_CHANNEL, Setting, Totals
from .results_csv import setting_cells, split_row, whole_cell
from .text import at, number, plain_label, whole

VERSION = 1
COLUMNS = (
    *("version", "curve", "label", "n", "k", "list_size", "channel", "ebn0_db"),
    *("frames", "frame_errors", "bit_errors", "fer", "ber"),
)
_CHANNELS = ("awgn", "rayleigh", OTHER_CHANNEL)


def begins(text: str) -> bool:
    """Whether the text starts with this format's header."""
    return text[:1000].partition("\n")[0].replace('"', "") == ",".join(COLUMNS)


def _cells(point: Totals) -> dict[str, object]:
    fer, ber = point.stated or (None, None)
    return (
        setting_cells(point.setting)
        | point._asdict()
        | {"version": VERSION, "curve": point.setting.code, "ebn0_db": point.setting.noise}
        | {"fer": fer, "ber": ber}
    )


def dumps(points: Iterable[Totals]) -> bytes:
    """A whole file."""
    text = io.StringIO()
    text.write("\ufeff" + ",".join(COLUMNS) + "\n")
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([cells[name] for name in COLUMNS] for cells in map(_cells, points))
    return text.getvalue().encode()


def _setting(cells: dict[str, str]) -> Setting:
    if not re.fullmatch("[abd-z][0-9a-f]{16}", cells["curve"]):  # "c" begins a code of ours
        raise ValueError(f"curve cannot be {checks.show(cells['curve'])}")
    n = checks.integer("n", whole_cell(cells, "n"), 0, MAX_N)
    return Setting(
        plain_label(cells["label"].removeprefix("'")),
        "polar",
        n,
        checks.integer("k", whole_cell(cells, "k"), min(n, 1), n),
        0,
        whole_cell(cells, "list_size"),
        False,
        checks.choice("channel", cells["channel"], _CHANNELS),
        checks.real("ebn0_db", number(cells["ebn0_db"], "ebn0_db"), -200, 200),
        cells["curve"],
    )


def _point(cells: dict[str, str]) -> Totals:
    if whole_cell(cells, "version") != VERSION:
        raise ValueError(
            f"the row has format version {cells['version']}, and this release reads version "
            f"{VERSION}; upgrade abs-explorer"
        )
    fer, ber = (
        checks.real(name, number(cells[name], name), 0, 1) if cells[name] else None
        for name in ("fer", "ber")
    )
    frames = checks.integer("frames", whole_cell(cells, "frames"), int(fer is None), MAX_FRAMES)
    errors = checks.integer("frame_errors", whole_cell(cells, "frame_errors"), 0, frames)
    setting, bit_errors = _setting(cells), whole(cells["bit_errors"], "bit_errors")
    setting.make_channel()
    return Totals(setting, frames, errors, bit_errors, None if fer is None else (fer, ber))


def loads(text: str) -> list[Totals]:
    """Read a file as we write it."""
    if not begins(text):
        raise ValueError(f"the header must be {','.join(COLUMNS)}")
    points: dict[Setting, Totals] = {}
    for line, written in enumerate(text.split("\n")[1:], 2):
        with at(line):
            if not any(row := split_row(written, ",")):
                continue
            if len(row) != len(COLUMNS):
                raise ValueError(f"the row has {len(row)} cells, not {len(COLUMNS)}")
            point = _point(dict(zip(COLUMNS, row, strict=True)))
            if points.setdefault(point.setting, point) != point:
                raise ValueError("an earlier row has this curve and Eb/N0, with other rates")
    return list(points.values())
