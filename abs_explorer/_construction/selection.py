"""Scoring the candidate swaps of a layer, and choosing among them (Section III-D)."""

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime.host import kernel
from abs_explorer._theory.transforms import PLAIN

Floats = NDArray[np.float64]


def score(entropies: Floats, kind: int) -> Floats:
    """Score = g(plain) - g(kind), where g sums H (1 - H) over the middle two bits.

    ``entropies[parent, kind]`` holds H of the four bits u1..u4.
    """
    middle = entropies[:, [PLAIN, kind], 1:3]
    g = (middle * (1 - middle)).sum(axis=2)
    return g[:, 0] - g[:, 1]


@kernel
def _fill(scores: Floats, best: Floats, chosen: NDArray[np.bool_]) -> None:
    for j in range(len(scores)):
        best[j + 2] = max(scores[j] + best[j], best[j + 1])
    j = len(scores) - 1
    while j >= 0:
        chosen[j] = best[j + 2] > best[j + 1]
        j -= 2 if chosen[j] else 1


def choose(scores: Floats) -> tuple[NDArray[np.bool_], Floats]:
    """The dynamic program: the largest total score with no two neighbours.

    Returns which candidates to take, and the paper's M: the best total among the first j.

    >>> chosen, best = choose(np.array([3.0, 4.0, 2.0, -1.0]))
    >>> chosen.tolist(), best.tolist()
    ([True, False, True, False], [3.0, 4.0, 5.0, 5.0])
    """
    best, chosen = np.zeros(len(scores) + 2), np.zeros(len(scores), bool)
    _fill(np.array(scores, float), best, chosen)
    return chosen, best[2:]
