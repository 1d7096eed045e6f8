"""Lab 4: list decoding."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.random import Generator

from abs_explorer._labs.question import ONE_BASED, Case, Comparison, same

from .frames import frames, llrs_in, polar, trace
from .sc_decoder import FLIPPED


def _bit_llrs(random: Generator, hidden: bool) -> Iterator[Case]:
    for frame in frames(random, (16, 32) if hidden else (2, 4, 8), 2):
        for step in frame.trace.steps:
            if step.size == len(frame.llrs):
                given = {"llrs": frame.llrs, "earlier": list(step.paths[0])}
                yield Case(given, llrs_in(step.probabilities)[0])


def _penalties(random: Generator, hidden: bool) -> Iterator[Case]:
    """The second bit of a code of length 2 has the LLR 0 + llr."""
    for llr in random.normal(0, 5, 10).tolist() if hidden else (2.0, -1.0, 0.0, 800.0):
        steps = trace(polar(2).code(1), [0.0, llr], 2)
        for path, total in zip(steps.paths, steps.log_probabilities, strict=True):
            yield Case({"llr": llr, "bit": path[1]}, -total - np.log(2))


def _prunings(random: Generator, hidden: bool) -> Iterator[Case]:
    for list_size in (3, 8) if hidden else (1, 2, 4):
        for frame in frames(random, (16,) if hidden else (4,), 2, list_size):
            for step, after in pairwise((*frame.trace.steps, None)):
                if step and step.event == "fork":
                    kept = after.paths if after and after.event == "prune" else step.paths
                    order = random.permutation(len(step.paths))
                    given = {"costs": -step.log_probabilities[order], "list_size": list_size}
                    yield Case(given, np.argsort(order)[: len(kept)])


def _lists(random: Generator, hidden: bool) -> Iterator[Case]:
    shapes = [(8, 3), (16, 4), (16, 8), (32, 2)] if hidden else [(2, 1), (4, 2), (8, 2), (8, 16)]
    for n, list_size in shapes:
        for llrs, frozen, steps in frames(random, (n,), 2 if hidden else 4, list_size):
            right = np.array(steps.paths), -steps.log_probabilities
            yield Case({"llrs": llrs, "frozen": frozen, "list_size": list_size}, right)


def _picks(random: Generator, hidden: bool) -> Iterator[Case]:
    """Pure noise, so that the winner is often not the likeliest path, or no path passes."""
    crcs = [(16, "x^5+x^2+1"), (32, "x^4+x+1")] if hidden else [(8, "x^3+x+1"), (16, "x^4+x+1")]
    for n, crc in crcs:
        code = polar(n).code(crc=crc, information_set=polar(n).order[: n // 2 + 1])
        polynomial = np.array([int(bit) for bit in f"{code.crc_polynomial:b}"])
        for list_size in (2, 2, 4, 4, 4, 8, 8, 8, 8, 16):
            steps = trace(code, random.normal(0, 2, n), list_size)
            words = np.array(steps.paths)[:, code.information_set]
            yield Case({"words": words, "polynomial": polynomial}, steps.winner)


def _ranked(got: Any) -> tuple[Any, Any]:
    order = np.argsort(got[1])
    return got[0][order], got[1][order]


QUESTIONS = (
    Comparison(
        "bit_llr",
        3,
        _bit_llrs,
        {
            **FLIPPED,
            "Return one number: llrs[0], not llrs.": lambda got, *_: got.shape == (1,),
            "This is the first bit of the second half, so it needs plus. With h earlier bits "
            "you are at position h, since positions count from 0.": (
                lambda _, __, given: 2 * len(given["earlier"]) == len(given["llrs"])
            ),
            "plus needs the codeword of the first half's bits, not the bits themselves.": (
                lambda _, __, given: len(given["earlier"]) >= 2 and any(given["earlier"])
            ),
        },
    ),
    Comparison(
        "penalty",
        1,
        _penalties,
        {
            "A cost is minus the logarithm of a probability, so it is never negative.": (
                lambda got, *_: got < 0
            ),
            "That is the cost of the other bit. A positive LLR makes 0 cheap.": (
                lambda got, right, _: same(np.exp(-got) + np.exp(-right), 1.0)
            ),
            "exp overflowed. Use np.logaddexp.": lambda got, *_: not np.isfinite(got),
            "Agreeing with the LLR costs a little too. This step asks for the exact value.": (
                lambda got, *_: got == 0
            ),
        },
    ),
    Comparison(
        "survivors",
        1,
        _prunings,
        {
            "These paths are the dearest. A low cost is good.": (
                lambda got, _, given: same(got, np.argsort(-given["costs"])[: len(got)])
            ),
            **{text: test for text, test in ONE_BASED.items() if "ascending" not in text},
            "These are the right paths. Put the cheapest first.": (
                lambda got, right, _: same(np.sort(got), np.sort(right))
            ),
        },
    ),
    Comparison(
        "list_decode",
        4,
        _lists,
        {
            "Sort once more at the end: frozen bits can change the order.": (
                lambda got, right, _: same(_ranked(got), right)
            ),
            "A frozen bit does not fork: it is 0 on every path.": (
                lambda got, _, given: got[0][:, given["frozen"]].any()
            ),
            "Keep list_size paths, or all of them while there are fewer.": (
                lambda got, right, _: len(got[0]) != len(right[0])
            ),
            "Your costs are too low. A path pays for every bit, the frozen ones too.": (
                lambda got, right, _: got[1][0] < right[1][0] - 1e-6
            ),
        },
    ),
    Comparison(
        "crc_pick",
        2,
        _picks,
        {
            "Rows count from 0.": lambda got, right, _: got == right + 1,
            "Return the row's number, not the row.": lambda got, *_: got.ndim > 0,
            "Take the first row that passes. If none does, return 0.": (
                lambda got, right, _: got > right or got < 0
            ),
            "A row passes when its whole remainder is 0. A word of m bits takes "
            "m - len(polynomial) + 1 steps of division.": lambda got, right, _: got < right,
        },
    ),
)
