"""A results file that runs append to, and that survives crashes and other writers."""

import os
from collections.abc import Iterable

from abs_explorer._formats import results_csv
from abs_explorer._formats.result_records import Entry
from abs_explorer._formats.results_csv import HEADER, read_table
from abs_explorer._formats.text import (
    PathLike,
    as_path,
    at,
    check_writable,
    read_bytes,
    write_atomically,
)
from abs_explorer._runtime.host import file_lock

from .ledger import Ledger, entries_of


def _append(descriptor: int, data: bytes) -> None:
    while data:
        data = data[os.write(descriptor, data) :]
    os.fsync(descriptor)


class ResultsFile(Ledger):
    """A ledger kept in a CSV file.

    Every write holds a lock on the file and first reads what other writers have added, so no frame
    is written twice.
    """

    def __init__(self, path: PathLike) -> None:
        super().__init__()
        self._path = as_path(path)
        check_writable(self._path)
        self._file_lock = file_lock(f"{self._path.resolve()}.lock")
        self._seen: tuple[int, ...] = ()
        with self._file_lock:
            self._catch_up()

    def _stamp(self) -> tuple[int, ...]:
        status = self._path.stat()
        return status.st_ino, status.st_size, status.st_mtime_ns

    def _catch_up(self) -> None:
        """Read the file if it has changed, and leave it in a form that rows can be appended to."""
        exists = self._path.exists()
        if exists and self._stamp() == self._seen:
            return
        with at(str(self._path)):
            data = read_bytes(self._path) if exists else b""
            table = read_table(data)
            if table.extra:
                raise ValueError(
                    f"it has a column of your own, {table.extra[0]!r}, which appending would lose; "
                    "merge it into a new file and use that"
                )
        if not data.startswith(HEADER) or not data.endswith(b"\n"):
            write_atomically(self._path, HEADER + results_csv.dumps(table.entries))
        self._tallies.clear()
        super().record(table.entries)
        self._seen = self._stamp()

    def record(self, entries: Iterable[Entry]) -> None:
        """Append the frames that the file lacks. If that fails, the file is left as it was."""
        unique = entries_of(Ledger(entries).points())
        if not unique:
            return
        with self._lock, self._file_lock:
            self._catch_up()
            new = [
                (setting, seed, part)
                for setting, seed, batch in unique
                for part in self._tally(setting, seed).missing(batch)
            ]
            with self._path.open("ab", buffering=0) as file:
                size = file.tell()
                try:
                    _append(file.fileno(), results_csv.dumps(new))
                except OSError as error:
                    file.truncate(size)
                    raise OSError(error.errno, error.strerror, str(self._path)) from None
            super().record(new)
            self._seen = self._stamp()
