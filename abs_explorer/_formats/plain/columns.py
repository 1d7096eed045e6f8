"""The numbers in a text file, however they are separated, headed or bracketed."""

import re
from collections.abc import Sequence
from itertools import compress, zip_longest
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from abs_explorer._formats.text import Line
from abs_explorer._runtime import checks
from abs_explorer._runtime.limits import MAX_FILE_NUMBERS

from .grid import FAILED, NUMBER, is_comment, left_out, plain_digits, separator_of, split

_SEPARATORS = re.compile(r"""[\s,;:|&"'\[\](){}]+""")
_CODE = re.compile(  # what surrounds a list in Python, MATLAB, C or LaTeX
    r"/\*.{0,500}?\*/|\s(#|%|//).*|\.\.\.$|\\\\$|dtype=[\w.]+|\b(np|numpy)\.\w+(?=\()"
    r"|(?<=[\])'])\s*[-+]\s*1\s*;?(?=\s*($|[#%]))"  # the numbers tell their own base
    r"|\b(array|tensor|logical|u?int\d+)(?=\()|^[^=]{1,200}=(?=\s*([\[({]|np\.|numpy\.|$))"
)
_NESTED = re.compile(r"[\]})],?\s*[\[{(]")
_MATLAB_ROW = re.compile(r"(?<=[01][ ,][01]) ?;(?=\s*[01][ ,])")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([,.'’ \xa0\u202f][0-9]{3})+")
_PANDAS_HEADING = re.compile("[,;]0([,;]1)?$|[,;]0[,;]1[,;]2([,;]3|$)")
_TRUTH = {"true": "1", "false": "0"}
_MOST_TITLES = 20


class Block(NamedTuple):
    """Rows and columns of numbers. Rows of unequal length are joined into a flat list."""

    values: NDArray[np.float64]
    headings: Sequence[str] = ()
    """One for each column, or none."""
    names: Sequence[str] = ()
    """One for each row, or none."""
    note: str = ""
    """What else the file holds."""


def _tokens(text: str, decimal_commas: bool, grouping: bool) -> list[str]:
    if text.isascii() and text.isdecimal():
        return [text]
    if re.search("[,;\t]", text):
        text = re.sub(r"(?<=[0-9])[\xa0\u202f](?=[0-9]{3}\b)", "", text)
    text = plain_digits(_CODE.sub(" ", text)).replace("−", "-")
    text = re.sub(r'"([0-9]{1,3})(,[0-9]{3})+"', lambda cell: cell[0].replace(",", ""), text)
    if grouping and _GROUPED.fullmatch(text.strip('" ')):
        return [re.sub(r"\D", "", text)]
    found = _SEPARATORS.split(text.replace(",", ".") if decimal_commas else text, MAX_FILE_NUMBERS)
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


def _without_remarks(lines: list[Line]) -> tuple[list[Line], str]:
    """The lines of a table without its columns of text, and a note. Other lines stay."""
    sample = lines[-20:][1:]
    separator = separator_of(sample)
    if separator == " " or len(sample) < 3 or any(len(text) > 1000 for _, text in lines):
        return lines, ""
    columns = list(zip_longest(*(split(line, separator).cells for line in sample), fillvalue=""))
    numeric = [all(NUMBER.fullmatch(c) or c.lower() in _TRUTH for c in one) for one in columns]
    wanted = [
        plain or 2 * sum(bool(re.search(r"[^\W\d]{2}|^$", c)) for c in one) <= len(one)
        for one, plain in zip(columns, numeric, strict=True)
    ]
    remarks = [index + 1 for index, one in enumerate(columns) if any(one) and not wanted[index]]
    if not any(numeric) or not remarks:
        return lines, ""
    kept = [(line[0], ";".join(compress(split(line, separator).cells, wanted))) for line in lines]
    return kept, left_out("column", remarks)


def _by_rows(lines: list[Line]) -> list[Line]:
    """One line for each row of a matrix in brackets. Other lines stay."""
    first = next((at for at, (_, text) in enumerate(lines[:30]) if re.search(r"[\[{]", text)), None)
    if first is None:
        return lines
    text = " ".join(_CODE.sub(" ", text) for _, text in lines[first:])
    rows = (_NESTED if re.search(r"[\[{]\s*[\[{(]", text) else _MATLAB_ROW).split(text)
    return lines[:first] + [(lines[first][0], row) for row in rows] if len(rows) > 1 else lines


def read_block(lines: list[Line]) -> Block:
    """The numbers of a file that has at least one line."""
    kept, note = _without_remarks(_by_rows([line for line in lines if not is_comment(line[1])]))
    commas = _has_decimal_commas([text[:10_000] for _, text in kept[-4:]])
    grouping = _is_grouped([text[:30] for _, text in kept[:2000]])
    shortest = 3 if all(re.fullmatch("[01]{3,}", text) for _, text in kept) else 8
    numbers, widths, names, first = list[str](), set[int](), list[str](), 0
    for index, (line, text) in enumerate(kept):
        if not numbers and len(kept) > 1 and _PANDAS_HEADING.match(text):
            continue
        tokens = _tokens(text, commas, grouping)
        words = [token for token in tokens if not NUMBER.fullmatch(token)]
        failed = words and FAILED.match(text)
        if words and not failed and len(tokens) - len(words) >= 4 and words == tokens[: len(words)]:
            tokens = tokens[len(words) :]  # a row that starts with its name
        elif words and (numbers or failed or len(tokens) > 2 * len(words) + 2):
            raise ValueError(f"line {line}: expected a number, not {checks.show(words[0])}")
        elif words and index == _MOST_TITLES:
            break
        elif words or not tokens:
            continue
        spelt = all(len(token) >= shortest and not token.strip("01") for token in tokens)
        if len(numbers) + (sum(map(len, tokens)) if spelt else len(tokens)) > MAX_FILE_NUMBERS:
            raise ValueError(f"the file has more than {MAX_FILE_NUMBERS:,} numbers")
        tokens = list("".join(tokens)) if spelt else tokens
        if name := re.match(r"""["']?(?!(?i:true|false))([^\W\d][\w ]*?)\b\W*[\W]\d""", text):
            names.append(name[1])
        first = first or line
        numbers += tokens
        widths.add(len(tokens))
    if not numbers:
        line, text = (kept or lines)[0]
        raise ValueError(
            f"line {line}: {checks.show(text)} does not begin any known format: our JSON or "
            "results CSV, the authors' construction files, AFF3CT's curves and .pc orders, a "
            "reliability sequence, a frozen set or mask, a matrix, or a table of Eb/N0 and FER"
        )
    values = np.array(numbers, float).reshape((-1, *widths) if len(widths) == 1 else -1)
    if len(names) > 1 and values.shape[:-1] != (len(names),):
        raise ValueError(f"the file has the lists {checks.show(names)}; keep only one of them")
    heads = [line for line in kept[:100] if line[0] < first] or lines[:100]
    above = [(line, text.lstrip("#%/ ")[:1000]) for line, text in heads if line < first][-1:]
    headings = [cell for line in above for cell in split(line, separator_of(above)).cells]
    headed = len(headings) == values.shape[-1]
    unused = [
        line
        for line, text in lines
        if (line < first or is_comment(text)) and re.search(r"\w", text)
        if not (headed and line == above[0][0])
    ]
    return Block(
        values, headings * headed, names if len(names) > 1 else (), note + left_out("line", unused)
    )
