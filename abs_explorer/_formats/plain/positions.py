"""A list of numbers as a reliability sequence, a mask or a set of positions.

What every sensible polar code obeys tells how the list is meant. On any channel, turning a 0 of a
position's binary index into a 1 makes the position more reliable, and so does moving a 1 higher.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from abs_explorer._formats.records import CodeRecord, DesignRecord, MatrixRecord
from abs_explorer._runtime import checks
from abs_explorer._runtime.limits import MAX_N
from abs_explorer._theory.structure import Structure

from .hints import DIRECTIONS, SETS, Hints, option

Values = NDArray[Any]

CLEAR = 0.2
"""A reading with more disorder than this is not taken unasked. A random one has 0.5."""


class Reading(NamedTuple):
    """What a list was taken for."""

    record: DesignRecord | CodeRecord | MatrixRecord
    note: str
    warning: str = ""

    def noting(self, more: str) -> "Reading":
        """The same with a longer note."""
        return self._replace(note=self.note + more)


def _comparisons(quality: Values, span: int) -> tuple[int, int]:
    """How many positions are worse, and better, than the one with a 1 less or a 1 lower.

    ``span`` is 2 for a 1 less, and 4 for a 1 in the next lower place.
    """
    worse = better = 0
    for place in range((len(quality) // span).bit_length()):
        low, high = quality.reshape(-1, span, 1 << place).swapaxes(0, 1)[span // 2 - 1 :][:2]
        worse += int(np.count_nonzero(high < low))
        better += int(np.count_nonzero(high > low))
    return worse, better


def disorder(quality: Values) -> float:
    """The share of unequal pairs in which the position with one more 1 has the lower ``quality``.

    >>> disorder(np.array([0, 0, 0, 1])), disorder(np.array([3, 2, 1, 0]))
    (0.0, 1.0)
    """
    worse, better = _comparisons(quality, 2)
    return worse / (worse + better) if worse + better else 0.5


def is_permutation(values: Values) -> bool:
    """Whether these are 0 to n - 1, or 1 to n, in any order."""
    low = values.min()
    return low in (0, 1) and np.array_equal(np.sort(values), np.arange(len(values)) + low)


def is_mask(values: Values) -> bool:
    """Whether these are only 0 and 1."""
    return bool(((values == 0) | (values == 1)).all())


def _length(values: Values, what: str) -> int:
    n = len(values)
    if n < 2 or n & (n - 1) or n > MAX_N:
        raise ValueError(
            f"{what} needs an entry for each of n positions, a power of two up to {MAX_N:,}, "
            f"but has {n:,}; the file may be truncated"
        )
    return n


def order_warning(order: NDArray[np.int64]) -> str:
    """What is probably wrong with an order that is meant to be best first, if anything."""
    quality = -np.argsort(order)
    if disorder(quality) > 1 - CLEAR:
        return (
            f"the order starts with position {order[0]}, so it looks reversed, and a code would "
            f"use the worst positions. Say which end comes first: {option('read_as', *DIRECTIONS)}"
        )
    return _reversal_warning(quality)


def _reversal_warning(quality: Values) -> str:
    worse, better = _comparisons(quality, 4)
    words = "the positions look bit-reversed, but are taken in natural order, as for x = u G"
    return words if worse > max(2, 3 * better) else ""


def _design(order: NDArray[np.int64], how: str, hints: Hints) -> Reading:
    note = f"read as {how}: a polar design of length {len(order)}"
    if hints.n not in (None, len(order)):
        order = order[order < checks.integer("n", hints.n, 2, len(order))]
        note += f", cut to the positions below {len(order)}"
    record = DesignRecord.bare(Structure.from_positions(len(order)), "polar", order)
    return Reading(record._replace(method=f"read as {how}"), note, order_warning(order))


def _is_clearer(one: float, other: float) -> bool:
    """Whether the reading with the disorder ``one`` is to be taken over its inverse.

    The inverse of a short ABS design's order can have a third of the order's own disorder.
    """
    return one <= CLEAR and other > one * (1.5 if other > CLEAR else 4)


def _sequence(values: Values, hints: Hints) -> Reading:
    """Positions in order of reliability, or else the rank of each position."""
    n, base = _length(values, "a reliability sequence"), int(values.min())
    if hints.base not in (None, base):
        raise ValueError(f"base is {hints.base}, but the positions run from {base}")
    listed, direction = values.astype(np.int64) - base, hints.read_as
    if direction is None:
        if (np.diff(listed) == 1).all() or (n > 4 and (np.diff(listed) == -1).all()):
            raise ValueError(
                f"the numbers only count from {values[0]:g} to {values[-1]:g}. If that is meant, "
                f"give {option('read_as', *DIRECTIONS, 'ranks', 'information')}"
            )
        shares = disorder(np.argsort(listed)), disorder(listed)
        as_listed, as_ranks = (min(share, 1 - share) for share in shares)
        direction = DIRECTIONS[shares[0] < 0.5]
        if _is_clearer(as_ranks, as_listed):
            return _by_value(listed, "rank", hints)
        if as_listed and not _is_clearer(as_listed, as_ranks):
            raise ValueError(
                "these are all the positions, but neither end is clearly the reliable one, and "
                f"they may be each position's rank; give {option('read_as', *DIRECTIONS, 'ranks')}"
            )
    how = f"a reliability sequence, {direction.replace('-', ' ')}, {base}-based"
    return _design(listed if direction == "best-first" else listed[::-1].copy(), how, hints)


def _by_value(values: Values, what: str, hints: Hints) -> Reading:
    """A number for each position, such as its rank, entropy or mean LLR."""
    _length(values, "a list of reliabilities")
    wrong, steps = disorder(values), np.sign(np.diff(values))
    if not hints.read_as and len(values) > 4 and abs(steps.sum()) == len(steps):
        raise ValueError(
            "the numbers only rise or fall, as error rates do. Head such a table 'Eb/N0' and "
            f"'FER'; if they rank the positions, give {option('read_as', 'ranks')}"
        )
    if min(wrong, 1 - wrong) > CLEAR * (2 if hints.read_as else 1):
        raise ValueError("the numbers are not whole positions, nor a reliability for each position")
    order = np.argsort(values if wrong < 0.5 else -values, kind="stable")[::-1].copy()
    best = "largest" if wrong < 0.5 else "smallest"
    return _design(order, f"the {what} of each position, where the {best} is best", hints)


def _code(carries: NDArray[np.bool_], how: str) -> Reading:
    n, positions = len(carries), np.flatnonzero(carries)
    if not positions.size:
        raise ValueError(f"read as {how}, this leaves no position for a message")
    record = CodeRecord(Structure.from_positions(n), "polar", {"information_set": positions})
    note = f"read as {how}: {len(positions)} information positions of {n}"
    backwards = "position 0 is used and the last is frozen, the reverse of any good code"
    warning = backwards if carries[0] and not carries[-1] else _reversal_warning(carries)
    return Reading(record, note, warning)


def _mask(values: Values, hints: Hints) -> Reading:
    n = _length(values, "a mask of 0 and 1")
    if hints.n not in (None, n):
        raise ValueError(f"n is {hints.n}, but the mask has {n} entries")
    if hints.read_as in DIRECTIONS:
        raise ValueError(f"this is a mask of 0 and 1, so read_as cannot be {hints.read_as!r}")
    if hints.read_as is None and values[0] == values[-1]:
        raise ValueError(
            f"the mask starts and ends with {values[0]:g}, so nothing tells whether 1 marks an "
            f"information position or a frozen one; give {option('read_as', *SETS)}"
        )
    meaning = hints.read_as or SETS[int(values[0])]
    return _code(values == (meaning == "information"), f"a mask in which 1 means {meaning}")


def _check_set(values: Values, hints: Hints) -> NDArray[np.int64]:
    wrong = values[(values < 0) | (values > MAX_N) | (values != np.floor(values))]
    if wrong.size:
        raise ValueError(f"a position must be a whole number from 0 to {MAX_N}, not {wrong[0]:g}")
    listed = values.astype(np.int64)
    distinct, uses = np.unique(listed, return_counts=True)
    if uses.max() > 1:
        raise ValueError(
            f"a position may come only once, but {distinct[uses.argmax()]} is repeated"
        )
    steps = np.diff(listed)
    in_order = (steps > 0).all() or (steps < 0).all()
    lone = len(listed) == 1 and (listed[0] < 3 or listed[0] & (listed[0] + 1))
    if hints.read_as not in SETS and (hints.read_as or lone or not in_order):
        missing = np.setdiff1d(np.arange(1, len(listed) + 2), listed)[0]
        raise ValueError(
            f"the {len(listed):,} positions are not a whole reliability sequence, since {missing} "
            f"is missing; the file may be truncated. If they are a set, give "
            f"{option('read_as', *SETS)}"
        )
    return listed


def _set(values: Values, hints: Hints) -> Reading:
    """Of the ways to read a set, the one that freezes position 0 and uses the last."""
    listed = _check_set(values, hints)
    readings = {}
    for base in (0, 1) if hints.base is None else (hints.base,):
        n = hints.n or max(2, 1 << int(listed.max() - base).bit_length())
        if listed.min() >= base and listed.max() - base < n <= MAX_N:
            marked = np.zeros(n, bool)
            marked[listed - base] = True
            for meaning in SETS if hints.read_as is None else (hints.read_as,):
                readings[base, meaning] = marked == (meaning == "information")
    if not readings:
        given = ", ".join(f"{k}={v}" for k in ("base", "n") if (v := getattr(hints, k)) is not None)
        raise ValueError(
            f"positions from {listed.min()} to {listed.max()} do not fit {given or 'any code'}"
        )
    doubts = {key: disorder(used) for key, used in readings.items() if used[-1] and not used[0]}
    best = [key for key, doubt in doubts.items() if doubt == min(doubts.values()) <= CLEAR]
    if len(readings) > 1 and len(best) != 1:
        bases, meanings = (sorted(set(answers)) for answers in zip(*readings, strict=True))
        asked = [option("base", *bases)] * (len(bases) > 1)
        asked += [option("read_as", *meanings)] * (len(meanings) > 1)
        raise ValueError(
            "a good code freezes its first position and uses its last, but that does not tell how "
            f"this set is meant; give {' and '.join(asked)}"
        )
    base, meaning = (best or list(readings))[0]
    reading = _code(readings[base, meaning], f"the {meaning} positions, {base}-based")
    if hints.n is None and not (meaning == "information" and best):
        return reading.noting(f". For a longer code give {option('n')}")
    return reading


def interpret(values: Values, hints: Hints) -> Reading:
    """The design or the code that a flat list of finite numbers stands for."""
    if hints.read_as == "ranks":
        return _by_value(values, "rank", hints)
    if is_mask(values) and (len(values) > 2 or not is_permutation(values)) and len(values) > 1:
        return _mask(values, hints)
    if hints.read_as not in SETS and len(values) > 1 and is_permutation(values):
        n = len(values)
        if not n & (n - 1) or hints.read_as or (abs(np.diff(values)) != 1).any():
            return _sequence(values, hints)
    fractions = (values != np.floor(values)).any()
    if fractions and hints.read_as is None and len(values) >= 8:
        return _by_value(values, "reliability", hints)
    return _set(values, hints)
