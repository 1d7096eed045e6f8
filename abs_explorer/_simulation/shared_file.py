"""A file of results that other runs write to as well, and that a spreadsheet may hold open."""

from collections.abc import Iterable
from typing import Generic, Self, TypeVar

from abs_explorer._formats.text import PathLike, as_path, check_writable
from abs_explorer._runtime import checks
from abs_explorer._runtime.host import file_lock
from abs_explorer._runtime.limits import MAX_FILE_BYTES

Row = TypeVar("Row")


class SharedFile(Generic[Row]):
    """What the files of counts and of estimates have in common. A run holds one in a ``with``.

    On Windows no file can be changed while Excel has it open. The run then goes on, and its rows
    wait for the next save. Those that still wait at the end go into a file beside this one.
    """

    def __init__(self, path: PathLike) -> None:
        self._path = as_path(path)
        check_writable(self._path)
        self._file_lock = file_lock(f"{self._path.resolve()}.lock")
        self._waiting: list[Row] = []
        self._warned = False

    def write(self, rows: Iterable[Row]) -> None:
        """Add what the file lacks of ``rows``. If that fails, the file is left as it was."""
        raise NotImplementedError

    def _check_size(self, size: int) -> None:
        if size > MAX_FILE_BYTES:
            raise ValueError(
                f"{self._path} would grow beyond the {MAX_FILE_BYTES:,} bytes that can be read "
                "back, so nothing more was added; go on in a new file, with another seed"
            )

    def _write_waiting(self) -> bool:
        try:
            self.write(self._waiting)
        except PermissionError:
            return False
        self._waiting = []
        return True

    def record(self, rows: Iterable[Row]) -> None:
        """Write ``rows`` now, or else once the file is free again."""
        self._waiting += rows
        if not self._write_waiting() and not self._warned:
            self._warned = True
            checks.warn(
                f"{self._path} cannot be written just now; is it open in another program? "
                "The run goes on, and tries again at each save"
            )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._waiting and not self._write_waiting():
            spare = self._path.with_stem(f"{self._path.stem}-unsaved")
            type(self)(spare).write(self._waiting)
            self._waiting = []
            checks.warn(
                f"{self._path} could not be written, so the new results are in {spare}. "
                f"To merge them: abs-explorer info {spare} -o {self._path}"
            )
