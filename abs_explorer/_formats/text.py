"""The one place where bytes become text, and where files are replaced."""

import codecs
import os
import re
import secrets
import shutil
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from abs_explorer._runtime import checks
from abs_explorer._runtime.errors import reason
from abs_explorer._runtime.limits import MAX_FILE_BYTES, MAX_FILE_LINES, MAX_LABEL

from .signatures import HEAD, results_kind, without_colours

PathLike = str | os.PathLike[str]
Line = tuple[int, str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_T = TypeVar("_T")
_RETRY_SECONDS = (0.01, 0.05, 0.15, 0.3)
_LINE_END = re.compile(r"\r{0,2}\n|\r")  # Windows doubles the \r of text that has one already


def as_path(path: PathLike) -> Path:
    """Return ``path``, which must name a file."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a file name, not {checks.show(path)}")
    return Path(path).expanduser()


def read_bytes(path: Path) -> bytes:
    """The contents of a file of acceptable size."""
    with path.open("rb") as file:
        size = os.fstat(file.fileno()).st_size
        chunks, read = [], 0
        while size <= MAX_FILE_BYTES and (chunk := file.read(max(size - read, 2**20))):
            chunks.append(chunk)
            read += len(chunk)
            size = max(size, read)  # a pipe does not tell its size
    if size > MAX_FILE_BYTES:
        raise ValueError(f"the file has {size:,} bytes; at most {MAX_FILE_BYTES:,} are read")
    return b"".join(chunks)


def _encoding(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and data[:2].count(0) == 1:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return encoding


def decode(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32 with any line ending -> text whose lines end in a newline."""
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError as error:
        before = error.object[: error.start].decode(error.encoding, "replace")
        line = len(_LINE_END.findall(before)) + 1
        raise ValueError(
            f"line {line}: byte {error.object[error.start]:#x} is not Unicode text. If this is a "
            "text file, save it as UTF-8 (in a spreadsheet: 'CSV UTF-8')"
        ) from None
    return (_LINE_END.sub("\n", text) if "\r" in text else text).lstrip("\ufeff").rstrip("\x1a")


def lines_of(text: str) -> Iterator[Line]:
    """The lines that are not blank, stripped, with their numbers."""
    line, start = 1, 0
    for index, match in enumerate(re.finditer(r"\S.*", text)):
        if index == MAX_FILE_LINES:
            raise ValueError(f"the file has more than {MAX_FILE_LINES:,} lines")
        line, start = line + text.count("\n", start, match.start()), match.end()
        yield line, match[0].rstrip()


def all_lines(text: str) -> list[Line]:
    """The same as a list. A text of too many lines is refused before any is kept."""
    if text.count("\n") >= MAX_FILE_LINES:
        deque(lines_of(text), maxlen=0)
    return list(lines_of(text))


def plain_label(text: str) -> str:
    """A label from a file, without the characters that would upset a terminal or an SVG."""
    plain = without_colours(text[: 2 * MAX_LABEL])[:MAX_LABEL]
    return re.sub("[\x00-\x1f\x7f-\x9f\ufffe\uffff]", " ", plain).strip()


@contextmanager
def at(place: object) -> Iterator[None]:
    """Put a file name, or a line number, in front of any complaint about the contents."""
    try:
        yield
    except (ValueError, TypeError) as error:
        where = f"line {place}" if isinstance(place, int) else place
        raise ValueError(f"{where}: {reason(error)}") from None


def whole(token: str, what: str) -> int:
    """A whole number that is not negative."""
    if not re.fullmatch(r"[0-9]{1,18}", token):
        raise ValueError(f"{what} must be a whole number, not {checks.show(token)}")
    return int(token)


def number(token: str, what: str) -> float:
    """A finite number, with a decimal point or a decimal comma."""
    plain = token.replace(",", ".").replace("−", "-")
    if not re.fullmatch(
        r"[-+]?([0-9]{1,30}\.?[0-9]*|\.[0-9]+)([eE](-[0-9]{1,3}|\+?0?[0-9]{1,2}))?", plain
    ):
        raise ValueError(f"{what} must be a number, not {checks.show(token)}")
    return float(plain) + 0.0


def check_writable(path: Path) -> None:
    """Find out before a long computation, not after it, that its result has nowhere to go."""
    if path.is_dir() or not os.access(path.resolve().parent, os.W_OK):
        raise OSError(
            f"cannot write {path}: it must be a file in a folder that exists and is writable"
        )


def _results_in(data: bytes) -> str | None:
    """The kind of results that a file starts with, even if ``load`` would find it damaged."""
    head = data[: 4 * HEAD]
    if head.startswith((b"\x89PNG", b"%PDF")):
        return None
    if head.startswith((b"\x93NUMPY", b"MATLAB", b"PK\x03\x04")):  # .npz and .xlsx are zipped
        return "arrays or sheets that may be results"
    return results_kind(_LINE_END.sub("\n", head.decode(_encoding(head), "replace")))


def check_replaceable(path: Path, data: bytes = b"") -> None:
    """Refuse to put ``data`` in the place of results, unless it is results of the same kind."""
    if not path.is_file():
        return
    with path.open("rb") as file:
        kind = _results_in(file.read(4 * HEAD))
    if kind is not None and kind != _results_in(data):
        raise ValueError(
            f"{path} holds {kind}, which this would replace; choose another name, or delete it"
        )


def with_retries(action: Callable[[], _T]) -> _T:
    """Try again after a ``PermissionError``: on Windows, any reader of a file causes one."""
    for pause in _RETRY_SECONDS:
        with suppress(PermissionError):
            return action()
        time.sleep(pause)
    return action()


def write_atomically(path: Path, data: bytes) -> None:
    """Replace the file so that a crash or a full disk leaves either the old one or the new one.

    Results are never replaced by anything else.
    """
    check_replaceable(path, data)
    if path.exists() and not path.is_file():  # a pipe or a device must not be replaced
        path.write_bytes(data)
        return
    target = path.resolve()
    temporary = target.with_name(f".{secrets.token_hex(6)}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.is_file():
            shutil.copymode(target, temporary)
        with_retries(lambda: temporary.replace(target))
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def create_file(path: Path, content: bytes) -> bool:
    """Write a new file, unless its name is taken."""
    if path.is_symlink() or path.exists():
        return False
    try:
        file = path.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content)
    except BaseException:
        path.unlink()  # half a file would be kept for ever as the user's own
        raise
    return True
