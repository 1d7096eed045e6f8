"""Argument checks. Each error names the argument, the value and what is allowed."""

import math
import numbers
import re
import reprlib
import sys
import warnings
from collections.abc import Collection, Iterable
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .limits import MAX_BATCH_VALUES, MAX_FILE_NUMBERS, MAX_MATRIX_N, MAX_N, MAX_POINTS

show = reprlib.repr


def warn(message: str) -> None:
    """Warn of a probable mistake, at the line of the user's own code that made the call."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("abs_explorer."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def integer(name: str, value: Any, low: int, high: int) -> int:
    """Return ``value`` as an int from ``low`` to ``high``."""
    if isinstance(value, np.floating) and float(value).is_integer():
        value = int(value)  # a row of a DataFrame turns its integers into floats
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be an integer from {low} to {high}, not {show(value)}")
    if not low <= int(value) <= high:
        raise ValueError(f"{name} must be from {low} to {high}, not {show(int(value))}")
    return int(value)


def count(name: str, value: Any, low: int, high: int) -> int:
    """Like ``integer``, but also takes a whole float such as ``1e6``."""
    whole = isinstance(value, float) and value.is_integer()
    return integer(name, int(value) if whole else value, low, high)


def real(name: str, value: Any, low: float, high: float) -> float:
    """Return ``value`` as a float from ``low`` to ``high``."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number from {low:g} to {high:g}, not {show(value)}")
    number: Any = value
    if not low <= number <= high:
        raise ValueError(f"{name} must be from {low:g} to {high:g}, not {show(value)}")
    return float(value) + 0.0  # turns -0.0 into 0.0


def flag(name: str, value: Any) -> bool:
    """Return ``value`` as a bool, refusing stand-ins such as the text "false"."""
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, not {show(value)}")
    return bool(value)


def choice(name: str, value: Any, allowed: Collection[str]) -> str:
    """Return ``value``, which must be one of the names in ``allowed``."""
    if isinstance(value, str) and value in allowed:
        return value
    error = ValueError if isinstance(value, str) else TypeError
    raise error(f"{name} must be one of {', '.join(map(repr, allowed))}, not {show(value)}")


def code_length(value: Any, high: int = MAX_N, name: str = "n", any_length: bool = False) -> int:
    """Return ``value`` as a power of two from 2 to ``high``.

    ``any_length`` says that it is a design's, from which a code of any length can be taken.
    """
    n = integer(name, value, 2, high)
    if n & (n - 1):
        below = 1 << (n.bit_length() - 1)
        advice = f"; to send {n} bits, take a code with length={n} (--length at the shell)"
        raise ValueError(
            f"{name} must be a power of two, such as {below} or {2 * below}, not {n}"
            + advice * (any_length and below <= MAX_MATRIX_N)
        )
    return n


def _from_pandas(name: str, values: Any, objects: NDArray[Any]) -> NDArray[Any]:
    """Nullable and mixed columns reach numpy as objects, even if all are numbers."""
    if np.asarray(values.isna()).any():
        raise ValueError(f"{name} has missing entries; give them a value with .fillna()")
    numeric = all(isinstance(value, numbers.Real | np.bool_) for value in objects.flat)
    return np.array(objects.tolist()) if numeric else objects


def numeric_array(name: str, values: Any, most: int = MAX_FILE_NUMBERS) -> NDArray[Any]:
    """Return ``values`` as a rectangular array of bools or real numbers.

    No array is made of more than ``most`` values. One that exists already may be of any size.
    """
    if not hasattr(values, "shape") and (size := math.prod(_shape(values))) > most:
        raise ValueError(f"{name} must hold at most {most:,} values, not {size:,}")
    if getattr(values, "mask", None) is not None and np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries; give them a value with .filled()")
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} must be rectangular, but its rows differ in length") from None
    if array.dtype.kind == "O" and hasattr(values, "to_numpy"):
        array = _from_pandas(name, values, array)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold real numbers, not {show(values)}")
    return array


def _length(values: list[Any] | tuple[Any, ...] | range) -> int:
    """``len``, which overflows for a vast range."""
    return values.index(values[-1]) + 1 if isinstance(values, range) and values else len(values)


def _shape(values: Any) -> tuple[int, ...]:
    """The shape that nested lists would have as an array, without making one."""
    shape: tuple[int, ...] = ()
    while isinstance(values, list | tuple | range) and values and len(shape) < 64:
        shape, values = (*shape, _length(values)), values[0]
    return shape + getattr(values, "shape", ())


def _check_batch(name: str, shape: tuple[int, ...], total: int) -> None:
    if total > MAX_BATCH_VALUES:
        raise ValueError(
            f"{name} has shape {shape}, but one call takes at most {MAX_BATCH_VALUES:,} "
            "code bits; split the batch"
        )


def _frames(name: str, values: ArrayLike, length: int | None, n: int | None) -> NDArray[Any]:
    shape = _shape(values)
    _check_batch(name, shape, math.prod(shape))
    array = numeric_array(name, values, MAX_BATCH_VALUES)
    if length is not None and array.shape == (0,):
        array = array.reshape(0, length)
    if array.ndim == 0 or length not in (None, array.shape[-1]):
        raise ValueError(f"{name} must have shape (..., {length or 'n'}), not {array.shape}")
    _check_batch(name, array.shape, math.prod(array.shape[:-1]) * (n or array.shape[-1]))
    return array


