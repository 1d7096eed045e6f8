"""Finding the one list or matrix that matters among a file's arrays, rows and columns."""

import re
from dataclasses import replace

import numpy as np

from abs_explorer._formats.foreign.arrays import Arrays
from abs_explorer._formats.text import Line
from abs_explorer._runtime import checks
from abs_explorer._runtime.limits import MAX_N

from . import bits
from .columns import Block, read_block
from .grid import column_index, left_out
from .hints import MATRICES, SETS, Hints, option
from .positions import Reading, Values, interpret, is_mask, is_permutation

ONE_ROW, OUR_SET = "# a matrix of one row", "# 0-based information positions, n = "
"""The lines above those of our own exports whose numbers would pass for something else."""
_MOST_COLUMNS = 64


def _counts(values: Values) -> bool:
    """Whether a column only numbers the rows."""
    return len(values) > 2 and is_permutation(values) and (abs(np.diff(values)) == 1).all()


def _pick(block: Block, hints: Hints) -> tuple[Values, str]:
    """The list in a table of several rows and columns, and a note on where it was."""
    flat, (height, width) = block.values.ravel(), block.values.shape
    by_rows = len(block.names) > 1 or (not block.headings and height <= 3 < width)
    side, lists = ("row", block.values) if by_rows else ("column", block.values.T)
    given = list(block.names if by_rows and len(block.names) > 1 else block.headings)
    names, lists = (given or [""] * len(lists))[:_MOST_COLUMNS], lists[:_MOST_COLUMNS]
    ranks = [index for index, one in enumerate(lists) if _counts(one)]
    others = [index for index in range(len(lists)) if index not in ranks] or ranks[-1:]
    whole = [index for index in others if is_permutation(lists[index])]
    chosen = whole or [index for index in others if is_mask(lists[index])] or others
    if hints.column is not None:
        chosen = [column_index(names, hints.column)]
    elif is_permutation(flat) and len(given) != 2:  # two named parts would be two sets
        return flat, ""
    elif (
        not by_rows
        and width > 2
        and width % 2 == 0
        and all(map(is_permutation, (flat[::2], flat[1::2])))
    ):
        return flat[1::2][np.argsort(flat[::2])], "; from pairs of rank and position, side by side"
    elif (
        not (ranks or whole or given) and len(np.unique(flat)) == len(flat) and not (flat % 1).any()
    ):
        return flat, ""  # a set, broken into lines
    if len(chosen) > 1:
        raise ValueError(
            f"{len(chosen)} of the {side}s could be the list; name one, or number it from 1, "
            f"with {option('column')}. A table of error rates needs the headings Eb/N0 and FER"
        )
    shown = [name or index + 1 for index, name in enumerate(names)]
    return lists[
        chosen[0]
    ], f"; from {side} {checks.show(shown.pop(chosen[0]))}{left_out(side, shown)}"


def _without_length(values: Values) -> tuple[Values, str]:
    """A list may start with its length, or with the 0 by which pandas heads a nameless column."""
    n, rest = len(values) - 1, values[1:]
    if n < 4 or n & (n - 1):
        return values, ""
    length = values[0] == n and not _counts(values) and (is_permutation(rest) or is_mask(rest))
    heading = values[0] == 0 and is_permutation(rest) and not _counts(rest)
    return (
        (rest, f"; the first number, {values[0]:g}, left out")
        if length or heading
        else (values, "")
    )


def _from_block(block: Block, hints: Hints) -> Reading:
    """The design or the code in some rows and columns."""
    values, table = block.values, block.values.ndim == 2 and min(block.values.shape) > 1
    if not np.isfinite(values).all():
        raise ValueError("the numbers must be finite, but some are NaN or infinite")
    if hints.read_as in MATRICES or (table and hints.column is None and is_mask(values)):
        return bits.from_rows(values, hints, named=bool(block.headings or block.names)).noting(
            block.note
        )
    listed, where = _pick(block, hints) if table else (values.ravel(), "")
    listed, length = _without_length(listed)
    return interpret(listed, hints).noting(where + length + block.note)


def from_text(lines: list[Line], hints: Hints) -> Reading:
    """The design or the code in the lines of a file."""
    if lines[0][1] == ONE_ROW:
        return bits.from_rows(read_block(lines[1:] or lines).values, hints)
    if not hints and (stated := re.fullmatch(OUR_SET + "([0-9]{1,7})", lines[0][1])):
        lines, hints = lines[1:] or lines, Hints("information", 0, int(stated[1]))
    in_hex = bits.from_hex(lines, hints) if hints.read_as in (None, *SETS) else None
    return in_hex or _from_block(read_block(lines), hints)


def from_arrays(arrays: Arrays, hints: Hints) -> Reading:
    """The design or the code in one of some arrays. A lone number named n gives a set's length."""
    names = [name for name, array in arrays.items() if array.size > 1] or list(arrays)
    if len(names) > 1 and hints.column is None:
        raise ValueError(
            f"the file has the arrays {', '.join(map(checks.show, names[:12]))}; "
            f"name one with {option('column')}"
        )
    if len(names) > 1 or hints.column in names:
        names, hints = [names[column_index(names, hints.column or 1)]], replace(hints, column=None)
    if not names or not arrays[names[0]].size:
        raise ValueError("the file has no array of real numbers")
    array = np.atleast_2d(arrays[names[0]].squeeze())
    if array.ndim > 2:
        raise ValueError(f"the array must be a list or a table, but has shape {array.shape}")
    for name in {"n", "N"} & arrays.keys():
        n = arrays[name].item() if arrays[name].size == 1 else 0
        if hints.n is None and array.size < n <= MAX_N and np.log2(n) % 1 == 0:
            names, hints = [*names, name], replace(hints, n=int(n))
    note = f"; from array {checks.show(names[0])}" * (len(arrays) > 1)
    note += left_out("array", [name for name in arrays if name not in names])
    return _from_block(Block(array.astype(float), note=note), hints)
