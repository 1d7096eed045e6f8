"""The numeric arrays in NumPy's ``.npy`` and ``.npz`` files and MATLAB's ``.mat`` files.

Nothing is unpickled, and every size is checked before memory is allocated. That is why level 5 of
the MAT format is read here: scipy trusts the sizes and type codes that a file states.
"""

import io
import math
import struct
import tokenize
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime.limits import MAX_FILE_BYTES, MAX_FILE_NUMBERS

Arrays = dict[str, NDArray[Any]]

_NPY, _ZIP, _MAT = b"\x93NUMPY", b"PK\x03\x04", b"MATLAB "
_MAT_TYPES = {1: "b", 2: "B", 3: "h", 4: "H", 5: "i", 6: "I", 7: "f", 9: "d", 12: "q", 13: "Q"}
_MATRIX, _COMPRESSED, _STRUCT, _NUMERIC, _COMPLEX = 14, 15, 2, range(6, 16), 0x800
_MOST_ARRAYS = 1000


def is_binary(data: bytes) -> bool:
    """Whether ``read_arrays`` is the reader for these bytes."""
    if data.startswith(_ZIP):
        return data[30 : 30 + int.from_bytes(data[26:28], "little")].endswith(b".npy")
    return data.startswith(_NPY) or (data.startswith(_MAT) and b"MAT-file" in data[:30])


def _array(data: Any, dtype: np.dtype[Any], shape: tuple[int, ...], fortran: bool) -> NDArray[Any]:
    count = math.prod(shape)
    if min(shape, default=0) < 0 or count > MAX_FILE_NUMBERS:
        raise ValueError(
            f"an array has shape {shape}; at most {MAX_FILE_NUMBERS:,} numbers are read"
        )
    if len(data) < count * dtype.itemsize:
        raise ValueError(f"an array of shape {shape} lacks its end; the file may be truncated")
    return np.frombuffer(data, dtype, count).reshape(shape, order="F" if fortran else "C")


def _npy(data: bytes) -> NDArray[Any]:
    file, npy = io.BytesIO(data), np.lib.format
    try:
        old = npy.read_magic(file) == (1, 0)
        shape, fortran, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(
            file
        )
    except (ValueError, TypeError, SyntaxError, RecursionError, tokenize.TokenError):
        raise ValueError("the .npy header is damaged or truncated") from None
    if dtype.hasobject:
        raise ValueError(
            "the array holds Python objects, which are never unpickled; "
            "save numbers, as with np.save(path, np.array(values, int))"
        )
    if dtype.kind not in "biuf":
        raise ValueError(f"the array must hold real numbers, not {dtype}")
    return _array(memoryview(data)[file.tell() :], dtype, shape, fortran)


def _npz(data: bytes) -> Arrays:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            if len(members) > _MOST_ARRAYS or sum(m.file_size for m in members) > MAX_FILE_BYTES:
                raise ValueError(f"the archive unpacks to more than {MAX_FILE_BYTES:,} bytes")
            return {
                one.filename.removesuffix(".npy"): _npy(archive.open(one).read(one.file_size))
                for one in members
            }
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError):
        raise ValueError("the .npz archive is damaged or truncated") from None


class _MatReader:
    """Walks the tagged elements of a level 5 MAT-file."""

    def __init__(self, order: str) -> None:
        self._order, self._bytes_left, self._elements_left = order, MAX_FILE_BYTES, 100_000

    def _elements(self, data: memoryview) -> Iterator[tuple[int, memoryview]]:
        start = 0
        while start < len(data):
            self._elements_left -= 1
            if self._elements_left < 0:
                raise ValueError("the .mat file has too many variables; save the one that you need")
            kind, size = struct.unpack_from(self._order + "II", data, start)
            if kind >> 16:  # up to four bytes share their tag's eight
                yield kind & 0xFFFF, data[start + 4 : start + 8][: kind >> 16]
                start += 8
                continue
            if start + 8 + size > len(data):
                raise EOFError
            yield kind, data[start + 8 : start + 8 + size]
            start += 8 + size + (0 if kind == _COMPRESSED else -size % 8)

    def _inflate(self, data: memoryview) -> memoryview:
        plain = zlib.decompressobj().decompress(data, self._bytes_left + 1)
        self._bytes_left -= len(plain)
        if self._bytes_left < 0:
            raise ValueError(f"the .mat file unpacks to more than {MAX_FILE_BYTES:,} bytes")
        return memoryview(plain)

    def variables(self, data: memoryview, packed: bool = False) -> Arrays:
        """The real arrays among some elements."""
        found: Arrays = {}
        for kind, body in self._elements(data):
            if kind == _COMPRESSED and not packed:
                found |= self.variables(self._inflate(body), True)
            elif kind == _MATRIX:
                found |= self._matrix(body, "")
        return found

    def _matrix(self, data: memoryview, path: str) -> Arrays:
        parts = list(self._elements(data))
        if len(parts) < 4:
            return {}
        (_, flags), (_, sizes), (_, own), (kind, body), *rest = parts
        (bits,) = struct.unpack_from(self._order + "I", flags)
        name = path or bytes(own[:63]).decode("latin-1")
        if bits & 0xFF not in (_STRUCT, *_NUMERIC) or bits & _COMPLEX or not name:
            return {}
        shape = struct.unpack(f"{self._order}{min(len(sizes) // 4, 32)}i", sizes)
        if bits & 0xFF != _STRUCT:
            return {name: _array(body, np.dtype(self._order + _MAT_TYPES[kind]), shape, True)}
        found: Arrays = {}
        (width,) = struct.unpack(self._order + "i", body)
        if math.prod(shape) == 1 and name.count(".") < 4:
            for index, (_, value) in enumerate(rest[1:]):
                field = bytes(rest[0][1][index * width :][: min(width, 63)]).partition(b"\0")[0]
                found |= self._matrix(value, f"{name}.{field.decode('latin-1')}")
        return found


def _mat(data: bytes) -> Arrays:
    if data.startswith(b"MATLAB 7.3"):
        raise ValueError("a .mat file of version 7.3 is HDF5; save it again with save(..., '-v7')")
    try:
        return _MatReader({b"IM": "<", b"MI": ">"}[data[126:128]]).variables(memoryview(data)[128:])
    except (KeyError, EOFError, struct.error, zlib.error):
        raise ValueError("the .mat file is damaged or truncated") from None


def read_arrays(data: bytes) -> Arrays:
    """Every array of real numbers, by its name."""
    if data.startswith(_NPY):
        return {"array": _npy(data)}
    return _npz(data) if data.startswith(_ZIP) else _mat(data)
