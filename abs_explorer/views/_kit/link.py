"""A control's value as text in a link, and back. A link may hold anything, so all is checked."""

import math
import reprlib
from typing import Any
from urllib.parse import parse_qsl

MAX_QUERY = 8000
MAX_TEXT = 2000


def parse_query(query: str) -> dict[str, str]:
    """The parameters of a query string."""
    if len(query) > MAX_QUERY:
        raise ValueError(f"it has {len(query):,} characters, and the limit is {MAX_QUERY:,}")
    return dict(parse_qsl(query, keep_blank_values=True))


def to_text(value: Any) -> str:
    """The text for a value in a link."""
    if isinstance(value, bool):
        return str(int(value))
    if isinstance(value, tuple):
        return ",".join(map(to_text, value))
    if isinstance(value, float):
        return f"{value:z.12g}"
    return str(value)


def from_text(key: str, text: str, control: Any) -> Any:
    """The value that ``text`` stands for, if ``control`` allows it."""
    if hasattr(control, "options"):
        options = {to_text(value): value for _, value in control.options}
        if isinstance(control.value, tuple) and hasattr(control, "rows"):  # a multiple choice
            parts = dict.fromkeys(filter(None, text.split(",")))
            return tuple(_option(key, part, options) for part in parts)
        return _option(key, text, options)
    if isinstance(control.value, bool):
        return _option(key, text, {"0": False, "1": True})
    if isinstance(control.value, str):
        if len(text) > MAX_TEXT:
            raise ValueError(f"{key} must have at most {MAX_TEXT} characters, not {len(text)}")
        return text
    return _number(key, text, control)


def _option(key: str, text: str, options: dict[str, Any]) -> Any:
    for spelling in (text, text.replace(" ", "+")):  # a typed "abs+" arrives as "abs "
        if spelling in options:
            return options[spelling]
    raise ValueError(f"{key} must be one of {', '.join(options)}, not {reprlib.repr(text)}")


def _number(key: str, text: str, control: Any) -> float:
    whole = isinstance(control.value, int)
    try:
        value = int(text) if whole else float(text)
    except ValueError:
        value = math.nan
    if not control.min <= value <= control.max:
        raise ValueError(
            f"{key} must be a {'whole ' * whole}number from {to_text(control.min)} to "
            f"{to_text(control.max)}, not {reprlib.repr(text)}"
        )
    return value
