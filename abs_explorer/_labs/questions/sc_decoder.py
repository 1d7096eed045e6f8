"""Lab 3: successive cancellation."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from abs_explorer._labs.question import Case, Comparison, Test, same
from abs_explorer._theory.channels import AWGN

from .frames import frames, llrs_in, polar, trace

FLIPPED: dict[str, Test] = {
    "The sign is backwards. A positive LLR speaks for 0.": lambda got, right, _: same(-got, right)
}


def _received(random: Generator, hidden: bool) -> Iterator[Case]:
    for size in (5, 50) if hidden else (1, 2, 6):
        y = random.normal(0, 1.5, size).round(1)
        sigma = AWGN(random.uniform(-2, 6), 0.5).sigma if hidden else 0.5 + size // 2 / 4
        zero, one = (np.exp(-((y - sent) ** 2) / (2 * sigma**2)) for sent in (1, -1))
        yield Case({"y": y, "sigma": sigma}, np.log(zero / one))


def _pairs(random: Generator, hidden: bool) -> Iterator[tuple[Any, Any]]:
    if hidden:
        yield from (tuple(random.normal(0, scale, (2, 8))) for scale in (1, 5, 30))
    else:
        for a, b in ([2], [3]), ([-1], [4]), ([-2, 0], [-0.5, 3]), ([50], [-60]):
            yield np.array(a, float), np.array(b, float)


def _minus(random: Generator, hidden: bool) -> Iterator[Case]:
    for a, b in _pairs(random, hidden):
        steps = trace(polar(2 * len(a)).code(1), np.append(a, b), 1).steps
        yield Case({"a": a, "b": b}, llrs_in(steps[0].probabilities))


def _plus(random: Generator, hidden: bool) -> Iterator[Case]:
    """With two paths, the engine follows both values of the first bit."""
    for a, b in _pairs(random, hidden):
        for bits in np.arange(len(a)) % 2, 1 - np.arange(len(a)) % 2:
            right = []
            for x, y, bit in zip(a, b, bits, strict=True):
                steps = trace(polar(2).code(2), [x, y], 2).steps
                step: Any = next(one for one in steps if one.transform == "+")
                right.append(llrs_in(step.probabilities[step.paths.index((bit,)) :])[0])
            yield Case({"a": a, "b": b, "bits": bits}, np.array(right))


def _decodings(random: Generator, hidden: bool) -> Iterator[Case]:
    for llrs, frozen, steps in frames(random, (8, 32, 64) if hidden else (2, 4, 8, 16), 6):
        right = np.array(steps.paths[0]), steps.codewords[0].astype(int)
        yield Case({"llrs": llrs, "frozen": frozen}, right)


def _encoded(u: Any) -> Any:
    return polar(len(u)).code(len(u)).encode(u.astype(int))


QUESTIONS = (
    Comparison(
        "channel_llrs",
        1,
        _received,
        {
            **FLIPPED,
            "Divide by the variance, sigma squared.": (
                lambda got, right, given: same(got, right * given["sigma"])
            ),
            "A factor of 2 is off. Expand (y + 1)² − (y − 1)² again.": (
                lambda got, right, _: same(2 * got, right) or same(got, 2 * right)
            ),
        },
    ),
    Comparison(
        "minus",
        2,
        _minus,
        {
            **FLIPPED,
            "That is the min-sum approximation. This step asks for the exact value.": (
                lambda got, _, given: same(abs(got), np.minimum(abs(given["a"]), abs(given["b"])))
            ),
            "Rounding broke it: tanh of a large number is exactly 1, and exp overflows. "
            "Use np.logaddexp.": lambda got, *_: not np.isfinite(got).all(),
        },
    ),
    Comparison(
        "plus",
        1,
        _plus,
        {
            "A known 1 flips the sign of a, and never that of b.": (
                lambda got, right, _: same(-got, right)
            ),
            "Where the known bit is 1, a speaks for the opposite value: subtract it.": (
                lambda got, _, given: same(got, given["a"] + given["b"])
            ),
            "Add a where the known bit is 0, and subtract it where it is 1.": (
                lambda got, right, given: same(got, 2 * given["b"] - right)
            ),
        },
    ),
    Comparison(
        "sc_decode",
        4,
        _decodings,
        {
            "Return u first, and then x.": lambda got, right, _: same(got[::-1], right),
            "A frozen bit is 0, whatever its LLR says. frozen[i] belongs to u[i], from 0.": (
                lambda got, _, given: got[0][given["frozen"]].any()
            ),
            "x must be the codeword of u: the XOR of the halves' codewords, then the second.": (
                lambda got, *_: not same(got[1], _encoded(got[0]))
            ),
            "Decide 1 when the LLR is negative.": (
                lambda got, right, _: len(got[0]) == 2 and got[0][0] != right[0][0]
            ),
            "The first half is right. plus needs that half's codeword x, not its bits u.": (
                lambda got, right, _: (
                    same(np.split(got[0], 2)[0], np.split(right[0], 2)[0])
                    and not same(got[0], right[0])
                )
            ),
        },
    ),
)
