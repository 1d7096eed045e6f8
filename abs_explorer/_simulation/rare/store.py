"""Where estimates are kept and resumed from: in memory, or in a file of their own."""

from collections.abc import Iterable

from abs_explorer._formats import estimates_csv
from abs_explorer._formats.estimate_records import EstimateRecord
from abs_explorer._formats.result_records import Setting
from abs_explorer._formats.text import (
    PathLike,
    at,
    decode,
    read_bytes,
    write_atomically,
)
from abs_explorer._simulation.shared_file import SharedFile

from .point import longest


class Store:
    """The runs of each setting and seed."""

    def __init__(self, records: Iterable[EstimateRecord] = ()) -> None:
        self._records = longest(records)

    def find(self, setting: Setting, seed: int) -> EstimateRecord | None:
        """The runs that are known, and sound enough to go on from."""
        found = self._records.get((setting, seed))
        return found if found and found.is_sound else None

    def record(self, records: Iterable[EstimateRecord]) -> None:
        """Keep the runs that are new."""
        self._records = longest([*self._records.values(), *records])


class EstimatesFile(SharedFile[EstimateRecord], Store):
    """A store in a CSV file. Each write takes a lock, reads what others wrote, and is atomic."""

    def __init__(self, path: PathLike) -> None:
        SharedFile.__init__(self, path)
        Store.__init__(self, self._read())

    def _read(self) -> list[EstimateRecord]:
        with at(str(self._path)):
            text = decode(read_bytes(self._path)) if self._path.exists() else ""
            return estimates_csv.loads(text, rewriting=True) if text.strip() else []

    def write(self, rows: Iterable[EstimateRecord]) -> None:
        """Write the runs that the file lacks."""
        with self._file_lock:
            stored = longest(self._read())
            self._records = longest([*stored.values(), *rows])
            if self._records != stored:
                data = estimates_csv.dumps(self._records.values())
                self._check_size(len(data))
                write_atomically(self._path, data)
