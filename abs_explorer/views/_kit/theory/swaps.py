"""Choosing swaps by hand: the rules in words, Reed-Muller order, and what a choice costs."""

from collections.abc import Collection
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from abs_explorer._construction.selection import choose

from .erasures import exact_entropies

Floats = NDArray[np.float64]
REED_MULLER_MAX_N = 16
_KERNEL = np.array([[1, 0], [1, 1]], np.uint8)
_ROUNDING = 1e-12


def unordered(entropies: Floats) -> list[int]:
    """The first position of each pair whose earlier bit is the more reliable.

    >>> unordered(np.array([0.9, 0.3, 0.7, 0.1]))
    [1]
    """
    return np.flatnonzero(np.diff(entropies) > _ROUNDING).tolist()


def check_swap(position: int, chosen: Collection[int]) -> None:
    """Refuse a 0-based swap that the paper forbids, with its reason in 1-based positions."""
    if position % 2 == 0:
        raise ValueError(
            f"Bits {position + 1} and {position + 2} cannot be swapped. They are the worse and the "
            "better child of one channel, so they are always in order already. A swap starts at "
            "an even position."
        )
    for other in (position - 2, position + 2):
        if other in chosen:
            between = min(position, other) + 2
            raise ValueError(
                f"The swap at {position + 1} is too close to the one at {other + 1}. With both, "
                f"bits {between} and {between + 1} would depend on three channels of the layer "
                "before, but the decoder stays fast only by following two at a time. Swaps start "
                "at least 4 apart."
            )


def after_transform(previous: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """The matrix of the next layer before its swaps: the Kronecker product with the 2×2 kernel."""
    return np.kron(previous, _KERNEL).astype(np.uint8)


def reed_muller_rows(n: int) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
    """G before and after the last layer sorts its rows by weight, as every layer before did."""
    before = after = np.ones((1, 1), np.uint8)
    while len(after) < n:
        before = after_transform(after)
        after = before[np.argsort(before.sum(axis=1), kind="stable")]
    return before, after


@lru_cache(maxsize=64)
def reed_muller(n: int, erasure: float) -> tuple[Floats, Floats]:
    """H_i of those two matrices on a BEC."""
    before, after = reed_muller_rows(n)
    return exact_entropies(before, erasure), exact_entropies(after, erasure)


def best_total(scores: Floats) -> float:
    """The largest total of scores with no two neighbours."""
    return float(choose(scores)[1][-1]) if len(scores) else 0.0


def best_total_with(scores: Floats, index: int) -> float:
    """The same, if the candidate at ``index`` must be taken.

    >>> best_total_with(np.array([3.0, 4.0, 2.0, -1.0]), 1)
    4.0
    """
    others = best_total(scores[: max(index - 1, 0)]) + best_total(scores[index + 2 :])
    return others + float(scores[index])
