"""Lab 1: the erasure recursion."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from abs_explorer._codes.design import Design
from abs_explorer._construction.build import construct
from abs_explorer._labs.question import ONE_BASED, Case, Comparison, same
from abs_explorer._theory.channels import BEC


def _polar(n: int, erasure: float) -> Design:
    return construct(n, BEC(erasure), "polar", workers=1)


def _bit_reversed(values: Any) -> Any:
    return values.reshape([2] * (len(values).bit_length() - 1)).T.ravel()


def _splits(random: Generator, hidden: bool) -> Iterator[Case]:
    for e in random.random(20).tolist() if hidden else (0.1, 0.3, 0.5, 0.75, 0.9, 0.0, 1.0):
        yield Case({"e": e}, tuple(_polar(2, e).entropies))


def _recursions(random: Generator, hidden: bool) -> Iterator[Case]:
    for n in (4, 8, 32, 128, 1024) if hidden else (2, 4, 8, 16, 64):
        for e in random.random(2).tolist() if hidden else (0.1, 0.5):
            yield Case({"e": e, "n": n}, _polar(n, e).entropies)
    yield Case({"e": 0.3, "n": 1}, np.array([0.3]))


def _designs(random: Generator, hidden: bool) -> Iterator[Design]:
    for n in (8, 16, 16, 32, 32) if hidden else (4, 8, 16):
        erasure = random.uniform(0.3, 0.6) if hidden else 0.5
        yield construct(n, BEC(erasure), "abs" if hidden else "polar", workers=1)


def _choices(random: Generator, hidden: bool) -> Iterator[Case]:
    for design in _designs(random, hidden):
        for k in (design.n // 4, design.n // 2, design.n // 2 + 1, design.n):
            yield Case({"z": design.entropies.copy(), "k": k}, design.code(k).information_set)


def _sizes(random: Generator, hidden: bool) -> Iterator[Case]:
    for design in _designs(random, hidden):
        z = design.entropies
        bounds = [z[design.code(k).information_set].sum() for k in range(1, design.n + 1)]
        for target in (10 ** random.uniform(-4, 0, 4)).tolist() if hidden else (0.1, 0.45, 1e-6):
            yield Case({"z": z.copy(), "target": target}, sum(one <= target for one in bounds))
    yield Case({"z": np.array([0.02, 0.01]), "target": 0.5}, 2)


QUESTIONS = (
    Comparison(
        "split",
        1,
        _splits,
        {
            "The bad channel comes first.": lambda got, right, _: same(got[::-1], right),
            "These are the chances that the bits arrive. Return those of an erasure.": (
                lambda got, right, _: same(1 - np.array(got), np.array(right))
            ),
            "e + e counts twice the case in which both are erased.": (
                lambda got, _, given: same(got[0], 2 * given["e"])
            ),
        },
    ),
    Comparison(
        "erasure_probabilities",
        3,
        _recursions,
        {
            "Right values, wrong order. The two children of position i stand side by side, at "
            "2i and 2i + 1, not in two halves.": (
                lambda got, right, _: same(_bit_reversed(got), right)
            ),
            "The order is backwards: the bad child comes before the good one.": (
                lambda got, right, _: same(got[::-1], right)
            ),
            "n is the number of channels at the end, not the number of rounds.": (
                lambda got, _, given: len(got) == 2 ** given["n"]
            ),
            "That is one round too few or too many. Start from 1 channel, and stop at n.": (
                lambda got, _, given: given["n"] in (2 * len(got), len(got) / 2)
            ),
        },
    ),
    Comparison(
        "best_positions",
        2,
        _choices,
        {
            **ONE_BASED,
            "These are the worst positions. A small erasure probability is good.": (
                lambda got, _, given: set(got) == set(np.argsort(given["z"])[-given["k"] :])
            ),
            "Return the positions, not the probabilities at them.": (
                lambda got, right, given: same(np.sort(got), np.sort(given["z"][right]))
            ),
        },
    ),
    Comparison(
        "largest_k",
        2,
        _sizes,
        {
            "Add the probabilities up: their sum must meet the target, not each one alone.": (
                lambda got, _, given: got == np.sum(given["z"] <= given["target"])
            ),
            "Sort first, so that the best positions are used first.": (
                lambda got, _, given: got == np.sum(np.cumsum(given["z"]) <= given["target"])
            ),
            "You are off by one. k is a count: the positions 0 to j are j + 1 positions.": (
                lambda got, right, _: abs(got - right) == 1
            ),
        },
    ),
)
