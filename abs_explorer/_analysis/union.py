"""The union bound over a code's light words."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from abs_explorer._codes.code import Code, blueprint_of, check_code
from abs_explorer._decoding.weights.search import Progress
from abs_explorer._decoding.weights.spectrum import exact_levels, union_terms
from abs_explorer._runtime import checks
from abs_explorer._theory.channels import AWGN


def union_bound(
    code: Code,
    ebn0_db: float | Iterable[float],
    max_weight: int | None = None,
    *,
    max_seconds: float | None = 60,
    workers: int | None = None,
    progress: Progress | None = None,
) -> NDArray[np.float64]:
    """The sum of A_w Q(√(2 w R Eb/N0)) over the weights up to ``max_weight``, for each Eb/N0.

    Without ``max_weight`` it takes the least weight alone. Over all weights it bounds the error
    rate of maximum-likelihood decoding on the AWGN channel; over the light ones it is the floor
    that this rate approaches. The other arguments are those of ``Code.weight_spectrum``.

    >>> from abs_explorer import BEC, construct
    >>> union_bound(construct(8, BEC(0.5), "polar").code(k=4), [6.0, 8.0], 8).round(6).tolist()
    [0.000461, 4e-06]
    """
    rate = check_code(code).rate
    points = [AWGN(value, rate).ebn0_db for value in checks.points("ebn0_db", ebn0_db)]
    levels = exact_levels(blueprint_of(code), max_weight, max_seconds, workers, progress)
    return union_terms({level.weight: level.total for level in levels}, rate, points).sum(axis=-1)
