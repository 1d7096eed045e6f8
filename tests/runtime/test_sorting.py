"""The sorting network against NumPy."""

import numba
import numpy as np
import pytest

from abs_explorer._runtime.sorting import group_sort
from abs_explorer._runtime.vectors import BLOCK, load_all, store


@numba.njit
def sort(values, group, blocks):
    result = np.empty_like(values)
    store(result, 0, group_sort(load_all(values, 0, blocks), group))
    return result


@pytest.mark.parametrize(("lanes", "group"), [(32, 1), (32, 2), (32, 16), (32, 32), (64, 64)])
def test_each_rank_of_each_group_has_a_lane_of_its_own(lanes, group):
    rng, blocks = np.random.default_rng(0), tuple(range(0, lanes, BLOCK))
    ranks = sort(np.arange(lanes, dtype=np.int32), group, blocks)
    assert sorted(ranks) == list(range(lanes))
    for spread in [3, 2**31] * 50:
        values = rng.integers(-spread, spread, lanes, dtype=np.int32)
        expected = np.sort(values.reshape(-1, group)).ravel()[ranks]
        assert (sort(values, group, blocks) == expected).all()
