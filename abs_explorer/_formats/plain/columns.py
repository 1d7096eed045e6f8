"""The numbers in a text file, however they are separated, headed or bracketed."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import compress, zip_longest
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from abs_explorer._formats.text import Line
from abs_explorer._runtime import checks
from abs_explorer._runtime.limits import MAX_FILE_NUMBERS

from .grid import FAILED, NUMBER, is_comment, plain_digits, separator_of, split

_SEPARATORS = re.compile(r"""[\s,;:|&"'\[\](){}]+""")
_CODE = re.compile(  # what surrounds a list in Python, MATLAB, C or LaTeX
    r"/\*.{0,500}?\*/|\s(#|%|//).*|\.\.\.$|\\\\$|dtype=[\w.]+|\b(np|numpy)\.\w+(?=\()"
    r"|(?<=[\])'])\s*[-+]\s*1\s*;?(?=\s*($|[#%]))"  # the numbers tell their own base
    r"|\b(array|tensor|logical|u?int\d+)(?=\()|^[^=]{1,200}=(?=\s*([\[({]|np\.|numpy\.|$))"
)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([,.'’ \xa0\u202f][0-9]{3})+")
_TRUTH = {"true": "1", "false": "0"}
_MOST_TITLES = 20


class Block(NamedTuple):
    """Rows and columns of numbers. Lines of unequal length are joined into one row."""

    values: NDArray[np.float64]
    headings: list[str]
    """One for each column, or none."""


def _tokens(text: str, decimal_commas: bool, grouping: bool) -> list[str]:
    if text.isascii() and text.isdecimal():
        return [text]
    if re.search("[,;\t]", text):
        text = re.sub(r"(?<=[0-9])[\xa0\u202f](?=[0-9]{3}\b)", "", text)
    text = plain_digits(_CODE.sub(" ", text)).replace("−", "-")
    text = re.sub(r'"([0-9]{1,3})(,[0-9]{3})+"', lambda cell: cell[0].replace(",", ""), text)
    if grouping and _GROUPED.fullmatch(text.strip('" ')):
        return [re.sub(r"\D", "", text)]
    if decimal_commas:
        text = text.replace(",", ".")
    found = _SEPARATORS.split(text, maxsplit=MAX_FILE_NUMBERS + 1)
    return [_TRUTH.get(token.lower(), token) for token in found if token]


def _has_decimal_commas(texts: list[str]) -> bool:
    """Whether commas stand inside the cells of a table that has another separator."""
    cells = [re.split("[;\t]", text) for text in texts]
    within = (NUMBER.fullmatch(cell.strip('" ')) for row in cells for cell in row if cell)
    return len(cells) > 1 and all(len(row) > 1 and row[1] for row in cells) and all(within)


def _is_grouped(texts: list[str]) -> bool:
    """Whether this is one column, in which a spreadsheet has written 1023 as 1,023."""
    plain = sum(text.isdecimal() for text in texts)
    return plain > 4 and plain >= len(texts) - sum(bool(_GROUPED.fullmatch(t)) for t in texts) - 3


def _without_remarks(lines: list[Line]) -> list[Line]:
    """The lines of a table without its columns of text. Other lines stay as they are."""
    sample = lines[-20:][1:]
    separator = separator_of(sample)
    if separator == " " or len(sample) < 3 or any(len(text) > 1000 for _, text in lines):
        return lines
    columns = list(zip_longest(*(split(line, separator).cells for line in sample), fillvalue=""))
    numeric = [all(NUMBER.fullmatch(c) or c.lower() in _TRUTH for c in one) for one in columns]
    worded = [
        not plain and 2 * sum(bool(re.search(r"[^\W\d]{2}|^$", c)) for c in one) > len(one)
        for one, plain in zip(columns, numeric, strict=True)
    ]
    if not any(numeric) or not any(any(one) for one in compress(columns, worded)):
        return lines
    wanted = [not words for words in worded]
    return [(line[0], ";".join(compress(split(line, separator).cells, wanted))) for line in lines]


def _unknown(line: Line) -> ValueError:
    return ValueError(
        f"line {line[0]}: {checks.show(line[1])} does not begin any known format: our JSON or "
        "results CSV, the authors' construction files, AFF3CT's curves and .pc orders, a "
        "reliability sequence, a frozen set or mask, or a table headed Eb/N0 and FER"
    )


def read_block(lines: Iterable[Line]) -> Block:
    """The numbers of a file that has at least one line."""
    every = list(lines)
    kept = _without_remarks([line for line in every if not is_comment(line[1])])
    last = [text[:10_000] for _, text in kept[-4:]]
    commas, grouping = _has_decimal_commas(last), _is_grouped([t[:30] for _, t in kept[:2000]])
    numbers: list[str] = []
    widths: Counter[int] = Counter()
    first = 0
    for index, (line, text) in enumerate(kept):
        if not numbers and re.fullmatch("[,;]0([,;]1)?", text):  # pandas' heading without names
            continue
        tokens = _tokens(text, commas, grouping)
        if len(numbers) + len(tokens) > MAX_FILE_NUMBERS:
            raise ValueError(f"the file has more than {MAX_FILE_NUMBERS:,} numbers")
        words = [token for token in tokens if not NUMBER.fullmatch(token)]
        if words and len(tokens) - len(words) >= 4 and words == tokens[: len(words)]:
            tokens = tokens[len(words) :]  # a row that starts with its name
        elif words and (numbers or FAILED.match(text) or len(tokens) > 2 * len(words) + 2):
            raise ValueError(f"line {line}: expected a number, not {checks.show(words[0])}")
        elif words:
            if index == _MOST_TITLES:
                break
            continue
        if tokens and all(len(t) >= 8 and not t.strip("01") for t in tokens):  # 11101000
            if len(numbers) + sum(map(len, tokens)) > MAX_FILE_NUMBERS:
                raise ValueError(f"the file has more than {MAX_FILE_NUMBERS:,} numbers")
            tokens = list("".join(tokens))
        if tokens:
            first = first or line
            numbers += tokens
            widths[len(tokens)] += 1
    if not numbers:
        raise _unknown((kept or every)[0])
    width = next(iter(widths)) if len(widths) == 1 else len(numbers)
    values = np.array(numbers, float).reshape(-1, width)
    heads = [line for line in kept[:100] if line[0] < first] or every[:100]
    above = [(line, text.lstrip("#%/ ")[:1000]) for line, text in heads if line < first][-1:]
    headings = [cell for line in above for cell in split(line, separator_of(above)).cells]
    return Block(values, headings if len(headings) == width else [])
