"""Rows and columns of text, whatever separates and surrounds them."""

import csv
import re
import unicodedata
from collections.abc import Iterable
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
    marked = text.startswith(("#", "%", "//", "```")) or not text.strip("-|:=+ ")
    return marked and not FAILED.match(text)


def plain_digits(text: str) -> str:
    """``text`` without full-width digits and superscripts."""
    return text if text.isascii() else unicodedata.normalize("NFKC", text)


def column_index(headings: list[str], column: str | int) -> int:
    """The place of the column that a user named, or numbered from 1."""
    for names in (headings, [str(index + 1) for index in range(len(headings))]):
        folded = [name.casefold() for name in names]
        if str(column).casefold() in folded:
            return folded.index(str(column).casefold())
    named = f"one of {checks.show(headings)} or " if any(headings) else ""
    raise ValueError(
        f"column must be {named}a number from 1 to {len(headings)}, not {checks.show(column)}"
    )


def separator_of(lines: Iterable[Line]) -> str:
    """The first of ``;``, a tab, ``|``, ``&`` and ``,`` that most of the lines hold, or a space.

    >>> separator_of([(1, "1,5;0,25")]), separator_of([(1, "1,5 0,25")])
    (';', ' ')
    """
    texts = [text for _, text in lines]
    for separator in ";\t|&,":
        if 2 * sum(separator in text for text in texts) > len(texts):
            spaced = (re.search(r"[0-9] +[-+]?[0-9]", re.sub('".*?"', "", t)) for t in texts)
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
    return Row(
        number,
        [" ".join(plain_digits(cell).split()).removesuffix("\\\\").strip() for cell in cells],
    )
