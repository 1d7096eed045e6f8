"""Lab 2: the encoder, with swaps."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from abs_explorer._labs.question import Case, Comparison, same
from abs_explorer._theory.encoding import transform
from abs_explorer._theory.structure import Structure, layer_sizes


def _encode(u: Any, swaps: Any = None) -> Any:
    """Without swaps, encoding twice gives u back."""
    structure = Structure.from_positions(len(u), swaps)
    return transform(structure, np.array([u], np.uint8))[0].astype(int)


def _words(random: Generator, hidden: bool, n: int) -> Any:
    """A single 1 is the easiest input to follow by hand."""
    single = np.eye(n, dtype=int)[: 0 if hidden or n > 16 else n]
    return [*single, *random.integers(0, 2, (4, n))]


def random_swaps(random: Generator, size: int) -> list[int]:
    """Legal first positions for one layer."""
    chosen: list[int] = []
    for position in range(1, size - 2, 2):
        if position - 2 not in chosen and random.random() < 0.5:
            chosen.append(position)
    return chosen


def _butterflies(random: Generator, hidden: bool) -> Iterator[Case]:
    for n in (8, 32, 128) if hidden else (4, 8, 16):
        for u in _words(random, hidden, n):
            x = _encode(u)
            yield Case({"u": u}, (_encode(x[0::2]), _encode(x[1::2])))


def _polar_words(random: Generator, hidden: bool) -> Iterator[Case]:
    for n in (8, 32, 64, 256) if hidden else (2, 4, 8, 32):
        for u in _words(random, hidden, n):
            yield Case({"u": u}, _encode(u))


def _swapped_words(random: Generator, hidden: bool) -> Iterator[Case]:
    layers = [(4, [1]), (4, []), (8, [3]), (8, [1, 5]), (16, [5, 9])]
    if hidden:
        layers = [(n, random_swaps(random, n)) for n in (16, 32, 64, 128)]
    for n, positions in layers:
        for u in _words(random, hidden, n):
            yield Case({"u": u, "positions": positions}, _encode(_encode(u, {n: positions})))


def _abs_words(random: Generator, hidden: bool) -> Iterator[Case]:
    codes: list[tuple[int, dict[int, list[int]]]] = [
        (2, {}),
        (4, {4: [1]}),
        (8, {8: [3]}),
        (8, {4: [1]}),
        (16, {8: [3], 16: [5, 9]}),
    ]
    if hidden:
        codes = [
            (n, {size: random_swaps(random, size) for size in layer_sizes(n)})
            for n in (16, 32, 64, 128)
        ]
    for n, swaps in codes:
        for u in _words(random, hidden, n):
            yield Case({"u": u, "swaps": swaps}, _encode(u, swaps))


def _moved(u: Any, positions: Any, shift: int) -> Any:
    """``u`` after swaps that are ``shift`` places off."""
    moved = u.copy()
    for first in np.add(positions, shift, dtype=int):
        moved[[first, first + 1]] = moved[[first + 1, first]]
    return moved


_XOR = {
    "Bits add without a carry: 1 + 1 = 0. Use ^, or % 2.": lambda got, *_: np.max(got) > 1,
}
_INTERLEAVE = "Interleave the two halves: the first goes to x[0::2], the second to x[1::2]."
_TOO_EARLY = (
    "You swap one place too early. Positions count from 0 already: 1 means u[1] and u[2], "
    "which the pages call bits 2 and 3."
)
_TOO_LATE = "You swap one place too late. Position i means u[i] and u[i + 1]."


def _in_halves(got: Any, right: Any, _: Any) -> bool:
    return same(got, np.append(right[0::2], right[1::2]))


QUESTIONS = (
    Comparison(
        "butterflies",
        1,
        _butterflies,
        {
            **_XOR,
            "The sums come first.": lambda got, right, _: same(got[::-1], right),
            "The bit that passes unchanged is the second of each pair: u[1], u[3] and so on. "
            "The pages call these u2 and u4, but here they have the odd positions.": (
                lambda got, _, given: same(got[1], given["u"][0::2])
            ),
            "Pair neighbours, u[0] with u[1], not the two halves of u.": (
                lambda got, _, given: same(got[0], np.bitwise_xor(*np.split(given["u"], 2)))
            ),
        },
    ),
    Comparison("polar_encode", 2, _polar_words, {**_XOR, _INTERLEAVE: _in_halves}),
    Comparison(
        "swap_pairs",
        1,
        _swapped_words,
        {
            _TOO_EARLY: lambda got, _, given: same(got, _moved(given["u"], given["positions"], -1)),
            _TOO_LATE: lambda got, _, given: same(got, _moved(given["u"], given["positions"], 1)),
            "One bit overwrote the other. Exchange both at once: a, b = b, a.": (
                lambda got, right, _: got.sum() != right.sum()
            ),
        },
    ),
    Comparison(
        "abs_encode",
        3,
        _abs_words,
        {
            **_XOR,
            "This is the codeword without swaps. Every layer swaps before its butterflies, the "
            "smaller ones too: hand swaps on to both halves.": (
                lambda got, _, given: same(got, _encode(given["u"]))
            ),
            _INTERLEAVE: _in_halves,
            _TOO_EARLY: lambda got, _, given: same(
                got, _encode(_moved(given["u"], given["swaps"].get(len(got), []), -1))
            ),
        },
    ),
)
