"""A results file that runs append to, and that survives crashes and other writers."""

import os
from collections.abc import Iterable

from abs_explorer._formats import results_csv
from abs_explorer._formats.result_records import Entry
from abs_explorer._formats.results_csv import HEADER, read_table
from abs_explorer._formats.text import (
    PathLike,
    at,
    read_bytes,
    with_retries,
    write_atomically,
)

from .ledger import Ledger, entries_of
from .shared_file import SharedFile


def _append(descriptor: int, data: bytes) -> None:
    while data:
        data = data[os.write(descriptor, data) :]
    os.fsync(descriptor)


class ResultsFile(SharedFile[Entry], Ledger):
    """A ledger kept in a CSV file.

    Every write holds a lock on the file and first reads what other writers have added, so no frame
    is written twice.
    """

    def __init__(self, path: PathLike) -> None:
        Ledger.__init__(self)
        SharedFile.__init__(self, path)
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
        Ledger.record(self, table.entries)
        self._seen = self._stamp()

    def write(self, rows: Iterable[Entry]) -> None:
        """Append the frames that the file lacks. If that fails, the file is left as it was."""
        unique = entries_of(Ledger(rows).points())
        if not unique:
            return
        with self._lock, self._file_lock:
            self._catch_up()
            new = [
                (setting, seed, part)
                for setting, seed, batch in unique
                for part in self._tally(setting, seed).missing(batch)
            ]
            data = results_csv.dumps(new)
            with with_retries(lambda: self._path.open("ab", buffering=0)) as file:
                size = file.tell()
                self._check_size(size + len(data))
                try:
                    _append(file.fileno(), data)
                except OSError as error:
                    file.truncate(size)
                    raise OSError(error.errno, error.strerror, str(self._path)) from None
            Ledger.record(self, new)
            self._seen = self._stamp()
