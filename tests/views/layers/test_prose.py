"""The numbers in the lesson's text, computed."""

from itertools import combinations

import numpy as np
import pytest

from abs_explorer import BEC, construct, evaluate
from abs_explorer._codes.design import polarization_level
from abs_explorer.views._kit.theory.swaps import reed_muller
from abs_explorer.views._layers.neighbours import losses
from tests.views.lessons import check_prose

pytestmark = pytest.mark.slow


def computed():
    polar, best = (construct(16, BEC(0.5), family) for family in ("polar", "abs"))
    (a,), (b, c) = np.add(best.swaps[8], 1), np.add(best.swaps[16], 1)
    yield f"at {a} in the layer of size 8, and at {b} and {c} in the layer of size 16"
    yield f"from {polar.gamma:.5f} to {best.gamma:.5f}"
    yield f"makes {2**8} patterns"
    yield f"For bits 4 and 5 it is {losses(3, False)['A'] - losses(3, True)['A']}/256"
    for first in range(0, 8, 2):  # the two halves of a split become equal again
        assert len(set(losses(first, True).values())) == 1
    yield "Swapping them would undo it"
    old, new = losses(1, False), losses(1, True)
    yield f"A is lost in {old['A']} of the patterns and B in {old['B']}"
    yield f"the help is {old['A'] - new['A']}: exactly the gap"
    yield f"B is first with {new['B']}, and A second with {new['A']}"
    yield f"goes to {0.6 + 0.1:g}. A gains it, and goes to {0.3 - 0.1:g}"
    assert evaluate(16, BEC(0.5), swaps={8: [1, 5]}).entropies == pytest.approx(polar.entropies)
    moves = [(size, first) for size in (4, 8, 16) for first in range(1, size - 1, 2)]
    for (size, first), (other, second) in combinations(moves, 2):
        if size != other or second - first >= 4:
            swaps = {size: [first]} | {other: [first] * (size == other) + [second]}
            assert evaluate(16, BEC(0.5), swaps=swaps).gamma > best.gamma + 1e-9
    assert polarization_level(reed_muller(16, 0.5)[1]) < best.gamma
    yield "gives the lowest $\\Gamma$ of the three"
    added = evaluate(16, BEC(0.5), swaps={8: [3]}, additions={16: [7]})
    yield "go from {:.2f} and {:.2f} to the middle".format(*polar.entropies[7:9])
    swapped = evaluate(16, BEC(0.5), swaps={8: [3]})
    yield "the {:.2f} and the {:.2f} have moved to bits 10 and 7".format(*polar.entropies[7:9])
    yield "improved to {:.2f} and {:.2f}".format(*swapped.entropies[[9, 6]])
    rows = polar.generator_matrix()[[*range(6), 8, 9, 6, 7, *range(10, 16)]]
    assert (swapped.generator_matrix() == rows).all()
    yield "exchanges the rows 7, 8 of size 16 with the rows 9, 10"
    yield "takes them to {:.2f} and {:.2f}".format(*added.entropies[7:9])
    greedy = construct(32, BEC(0.3))
    better = evaluate(32, BEC(0.3), swaps={8: [3], 16: [5, 9], 32: [3, 9, 13, 17, 23, 27]})
    assert better.layers[3].gamma > greedy.layers[3].gamma
    yield "The algorithm swaps at {} and {}".format(*np.add(greedy.swaps[16], 1))
    yield f"ends at {better.gamma:.5f} instead of {greedy.gamma:.5f}"


def test_every_number_in_the_text_is_computed():
    check_prose("layers", computed(), settings=["0.1", "0.3", "0.5", "0.6"])
