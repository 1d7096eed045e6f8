"""Finding the one list that matters among a file's arrays, rows and columns."""

import re
from dataclasses import replace

import numpy as np

from abs_explorer._formats.signatures import FER, NOISE, results_kind
from abs_explorer._formats.text import plain_label
from abs_explorer._runtime import checks
from abs_explorer._runtime.limits import MAX_TABLE_CELLS

from .arrays import Arrays
from .columns import Block
from .grid import Row, column_index
from .hints import Hints, option
from .positions import Reading, Values, interpret, is_mask, is_permutation

_MOST_COLUMNS = 64


def _counts(values: Values) -> bool:
    """Whether a column only numbers the rows."""
    return len(values) > 2 and is_permutation(values) and (abs(np.diff(values)) == 1).all()


def _pick(values: Values, headings: list[str], hints: Hints) -> tuple[Values, str]:
    """The list in a table of several rows and columns, and where it was."""
    if hints.column is None and is_permutation(values.ravel()):
        return values.ravel(), ""
    side = "column"
    if not headings and len(values) <= 3 < values.shape[1]:
        values, side = values.T, "row"
    names = headings or [""] * min(values.shape[1], _MOST_COLUMNS)
    columns = list(values.T[: len(names)])
    if hints.column is not None:
        chosen = [column_index(names, hints.column)]
    else:
        ranks = [index for index, column in enumerate(columns) if _counts(column)]
        if side == "column" and values.shape[1] > 2 and values.shape[1] % 2 == 0:
            rank, position = values.reshape(-1, 2).T  # side by side, as the 5G standard prints it
            if is_permutation(rank) and is_permutation(position):
                return position[np.argsort(rank)], ", from pairs of rank and position"
        others = [index for index in range(len(columns)) if index not in ranks] or ranks[-1:]
        whole = [index for index in others if is_permutation(columns[index])]
        if not (ranks or whole or headings) and _is_wrapped(
            values if side == "column" else values.T
        ):
            return (values if side == "column" else values.T).ravel(), ""
        chosen = whole or [index for index in others if is_mask(columns[index])] or others
    if len(chosen) > 1:
        raise ValueError(
            f"{len(chosen)} of the {side}s could be the list; name one, or number it from 1, "
            f"with {option('column')}. A table of error rates needs the headings Eb/N0 and FER"
        )
    name = checks.show(names[chosen[0]]) if names[chosen[0]] else chosen[0] + 1
    return columns[chosen[0]], f", from {side} {name}"


def _is_wrapped(values: Values) -> bool:
    """Whether the rows are one list, broken into lines."""
    flat = values.ravel()
    return is_mask(flat) or (len(np.unique(flat)) == len(flat) and (flat == np.floor(flat)).all())


def _without_heading(values: Values) -> Values:
    """A list may start with its length, or with the 0 by which pandas heads a nameless column."""
    n, rest = len(values) - 1, values[1:]
    if n < 4 or n & (n - 1):
        return values
    if values[0] == n:
        counting = _counts(values)
        return rest if not counting and (is_permutation(rest) or is_mask(rest)) else values
    return rest if values[0] == 0 and is_permutation(rest) and not _counts(rest) else values


def from_block(block: Block, hints: Hints) -> Reading:
    """The design or the code in some rows and columns."""
    values, where = block.values, ""
    if not np.isfinite(values).all():
        raise ValueError("the numbers must be finite, but some are NaN or infinite")
    if min(values.shape) > 1:
        values, where = _pick(values, block.headings, hints)
    reading = interpret(_without_heading(values.ravel()), hints)
    return reading._replace(note=reading.note.replace(":", f"{where}:", 1))


def from_arrays(arrays: Arrays, hints: Hints) -> Reading:
    """The design or the code in one of some arrays. A lone number named n gives the length."""
    lengths = [a.item() for name, a in arrays.items() if a.size == 1 and re.fullmatch("[nN]", name)]
    lists = {name: array for name, array in arrays.items() if array.size > 1} or arrays
    if len(lists) > 1 and hints.column is None:
        raise ValueError(
            f"the file has the arrays {', '.join(map(checks.show, list(lists)[:12]))}; "
            f"name one with {option('column')}"
        )
    if len(lists) > 1 or hints.column in lists:
        name = list(lists)[column_index(list(lists), hints.column or 1)]
        lists, hints = {name: lists[name]}, replace(hints, column=None)
    if not any(array.size for array in lists.values()):
        raise ValueError("the file has no array of real numbers")
    ((name, array),) = lists.items()
    array = array.squeeze()
    if array.ndim > 2:
        raise ValueError(f"the array must be a list or a table, but has shape {array.shape}")
    if hints.n is None and lengths and lengths[0] in [2**power for power in range(1, 23)]:
        stated = int(lengths[0])
        hints = replace(hints, n=stated) if array.size < stated else hints
    reading = from_block(Block(np.atleast_2d(array).astype(float), []), hints)
    if len(arrays) > 1:
        return reading._replace(note=reading.note.replace(":", f", in {checks.show(name)}:", 1))
    return reading


def as_table(arrays: Arrays, hints: Hints) -> tuple[list[str] | None, list[Row]] | None:
    """The headings and rows of the error rates in some arrays, if that is what they hold."""
    lists = {name: a.squeeze() for name, a in arrays.items() if 1 < a.size <= MAX_TABLE_CELLS}
    noise = next((array for name, array in lists.items() if NOISE.search(name)), None)
    headings = None
    if noise is not None and noise.ndim == 1 and any(map(FER.search, lists)):
        names = [name for name, array in lists.items() if array.shape == noise.shape]
        headings = list(map(plain_label, names))
        table = np.column_stack([lists[name] for name in names])
    elif len(lists) == 1 and (table := next(iter(lists.values()))).ndim == 2:
        table = table.T if len(table) == 2 < table.shape[1] else table
    else:
        return None
    rows = [Row(index + 1, list(map(repr, row))) for index, row in enumerate(table.tolist())]
    bare = results_kind("\n".join(" ".join(row.cells) for row in rows))
    wanted = hints.read_as == "fer-table" or (not hints.read_as and (headings or bare))
    return (headings, rows) if wanted else None
