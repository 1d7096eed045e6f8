"""Numbers as people type them. A ValueError names the forms that are allowed."""

import math
import re

from .checks import show
from .limits import MAX_POINTS

_PLAIN = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_RANGES = "a number such as 1.5, a list such as 1,2,3, FIRST:LAST in steps of 1, or FIRST:STEP:LAST"


def _tidy(text: str) -> str:
    return text.strip().lower().replace("−", "-")


def number(text: str) -> float:
    """One finite number.

    >>> [number(text) for text in ("1,5", "1/2", "25%", "1e-3", "10^-3")]
    [1.5, 0.5, 0.25, 0.001, 0.001]
    """
    plain = re.sub(r"(?<=\d)_(?=\d)", "", _tidy(text))
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", plain):
        raise ValueError(
            f"{show(text)} could be {plain.replace(',', '.')} or a thousand times that"
        )
    plain, value = plain.replace(",", "."), math.nan
    if re.fullmatch(_PLAIN, plain):
        value = float(plain)
    elif match := re.fullmatch(rf"({_PLAIN}) ?%", plain):
        value = float(match[1]) / 100
    elif (match := re.fullmatch(rf"({_PLAIN}) ?/ ?({_PLAIN})", plain)) and float(match[2]):
        value = float(match[1]) / float(match[2])
    elif match := re.fullmatch(r"(2|10)(?:\^|\*\*)(-?\d{1,2})", plain):
        value = float(int(match[1]) ** int(match[2]))
    if not math.isfinite(value):
        raise ValueError(f"{show(text)} must be a number such as 0.5, 1/2, 50% or 1e-3")
    return value


def whole_number(text: str) -> int:
    """An integer.

    >>> [whole_number(text) for text in ("1e6", "1,000,000", "10^6", "2**10")]
    [1000000, 1000000, 1000000, 1024]
    """
    plain = _tidy(text)
    if re.fullmatch(r"[-+]?\d{1,30}|[1-9]\d{0,2}([,_' ]\d{3}){1,9}", plain):
        return int(re.sub("[,_' ]", "", plain))
    try:
        if (value := number(text)).is_integer():
            return int(value)
    except ValueError:
        pass
    raise ValueError(f"{show(text)} must be a whole number such as 1024, 1e6 or 2^10")


def decibels(text: str) -> float:
    """A number, which may end in dB."""
    return number(re.sub(r"\s*db$", "", _tidy(text)))


def _range(text: str) -> list[float]:
    parts = [decibels(part) for part in text.split(":")]
    if len(parts) > 3:
        raise ValueError(f"{show(text)} must be {_RANGES}")
    first, step, last = parts if len(parts) == 3 else (parts[0], 1.0, parts[-1])
    steps = (last - first) / step if step else -1
    if len(parts) == 3 and steps < 1 - 1e-9 and 0 < last <= step - first:
        raise ValueError(
            f"{text} does not get past its first point, since a range is FIRST:STEP:LAST; "
            f"did you mean {first:g}:{last:g}:{step:g}?"
        )
    if not 0 <= steps < MAX_POINTS:
        raise ValueError(
            f"{text} must be FIRST:STEP:LAST, reaching LAST within {MAX_POINTS} points"
        )
    if len(parts) == 2 and steps != round(steps):
        raise ValueError(f"{text} does not reach {last:g} in steps of 1; write FIRST:STEP:LAST")
    return [first + index * step for index in range(math.floor(steps + 1e-9) + 1)]


def numbers(text: str, largest: float = math.inf) -> list[float]:
    """A number, a list, or a range with both its ends.

    "0,4" is one number if 4 is above the ``largest`` that makes sense, and otherwise ambiguous.

    >>> numbers("2dB"), numbers("1,2,3"), numbers("1:3"), numbers("1:0.25:1.5")
    ([2.0], [1.0, 2.0, 3.0], [1.0, 2.0, 3.0], [1.0, 1.25, 1.5])
    """
    plain = re.sub(r"\s*db\b", "", _tidy(text)).strip("[](), ")
    plain = re.sub(r"\s*([:/])\s*", r"\1", plain)
    if match := re.fullmatch(r"([-+]?\d+),(\d+)", plain):
        whole, part = match.groups()
        if int(part[:9]) <= largest and not (part[0] == "0" and len(part) > 1):
            raise ValueError(
                f"{show(text)} could be one number or two; write {whole}.{part} for one, "
                f"or '{whole} {part}' for two"
            )
        return [number(f"{whole}.{part}")]
    in_range = ":" in plain and "." not in plain and re.fullmatch(r"(-?\d+(,\d+)?:?){2,3}", plain)
    decimal_commas = ";" in plain or (in_range and re.search(r":\d+,\d+:", plain))
    items = re.split(r"[;\s]+" if decimal_commas else r"[,\s]+", plain)
    if not all(re.fullmatch(r"[-+\d.,e%/^*_:]*\d[-+\d.,e%/^*_:]*", item) for item in items):
        raise ValueError(f"{show(text)} must be {_RANGES}")
    values = [value for item in items[: MAX_POINTS + 1] for value in _range(item)]
    if len(values) > MAX_POINTS:
        raise ValueError(f"{show(text)} has more than {MAX_POINTS} points")
    return values
