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
from .hints import MATRICES, Hints, option
from .positions import Reading, Values, interpret, is_mask, is_permutation

ONE_ROW, OUR_SET = "# a matrix of one row", "# 0-based information positions, n = "
"""The lines above those of our own exports whose numbers would pass for something else."""
_MOST_COLUMNS = 64


def _counts(values: Values) -> bool:
    """Whether a column only numbers the rows."""
    return len(values) > 2 and is_permutation(values) and (abs(np.diff(values)) == 1).all()


def _in_parts(flat: Values, width: int) -> tuple[Values, str] | None:
    """A sequence that is broken into lines, or into pairs side by side as 5G's standard has it."""
    if is_permutation(flat):
        return flat, ""
    if width > 2 and width % 2 == 0 and is_permutation(flat[::2]) and is_permutation(flat[1::2]):
        return flat[1::2][np.argsort(flat[::2])], "; from pairs of rank and position"
    return None


def _pick(block: Block, hints: Hints) -> tuple[Values, str]:
    """The list in a table of several rows and columns, and a note on where it was."""
    flat, (height, width) = block.values.ravel(), block.values.shape
    side, lists, given = "column", block.values.T, block.headings
    if block.names or (not given and height <= 3 < width):
        side, lists, given = "row", block.values, block.names
    if hints.column is None and len(given) != 2 and (whole := _in_parts(flat, len(lists))):
        return whole  # two parts with names would be two sets
    lists = lists[:_MOST_COLUMNS]
    names = list(given or [""] * len(lists))[:_MOST_COLUMNS]
    others = [index for index, one in enumerate(lists) if not _counts(one)] or [len(lists) - 1]
    chosen = [index for index in others if is_permutation(lists[index])]
    if hints.column is not None:
        chosen = [column_index(names, hints.column)]
    elif not (chosen or given) and len(others) == len(lists) and _is_set(flat):
        return flat, ""
    chosen = chosen or [index for index in others if is_mask(lists[index])] or others
    if len(chosen) > 1:
        raise ValueError(
            f"{len(chosen)} of the {side}s could be the list; name one, or number it from 1, "
            f"with {option('column')}. A table of error rates needs the headings Eb/N0 and FER"
        )
    unused = [name or index + 1 for index, name in enumerate(names)]
    note = f"; from {side} {checks.show(unused.pop(chosen[0]))}"
    return lists[chosen[0]], note + left_out(side, unused)


def _is_set(values: Values) -> bool:
    return len(np.unique(values)) == len(values) and not (values % 1).any()


def _has_heading(values: Values) -> bool:
    """A list may start with its length, or with the 0 by which pandas heads a nameless column."""
    n, rest = len(values) - 1, values[1:]
    if n < 4 or n & (n - 1) or _counts(values if values[0] else rest):
        return False
    return (values[0] in (0, n) and is_permutation(rest)) or (values[0] == n and is_mask(rest))


def _from_block(block: Block, hints: Hints) -> Reading:
    values, note = block.values, block.note
    if not np.isfinite(values).all():
        raise ValueError("the numbers must be finite, but some are NaN or infinite")
    if values.ndim == 2 and min(values.shape) > 1:
        rows = values[int(_counts(values[0])) :]
        rows = rows[:, int(_counts(rows[:, 0])) :]
        if hints.column is None and min(rows.shape) > 1 and is_mask(rows):
            numbered = rows.shape != values.shape
            note += "; the numbers of its rows or columns left out" * numbered
            named = bool(block.headings or block.names or numbered)
            return bits.from_rows(rows, hints, named).noting(note)
        if hints.read_as not in MATRICES:
            values, where = _pick(block, hints)
            note = where + note
    if hints.read_as in MATRICES:
        return bits.from_rows(values, hints).noting(note)
    listed = values.ravel()
    if _has_heading(listed):
        listed, note = listed[1:], f"{note}; the first number, {listed[0]:g}, left out"
    return interpret(listed, hints).noting(note)


def from_text(lines: list[Line], hints: Hints) -> Reading:
    """The design or the code in the lines of a file."""
    if lines[0][1] == ONE_ROW:
        return bits.from_rows(read_block(lines[1:] or lines).values, hints)
    if not hints and (stated := re.fullmatch(OUR_SET + "([0-9]{1,7})", lines[0][1])):
        lines, hints = lines[1:] or lines, Hints("information", 0, int(stated[1]))
    if hints.read_as in MATRICES and any(re.search(r"\d[,;\t]{2,}\d", text) for _, text in lines):
        raise ValueError("the matrix has empty cells; fill them with 0")
    return bits.from_hex(lines, hints) or _from_block(read_block(lines), hints)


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
