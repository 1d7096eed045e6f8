"""A good code with dynamic frozen bits, for the tests and the benchmarks."""

import numpy as np


def subcode(design, k, late, early):
    """Random constraints on the ``late`` lightest rows and the ``early`` best frozen positions."""
    rng, best = np.random.default_rng(0), design.order[: k + late]
    lightest = best[np.lexsort((-best, design.row_weights[best]))[:late]]
    positions = [*lightest, *design.order[k + late : k + late + early]]
    return design.code(k, dynamic={at: np.flatnonzero(rng.random(at) < 0.5) for at in positions})
