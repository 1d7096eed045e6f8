"""The numbers in the lesson's text, computed."""

import numpy as np
import pytest

from abs_explorer import BEC, construct, evaluate
from abs_explorer._codes.design import polarization_level
from abs_explorer.views._kit.theory.swaps import reed_muller
from tests.views.lessons import check_prose

pytestmark = pytest.mark.slow


def computed():
    polar, best = (construct(16, BEC(0.5), family) for family in ("polar", "abs"))
    (a,), (b, c) = np.add(best.swaps[8], 1), np.add(best.swaps[16], 1)
    yield f"at {a} in the layer of size 8, and at {b} and {c} in the layer of size 16"
    yield f"from {polar.gamma:.5f} to {best.gamma:.5f}"
    old, new = best.layers[2].entropies_before, best.layers[2].entropies
    yield f"from {old[3]:.4f} and {old[4]:.4f} to {new[4]:.4f} and {new[3]:.4f}"
    assert evaluate(16, BEC(0.5), swaps={8: [1]}).entropies == pytest.approx(polar.entropies)
    assert polarization_level(reed_muller(16, 0.5)[1]) < best.gamma
    yield "It polarizes faster than ABS"
    greedy = construct(32, BEC(0.3))
    better = evaluate(32, BEC(0.3), swaps={8: [3], 16: [5, 9], 32: [3, 9, 13, 17, 23, 27]})
    assert better.layers[3].gamma > greedy.layers[3].gamma
    yield "The algorithm swaps at {} and {}".format(*np.add(greedy.swaps[16], 1))
    yield f"ends at {better.gamma:.5f} instead of {greedy.gamma:.5f}"


def test_every_number_in_the_text_is_computed():
    check_prose("layers", computed(), settings=["0.3", "0.5"])
