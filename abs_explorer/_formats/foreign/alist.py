"""MacKay's alist format for sparse parity-check matrices.

The numbers of columns and rows; the largest column and row weights; each column's weight; each
row's weight. Then the 1-based rows of each column, and the columns of each row. Zeros are padding.
"""

import re
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from abs_explorer._formats.text import Line, at, whole
from abs_explorer._runtime import checks
from abs_explorer._runtime.limits import MAX_LINEAR_N, MAX_LINEAR_ROWS


def _numbers(lines: list[Line]) -> list[list[int]]:
    rows = []
    for line, text in lines:
        if not text.startswith(("#", "%")):
            with at(line):
                rows.append([whole(token, "an entry") for token in re.findall(r"[^\s,;]+", text)])
    return rows


def begins(lines: list[Line]) -> bool:
    """Whether a file starts with two sizes, two weights, and a weight for each column."""
    try:
        sizes, largest, weights, *_ = _numbers([one for one in lines if one[1][0] not in "#%"][:3])
    except ValueError:
        return False
    return len(sizes) == len(largest) == 2 < len(weights) == sizes[0]


def _ones(lists: list[list[int]], weights: list[int], length: int, what: str) -> NDArray[np.uint8]:
    """A row of bits for each list of places."""
    matrix = np.zeros((len(weights), length), np.uint8)
    for index, places in zip(np.flatnonzero(weights), chain(lists, [[]]), strict=False):
        if not len(set(places)) == len(places) == weights[index] or max(places) > length:
            raise ValueError(
                f"{what} {index + 1} of the alist needs {weights[index]} different entries from 1 "
                f"to {length}, not {checks.show(places)}; the file may be truncated"
            )
        matrix[index, np.array(places) - 1] = 1
    return matrix


def loads(lines: list[Line]) -> NDArray[np.uint8]:
    """The matrix. Its lists by column and by row must agree."""
    (n, m), _, column_weights, *rest = _numbers(lines)
    checks.integer("the alist's number of columns", n, 2, MAX_LINEAR_N)
    checks.integer("the alist's number of rows", m, 1, MAX_LINEAR_ROWS)
    if not rest or len(rest[0]) != m:
        raise ValueError(f"the alist's fourth line needs {m} weights; the file may be truncated")
    lists = [list(filter(None, numbers)) for numbers in rest[1:] if any(numbers)]
    columns = np.count_nonzero(column_weights)
    by_columns = _ones(lists[:columns], column_weights, m, "column")
    matrix = _ones(lists[columns:], rest[0], n, "row")
    if (differing := np.flatnonzero((matrix != by_columns.T).any(axis=1))).size:
        raise ValueError(f"the alist's columns and rows disagree about row {differing[0] + 1}")
    if len(lists) > columns + np.count_nonzero(rest[0]):
        raise ValueError(f"the alist goes on after its {n} columns and {m} rows")
    return matrix
