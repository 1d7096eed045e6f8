"""Where estimates are kept and resumed from: in memory, or in a file of their own."""

from collections.abc import Iterable

from abs_explorer._formats import estimates_csv
from abs_explorer._formats.estimate_records import EstimateRecord
from abs_explorer._formats.result_records import Setting
from abs_explorer._formats.text import (
    PathLike,
    as_path,
    at,
    check_writable,
    decode,
    read_bytes,
    write_atomically,
)
from abs_explorer._runtime.host import file_lock

from .point import longest


class Store:
    """The runs of each setting and seed."""

    def __init__(self, records: Iterable[EstimateRecord] = ()) -> None:
        self._records = longest(records)

    def find(self, setting: Setting, seed: int) -> EstimateRecord | None:
        """The runs that are known."""
        return self._records.get((setting, seed))

    def record(self, records: Iterable[EstimateRecord]) -> None:
        """Keep the runs that are new."""
        self._records = longest([*self._records.values(), *records])


class EstimatesFile(Store):
    """A store in a CSV file. Each write takes a lock, reads what others wrote, and is atomic."""

    def __init__(self, path: PathLike) -> None:
        self._path = as_path(path)
        check_writable(self._path)
        super().__init__(self._read())

    def _read(self) -> list[EstimateRecord]:
        with at(str(self._path)):
            text = decode(read_bytes(self._path)) if self._path.exists() else ""
            return estimates_csv.loads(text, rewriting=True) if text.strip() else []

    def record(self, records: Iterable[EstimateRecord]) -> None:
        """Write the runs that the file lacks."""
        with file_lock(f"{self._path.resolve()}.lock"):
            stored = longest(self._read())
            self._records = longest([*stored.values(), *records])
            if self._records != stored:
                write_atomically(self._path, estimates_csv.dumps(self._records.values()))
