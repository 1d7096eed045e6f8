"""Saving a design or a code in a format chosen by name."""

from typing import Any

from abs_explorer._runtime import checks

from . import native
from .foreign import aff3ct, authors
from .records import CodeRecord, DesignRecord
from .text import PathLike, as_path, write_atomically

WRITERS: dict[str, Any] = {
    "json": native.dumps,
    "authors": authors.dumps,
    "aff3ct": aff3ct.dumps_order,
}
ENDINGS = {".json": "json", ".pc": "aff3ct"} | {
    f".{name}": name for name in ("csv", "npy", "npz", "mat", "png", "svg", "pdf", "xlsx")
}
"""The formats that a file's ending names, whether or not a design can be saved in them."""


def save(record: DesignRecord | CodeRecord, path: PathLike, format: str) -> None:
    """Write a design or a code in one of the ``WRITERS`` formats."""
    text = WRITERS[checks.choice("format", format, WRITERS)](record)
    file = as_path(path)
    write_atomically(file, text.encode())
    if (named := ENDINGS.get(file.suffix.lower(), format)) != format:
        advice = f"; a design takes format={named!r}" if named in WRITERS else ""
        checks.warn(f"{file} is written in the format {format!r}, despite its ending{advice}")
