"""Saving a design or a code in a format chosen by name."""

from typing import Any

from abs_explorer._runtime import checks

from . import aff3ct, authors, native
from .records import CodeRecord, DesignRecord
from .text import PathLike, as_path, write_atomically

WRITERS: dict[str, Any] = {
    "json": native.dumps,
    "authors": authors.dumps,
    "aff3ct": aff3ct.dumps_order,
}


def save(record: DesignRecord | CodeRecord, path: PathLike, format: str) -> None:
    """Write a design or a code in one of the ``WRITERS`` formats."""
    text = WRITERS[checks.choice("format", format, WRITERS)](record)
    write_atomically(as_path(path), text.encode())
