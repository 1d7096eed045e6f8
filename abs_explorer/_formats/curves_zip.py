"""Curves of every kind in one file: a ZIP archive with a CSV file for each kind."""

import io
import zipfile
import zlib
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from abs_explorer._runtime import checks

from . import estimates_csv, other_curves_csv, results_csv
from .estimate_records import EstimateRecord
from .result_records import Entry, Totals
from .text import at, decode

MAX_UNPACKED_BYTES = 2**25
"""About three million failed frames. A small upload must not fill a shared server's memory."""


class Curves(NamedTuple):
    """What an archive holds."""

    counts: Sequence[Entry] = ()
    estimates: Sequence[EstimateRecord] = ()
    others: Sequence[Totals] = ()


class _Member(NamedTuple):
    dumps: Callable[[Any], bytes]
    loads: Callable[[bytes], Sequence[Any]]


_MEMBERS = {  # in the order of the fields of Curves
    "results.csv": _Member(
        lambda entries: results_csv.HEADER + results_csv.dumps(entries),
        lambda data: results_csv.read_table(data).entries,
    ),
    "estimates.csv": _Member(estimates_csv.dumps, lambda data: estimates_csv.loads(decode(data))),
    "other_curves.csv": _Member(
        other_curves_csv.dumps, lambda data: other_curves_csv.loads(decode(data))
    ),
}


def begins(data: bytes) -> bool:
    """Whether these are the bytes of a ZIP archive whose first file is one of ours."""
    name = data[30 : 30 + int.from_bytes(data[26:28], "little")]
    return data.startswith(b"PK\x03\x04") and name.decode("latin-1") in _MEMBERS


def members(curves: Curves) -> dict[str, bytes]:
    """The name and content of the CSV file of each kind that has rows."""
    kinds = zip(_MEMBERS.items(), curves, strict=True)
    return {name: member.dumps(rows) for (name, member), rows in kinds if rows}


def dumps(curves: Curves) -> bytes:
    """A whole archive."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members(curves).items():
            archive.writestr(name, content)
    return data.getvalue()


def _unpack(data: bytes) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            files, names = archive.infolist(), archive.namelist()
            for index, name in enumerate(names):
                if name not in _MEMBERS or name in names[:index]:
                    raise ValueError(
                        f"the archive holds a file of your own, {checks.show(name)}; "
                        "unpack it, and open its files one by one"
                    )
            if sum(file.file_size for file in files) > MAX_UNPACKED_BYTES:
                raise ValueError(
                    f"the archive unpacks to more than {MAX_UNPACKED_BYTES:,} bytes; "
                    "unpack it, and open its files one by one"
                )
            return {file.filename: archive.open(file).read(file.file_size) for file in files}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError):
        raise ValueError("the archive is damaged or truncated") from None


def loads(data: bytes) -> Curves:
    """Read an archive."""
    files, kinds = _unpack(data), []
    for name, member in _MEMBERS.items():
        with at(name):
            kinds.append(member.loads(files[name]) if name in files else ())
    return Curves(*kinds)
