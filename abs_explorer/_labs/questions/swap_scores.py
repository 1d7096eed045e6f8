"""Lab 5: the score of a swap, and the dynamic program."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from abs_explorer._construction.build import evaluate
from abs_explorer._construction.selection import choose
from abs_explorer._labs.question import ONE_BASED, Case, Comparison, same
from abs_explorer._theory.channels import BEC

from .encoder import random_swaps


def _layers(random: Generator, hidden: bool) -> Iterator[Any]:
    """Layers as they are before their own swaps."""
    for n in (16, 32) if hidden else (4, 8):
        erasure = random.uniform(0.2, 0.8) if hidden else 0.5
        swaps = {n // 2: random_swaps(random, n // 2)}
        yield evaluate(n, BEC(erasure), swaps=swaps, workers=1).layers[-1]


def _pairs(random: Generator, hidden: bool) -> Iterator[Case]:
    for layer in _layers(random, hidden):
        for first, pair in enumerate(layer.dbec):
            yield Case({"pair": pair.copy()}, tuple(layer.entropies[first : first + 2]))


def _scores(random: Generator, hidden: bool) -> Iterator[Case]:
    for layer in _layers(random, hidden):
        for pair, score in zip(layer.dbec[1::2], layer.scores, strict=True):
            yield Case({"pair": pair.copy()}, score)


def _rows(random: Generator, hidden: bool) -> Iterator[Any]:
    if hidden:
        yield from (random.normal(0.5, 1, size) for size in (4, 5, 6, 7, 9, 15, 31, 127, 2047))
    else:
        rows: tuple[list[int], ...] = (
            [],
            [2],
            [-1],
            [1, 2],
            [2, 1],
            [3, 4, 2],
            [2, 5, 2],
            [1, 3, 2],
            [-1, 2, -3],
            [4, 1, 2, 6],
        )
        yield from (np.array(row, float) for row in rows)
        yield from (random.integers(-3, 10, size).astype(float) for size in (5, 7, 15))


def _totals(random: Generator, hidden: bool) -> Iterator[Case]:
    for scores in _rows(random, hidden):
        if len(scores):
            yield Case({"scores": scores}, choose(scores)[1])


def _choices(random: Generator, hidden: bool) -> Iterator[Case]:
    for scores in _rows(random, hidden):
        yield Case({"scores": scores}, 2 * np.flatnonzero(choose(scores)[0]) + 1)


def _total(positions: Any, given: dict[str, Any]) -> float:
    return given["scores"][positions.astype(int) // 2].sum()


def _legal(got: Any) -> bool:
    return got.ndim == 1 and all(got % 2 == 1) and all(got > 0) and all(np.diff(got) >= 4)


QUESTIONS = (
    Comparison(
        "pair_erasures",
        1,
        _pairs,
        {
            "The first bit comes first.": lambda got, right, _: same(got[::-1], right),
            "The second bit is decoded with the first one known, so their sum reveals it.": (
                lambda got, right, given: same(got[1], right[1] + given["pair"][2])
            ),
            "The sum alone does not reveal the first bit.": (
                lambda got, right, given: same(got[0], right[0] - given["pair"][2])
            ),
        },
    ),
    Comparison(
        "swap_score",
        2,
        _scores,
        {
            "The sign is backwards: the score is g before the swap minus g after it.": (
                lambda got, right, _: same(-got, right)
            ),
            "Exchanging the two erasure probabilities changes nothing. Exchange q and s, and "
            "work the probabilities out anew.": lambda got, *_: same(got, 0.0),
        },
    ),
    Comparison(
        "best_totals",
        2,
        _totals,
        {
            "Return one total for each candidate, without the zeros that you start from.": (
                lambda got, right, _: len(got) > len(right) and same(got[-len(right) :], right)
            ),
            "Taking nothing is allowed, so no total is negative.": lambda got, *_: got.min() < 0,
            "Your total is too high. Taking j bars j - 1, so it adds to the total at j - 2. "
            "Beware: in Python, index -1 is the last entry.": lambda got, right, _: any(
                got > right + 1e-9
            ),
            "Your total is too low. At each j, take the better of both choices.": (
                lambda got, right, _: any(got < right - 1e-9)
            ),
        },
    ),
    Comparison(
        "choose_swaps",
        3,
        _choices,
        {
            "These are the candidates' numbers j. Return their first positions, 2j + 1.": (
                lambda got, right, _: len(got) and same(2 * got + 1, right)
            ),
            **ONE_BASED,
            "Two of your swaps are neighbours. After taking j, go on at j - 2.": (
                lambda got, *_: any(abs(np.diff(got)) == 2)
            ),
            "Your choice is allowed, but another has a higher total. Taking the best score "
            "first can cost two good neighbours, and a negative score never helps.": (
                lambda got, right, given: _legal(got) and _total(got, given) < _total(right, given)
            ),
        },
        also_right=lambda got, right, given: (
            _legal(got) and abs(_total(got, given) - _total(right, given)) < 1e-9
        ),
    ),
)