def _first(wrong: NDArray[np.bool_]) -> tuple[int, ...]:
    return tuple(int(index) for index in np.unravel_index(wrong.argmax(), wrong.shape))


def _digits(name: str, text: str) -> NDArray[np.uint8]:
    _check_batch(name, (len(text),), len(text))
    digits = re.sub(r"^0b|[\s,_]", "", text)
    if not digits or digits.strip("01"):
        raise ValueError(f"{name} as text must hold only 0 and 1, like '1011', not {show(text)}")
    return np.frombuffer(digits.encode(), np.uint8) - ord("0")


def _spelt_bits(name: str, values: Any) -> Any:
    """``values``, with a frame that is written like "1011" turned into numbers."""
    if isinstance(values, str):
        return _digits(name, values)
    listed = isinstance(values, list | tuple) or getattr(values, "ndim", None) == 1
    if not (listed and len(values) and all(isinstance(value, str) for value in values)):
        return values
    _check_batch(name, (len(values),), sum(map(len, values)))
    frames = [_digits(name, text) for text in values]
    return np.concatenate(frames) if all(len(frame) == 1 for frame in frames) else frames


def bits(
    name: str, values: ArrayLike, length: int | None = None, n: int | None = None
) -> NDArray[np.uint8]:
    """Return frames of 0 and 1, shape ``(..., length)``, that will each become ``n`` code bits."""
    array = _frames(name, _spelt_bits(name, values), length, n)
    wrong = (array != 0) & (array != 1)
    if wrong.any():
        at = _first(wrong)
        raise ValueError(f"{name} must hold only 0 and 1, but {name}{list(at)} is {array[at]}")
    return np.ascontiguousarray(array, dtype=np.uint8)


def llrs(values: ArrayLike, n: int) -> NDArray[np.floating]:
    """Return frames of log-likelihood ratios, shape ``(..., n)``, as float32 or float64."""
    array = _frames("llrs", values, n, n)
    if array.dtype.kind in "bu":
        raise TypeError(
            f"llrs must be log-likelihood ratios, but {array.dtype} values cannot be negative; "
            "for hard decisions pass 1 - 2.0 * bits"
        )
    least = array.min() if array.size else 1
    if least == 0 and array.max() == 1 and np.isin(array, (0, 1)).all():
        warn(
            "llrs holds only 0 and 1, which look like bits; as LLRs they mean 'erased' and "
            "'probably 0'. For hard decisions pass 1 - 2.0 * bits"
        )
    if np.isnan(least):
        raise ValueError(f"llrs{list(_first(np.isnan(array)))} is NaN; use 0 for an erasure")
    return np.ascontiguousarray(array, dtype=np.float32 if array.itemsize <= 4 else np.float64)


def several(values: Any) -> Any:
    """``values``, ready to be iterated over: a table of one row or column gives its cells."""
    shape = getattr(values, "shape", None)
    if shape is not None and len(shape) == 2 and 1 in shape:
        return np.asarray(values).ravel()
    return values.item() if shape == () else values


def positions(name: str, values: Any, n: int) -> NDArray[np.int64]:
    """Return distinct 0-based positions below ``n``, in the order given."""
    if isinstance(values, set | frozenset):
        values = list(values)
    if isinstance(values, range | list | tuple) and (size := _length(values)) > n:
        raise ValueError(f"{name} has {size} entries, but there are only {n} positions")
    array = numeric_array(name, values)
    if hasattr(values, "columns") and array.shape[1:] == (1,):
        array = array[:, 0]
    if array.ndim != 1 or array.size > n:
        raise ValueError(f"{name} must be a flat list of at most {n} positions, not {array.shape}")
    if array.dtype.kind == "b" or (array.size == n > 2 and np.isin(array, (0, 1)).all()):
        raise ValueError(f"{name} looks like a 0/1 mask; pass positions: np.flatnonzero(mask)")
    wrong = (array < 0) | (array >= n) | (array != np.floor(array))
    if wrong.any():
        hint = "; they look 1-based, so subtract 1" if array.max() == n and array.min() > 0 else ""
        raise ValueError(
            f"{name} must hold whole positions from 0 to {n - 1}, not {array[wrong][0]}{hint}"
        )
    result = array.astype(np.int64)
    repeated = np.flatnonzero(np.bincount(result, minlength=1) > 1)
    if repeated.size:
        raise ValueError(f"{name} must not repeat a position, but {repeated[0]} is repeated")
    return result


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    """Make ``array`` read-only and return it."""
    array.flags.writeable = False
    return array


def points(name: str, values: Any) -> list[Any]:
    """Return one value, or some, as a list."""
    values = several(values)
    single = isinstance(values, str) or not isinstance(values, Iterable)
    found = [values] if single else list(islice(values, MAX_POINTS + 1))
    if len(found) > MAX_POINTS:
        raise ValueError(f"{name} must hold at most {MAX_POINTS} points")
    return found


def callback(name: str, value: Any) -> None:
    """Check that ``value`` is a function or None."""
    if value is not None and not callable(value):
        raise TypeError(f"{name} must be a function or None, not {show(value)}")
