"""The rows of an estimates CSV. docs/formats.md lists the columns.

Estimates have a file of their own, so that nothing can add them to counts. The runs are the data;
``log_fer`` is their mean for the reader's convenience.
"""

import math
import re
from collections.abc import Iterable

from abs_explorer._runtime import checks
from abs_explorer._runtime.digest import digest
from abs_explorer._runtime.limits import MAX_N, MAX_RUNS, MAX_SEED

from .estimate_records import FAILED_LISTING, EstimateRecord, RunValue
from .results_csv import (
    check_setting,
    checked_row,
    read_setting,
    setting_cells,
    split_row,
    whole_cell,
)
from .text import at

VERSION = 1
COLUMNS = (
    *("version", "kind", "label", "family", "n", "k", "crc", "list_size", "channel", "noise"),
    *("seed", "log_fer", "listed_weight", "code", "task", "runs", "check"),
)
_FREE_COLUMNS = ("label", "log_fer", "check")
_RATE = r"([0-9]\.[0-9]{3}e[-+][0-9]{2,3})"
_RUN = re.compile(f"r{_RATE}f{_RATE}")


def _cells(record: EstimateRecord) -> dict[str, object]:
    mean = sum(run.fer for run in record.runs) / len(record.runs)
    cells = setting_cells(record.setting) | {
        "version": VERSION,
        "kind": "estimate",
        "seed": record.seed,
        "log_fer": round(math.log10(mean), 3) if mean > 0 else "",
        "listed_weight": record.listed_weight,
        "runs": " ".join(f"r{run.fer:.3e}f{run.floor:.3e}" for run in record.runs),
    }
    checked = (cells[name] for name in COLUMNS if name not in _FREE_COLUMNS)
    return cells | {"check": "x" + digest(*checked)[:8]}


def dumps(records: Iterable[EstimateRecord]) -> bytes:
    """A whole file."""
    rows = (checked_row(_cells(record), COLUMNS, _record) for record in records)
    return ("\ufeff" + ",".join(COLUMNS) + "\n" + "".join(rows)).encode()


def _listed_weight(cells: dict[str, str]) -> int:
    if re.fullmatch("[-−]1([.,]0+)?", cells["listed_weight"]):
        return FAILED_LISTING
    return checks.integer("listed_weight", whole_cell(cells, "listed_weight"), 0, MAX_N)


def _record(cells: dict[str, str]) -> EstimateRecord:
    if whole_cell(cells, "version") != VERSION:
        raise ValueError(
            f"the row has format version {cells['version']}, and this release reads version "
            f"{VERSION}; upgrade abs-explorer"
        )
    matches = [_RUN.fullmatch(token) for token in cells["runs"].split()]
    if not all(matches) or not 1 <= len(matches) <= MAX_RUNS:
        raise ValueError(
            f"runs must look like 'r1.250e-07f0.000e+00', not {checks.show(cells['runs'])}"
        )
    record = EstimateRecord(
        read_setting(cells | {"adaptive": "0"}),
        checks.integer("seed", whole_cell(cells, "seed"), 0, MAX_SEED),
        _listed_weight(cells),
        tuple(RunValue(float(match[1]), float(match[2])) for match in matches if match),
    )
    if cells["check"] != _cells(record)["check"]:
        raise ValueError(
            "the row does not match its checksum: it was edited, or a spreadsheet has rounded a "
            "number. Use the original file, or delete the row"
        )
    check_setting(record.setting)
    return record


def loads(text: str, rewriting: bool = False) -> list[EstimateRecord]:
    """Read a file as we write it, or as a spreadsheet saves it again.

    ``rewriting`` refuses a file of which something would be lost by writing it again.
    """
    lines = text.split("\n")
    start = next((i for i, line in enumerate(lines[:20]) if re.search("(?i)log.fer", line)), None)
    if start is None:
        raise ValueError(
            "this is not a file of estimates; they are kept apart from counts, so name another file"
        )
    delimiter = max(",;\t|", key=lines[start].count)
    with at(start + 1):
        names = [name.lower().replace(" ", "_") for name in split_row(lines[start], delimiter)]
        for name in COLUMNS:
            if names.count(name) != 1:
                raise ValueError(
                    f"the column {name!r} is {'repeated' if name in names else 'missing'}"
                )
        if rewriting and (extra := [name for name in names if name and name not in COLUMNS]):
            raise ValueError(
                f"it has a column of your own, {extra[0]!r}, which adding to it would lose"
            )
    records = []
    for number, line in enumerate(lines[start + 1 :], start + 2):
        with at(number):
            row = split_row(line.lstrip("\ufeff"), delimiter)
            cells = dict(zip(names, row, strict=False))
            if not any(row) or cells.get("kind", "").lower() == "kind":
                continue  # blank, or the header of a second file pasted below the first
            if set(COLUMNS) - set(cells):
                raise ValueError(f"the row is incomplete: it has {len(row)} of {len(names)} cells")
            records.append(_record(cells))
    return records
