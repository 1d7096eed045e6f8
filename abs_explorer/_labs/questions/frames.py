"""Noisy frames for the two decoder labs, and the engine's trace of each."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from abs_explorer._codes.code import Code
from abs_explorer._codes.design import Design
from abs_explorer._construction.build import construct
from abs_explorer._decoding.readable.trace import Trace
from abs_explorer._theory.channels import BEC


class Frame(NamedTuple):
    llrs: Any
    frozen: Any
    trace: Trace


@cache
def polar(n: int) -> Design:
    return construct(n, BEC(0.5), "polar", workers=1)


def trace(code: Code, llrs: Any, list_size: int) -> Trace:
    return code.trace(llrs, list_size, decoder="classic")


def llrs_in(probabilities: Any) -> Any:
    """The LLRs of the first path, from a transform's step."""
    return np.log(probabilities[0, :, 0] / probabilities[0, :, 1])


def frames(
    random: Generator, sizes: Iterable[int], count: int, list_size: int = 1
) -> Iterator[Frame]:
    """``count`` frames of each size, none so near a tie that rounding could decide it.

    Every other frame has random frozen positions, which a good code would hide mistakes in.
    """
    for n in sizes:
        found = 0
        while found < count:
            positions = (random.permutation(n) if found % 2 else polar(n).order)[: n // 2 + 1]
            code = polar(n).code(information_set=positions)
            sent = 1.0 - 2.0 * code.encode(random.integers(0, 2, code.k))
            llrs = np.round(2.5 * (sent + random.normal(0, 0.9, n)), 1 if n <= 8 else 2)
            steps = trace(code, llrs, list_size)
            ranked = [one.log_probabilities for one in steps.steps if one.event == "fork"]
            if all(np.all(-np.diff(one) > 1e-6) for one in (*ranked, steps.log_probabilities)):
                found += 1
                yield Frame(llrs, ~np.isin(np.arange(n), positions), steps)
