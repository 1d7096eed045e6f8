"""Which outputs each quantizer merges. Its kernels only add them up, and keep no such record."""

import numpy as np
from numpy.typing import NDArray

from .clustering import owners

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]


def grid_owners(pair: Floats, side: int) -> Indices:
    """The merged output of each column of ``pair`` under the paper's Algorithm 1."""
    places = ((side - 1) * (pair[:3] / pair.sum(axis=0))).astype(int)
    return np.unique(np.ravel_multi_index(tuple(places), (side,) * 3), return_inverse=True)[1]


def cluster_owners(pair: Floats, side: int, limit: int) -> Indices:
    """The same for at most ``limit`` clusters. Each column has its largest entry first."""
    shape = (side,) * 3
    places = ((side - 0.001) * (pair[1:] / pair[0]) ** 0.25).astype(int)
    cells, cell_of = np.unique(np.ravel_multi_index(tuple(places), shape), return_inverse=True)
    masses = np.column_stack([np.bincount(cell_of, row) for row in pair]).astype(np.float64)
    return owners(masses, cells.astype(np.int32), side, limit)[cell_of]
