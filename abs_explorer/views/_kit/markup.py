"""Small pieces of HTML. Arguments are HTML: pass anything a user wrote through ``escape``."""

import math
from collections.abc import Collection, Iterable
from html import escape
from itertools import combinations

from .theme import Style, colour

__all__ = ["escape", "legend", "number", "paragraphs", "positions", "stats", "swatch", "table"]

ROUNDING = 1e-15
"""Probabilities that differ by no more than this are equal but for rounding."""

_DASHES = {"solid": "none", "dashed": "7 4", "dotted": "2 3", "dash_dotted": "8 3 2 3"}
_MARKERS = {
    "circle": "M9 7a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    "square": "M9 3h8v8h-8z",
    "triangle-up": "M13 2l5 9h-10z",
    "triangle-down": "M13 12l5-9h-10z",
    "diamond": "M13 1l4 6l-4 6l-4-6z",
    "cross": "M12 2h2v4h4v2h-4v4h-2v-4h-4v-2h4z",
}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LOWERED = str.maketrans("-0123456789", "₋₀₁₂₃₄₅₆₇₈₉")


def sup(value: int) -> str:
    """A raised number, as plain text."""
    return str(value).translate(_RAISED)


def sub(value: int) -> str:
    """A lowered number, as plain text."""
    return str(value).translate(_LOWERED)


def scientific(value: float, digits: int = 1) -> str:
    """A number with ``digits`` decimals, times a power of ten.

    >>> scientific(-3.2e-7), scientific(8.97e28, 2)
    ('−3.2×10⁻⁷', '8.97×10²⁸')
    """
    mantissa, exponent = f"{value:.{digits}e}".split("e")
    return f"{mantissa}×10{sup(int(exponent))}".replace("-", "−")


def number(value: float, digits: int = 4) -> str:
    """A number with ``digits`` decimals, or with a power of ten where those would hide it.

    >>> number(0.25), number(-3.2e-7), number(0)
    ('0.2500', '−3.2×10⁻⁷', '0')
    """
    return numbers(value, digits=digits)[0]


def numbers(*values: float, digits: int = 4) -> list[str]:
    """The same for numbers to be compared or subtracted: each difference keeps two digits.

    >>> numbers(0.020206, 0.0202), numbers(3.2e-7, 3.197e-7), numbers(0.3, 0.1 + 0.2)
    (['0.0202060', '0.0202000'], ['3.2000×10⁻⁷', '3.1970×10⁻⁷'], ['0.3000', '0.3000'])
    """
    gaps = [abs(a - b) for a, b in combinations(values, 2) if abs(a - b) > ROUNDING]
    decimals = 1 - _exponent(min(gaps)) if gaps else 0

    def write(value: float) -> str:
        if value == 0:
            return "0"
        if abs(value) < 10.0 ** (1 - digits):
            return scientific(value, max(1, decimals + _exponent(value)))
        return f"{value:.{max(digits, decimals)}f}".replace("-", "−")

    return list(map(write, values))


def _exponent(value: float) -> int:
    return math.floor(math.log10(abs(value)))


def signed(value: float, digits: int = 2) -> str:
    """A number with ``digits`` decimals and a true minus sign.

    >>> signed(-1.014), signed(-0.001)
    ('−1.01', '0.00')
    """
    return f"{value:z.{digits}f}".replace("-", "−")


def shown(index: int) -> int:
    """The 1-based position that the pages and the paper use for a 0-based index."""
    return int(index) + 1


def positions(indices: Iterable[int], most: int = 12) -> str:
    """0-based indices as the paper's 1-based set.

    >>> positions((5, 9)), positions(()), positions(range(9), most=2)
    ('{6, 10}', '{ }', '{1, 2, …}')
    """
    items = [str(shown(index)) for index in indices]
    return "{" + (", ".join(items[:most] + ["…"] * (len(items) > most)) or " ") + "}"


def plural(count: int, noun: str) -> str:
    """``1 swap`` or ``2 swaps``."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def span(tone: str, content: str) -> str:
    """Text in one of the theme's tones: polar, abs, plus, other, good, bad, soft or mark."""
    return f'<span class="abs-{tone}">{content}</span>'


def paragraphs(*texts: str) -> str:
    """One paragraph for each text that is not empty."""
    return "".join(f"<p>{text}</p>" for text in texts if text)


def stats(*items: tuple[str, str]) -> str:
    """A row of tiles, each a label over a value."""
    tiles = "".join(f"<div>{label}<b>{value}</b></div>" for label, value in items)
    return f'<div class="abs-stats">{tiles}</div>'


def table(
    head: Iterable[str], rows: Iterable[Iterable[object]], marked: Collection[int] = ()
) -> str:
    """A table that scrolls when it is too large. Rows whose index is in ``marked`` stand out."""
    body = "".join(
        ('<tr class="abs-marked">' if index in marked else "<tr>")
        + "".join(f"<td>{cell}</td>" for cell in row)
        + "</tr>"
        for index, row in enumerate(rows)
    )
    header = "".join(f"<th>{cell}</th>" for cell in head)
    return (
        f'<div class="abs-table" tabindex="0"><table><thead><tr>{header}</tr></thead>'
        f"<tbody>{body}</tbody></table></div>"
    )


def _sample(shapes: str) -> str:
    return f'<svg width="26" height="14" aria-hidden="true">{shapes}</svg>'


def swatch(style: Style, line: bool = True, marker: bool = True) -> str:
    """A sample of a series for a legend."""
    stroke = f'stroke="{style.colour}" stroke-width="2" stroke-dasharray="{_DASHES[style.line]}"'
    return _sample(
        f'<path d="M0 7h26" {stroke}/>' * line
        + f'<path d="{_MARKERS[style.marker]}" fill="{style.colour}"/>' * marker
    )


def patch(fill: str, stroke: str | None = None, opacity: float = 1) -> str:
    """A sample of a bar or an area, in the theme's tones, for a legend."""
    return _sample(
        f'<rect x="7" y="1" width="12" height="12" rx="2" fill="{colour(fill)}" '
        f'fill-opacity="{opacity}" stroke="{colour(stroke) if stroke else "none"}"/>'
    )


def legend(entries: Iterable[tuple[str, str]]) -> str:
    """A legend from (sample, label) pairs. It sits above a figure, clear of the data."""
    items = "".join(f"<span>{sample}{label}</span>" for sample, label in entries)
    return f'<div class="abs-legend">{items}</div>'


def heading(title: str, entries: Iterable[tuple[str, str]] = ()) -> str:
    """The title and the legend of a figure."""
    return f'<div class="abs-title">{title}</div>' * bool(title) + legend(entries)
