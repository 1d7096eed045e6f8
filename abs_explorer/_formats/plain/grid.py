"""Rows and columns of text, whatever separates and surrounds them."""

import csv
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from abs_explorer._formats.text import Line, at
from abs_explorer._runtime import checks

NUMBER = re.compile(r"[-+−]?(?:[0-9]+(?:[.,][0-9]*)?|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?")
FAILED = re.compile(r"#(DIV/0|N/A|NAME|NUM|REF|VALUE)\b|(?i:nan|-?inf|n/a)\b(?![ .])")
"""What a spreadsheet or a program leaves in the place of a number."""
_UNIT = re.compile(r" (?=[(\[]|dB\b|in dB\b)|(?<= in) (?=dB\b)")


class Row(NamedTuple):
    """The cells of one line."""

    line: int
    cells: list[str]


def is_comment(text: str) -> bool:
    """Whether a line is a comment in Python, MATLAB or C, or a fence or rule of Markdown."""
    marked = text.lstrip().startswith(("#", "%", "//", "```")) or not text.strip("-|:=+ ")
    return marked and not FAILED.match(text.lstrip())


def left_out(kind: str, names: Sequence[object]) -> str:
    """The end of a note that names what was not read.

    >>> left_out("line", [1, 2]) + left_out("column", ["time"]) + left_out("array", [])
    "; lines 1, 2 left out; column 'time' left out"
    """
    shown = ", ".join(map(checks.show, names[:12]))
    more = f" and {len(names) - 12} more" * (len(names) > 12)
    return f"; {kind}{'s' * (len(names) > 1)} {shown}{more} left out" if names else ""


def plain_digits(text: str) -> str:
    """``text`` without full-width digits and superscripts."""
    return text if text.isascii() else unicodedata.normalize("NFKC", text)


def column_index(headings: list[str], column: str | int) -> int:
    """The place of the column that a user named, or numbered from 1."""
    for names in (headings, [str(index + 1) for index in range(len(headings))]):
        folded = [name.casefold() for name in names]
        if folded.count(str(column).casefold()) == 1:
            return folded.index(str(column).casefold())
    named = f"one of {checks.show(headings)} that comes once, or " if any(headings) else ""
    raise ValueError(
        f"column must be {named}a number from 1 to {len(headings)}, not {checks.show(column)}"
    )


def separator_of(lines: Iterable[Line]) -> str:
    """The first of ``;``, a tab, ``|``, ``&`` and ``,`` that most of the lines hold, or a space.

    >>> separator_of([(1, "1,5;0,25")]), separator_of([(1, "1,5 0,25")])
    (';', ' ')
    """
    texts = [re.sub('".*?"', "", text) for _, text in lines]
    for separator in ";\t|&,":
        if 2 * sum(separator in text for text in texts) > len(texts):
            spaced = (re.search(r"(?<![a-zA-Z])[0-9] +[-+]?[0-9]", text) for text in texts)
            return " " if separator == "," and all(spaced) else separator
    return " "


def split(line: Line, separator: str) -> Row:
    """A line's cells, without quotes and padding. A unit stays with its heading."""
    number, text = line
    if separator == " ":
        text = _UNIT.sub("\xa0", " ".join(text.split()))
    with at(number):
        try:
            cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True), [])
        except csv.Error as error:
            raise ValueError(str(error)) from None
    plain = (" ".join(plain_digits(cell).split()) for cell in cells)
    return Row(number, [cell.removesuffix("\\\\").strip() for cell in plain])
