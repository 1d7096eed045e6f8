"""The numbers in the lesson's text, computed."""

import numpy as np
import pytest

from abs_explorer import BEC, construct
from abs_explorer._construction import symbolic
from abs_explorer._construction.selection import choose
from abs_explorer.views._swap_scores.pairs import middle_child
from abs_explorer.views._swap_scores.task import CHILD, SCORES, heights
from tests.views.lessons import check_prose

pytestmark = pytest.mark.slow


def listed(values):
    return ", ".join(f"{value:g}" for value in values).replace("-", "−")


def computed():
    chosen, best = choose(SCORES)
    yield f"the scores {listed(SCORES)}"
    yield f"M runs {listed(best)}, and the best set is {listed(np.flatnonzero(chosen) + 1)}"
    yield f"candidates 6 and 2, for a total of only {SCORES[5] + SCORES[1]:g}"
    for erasure in (0.1, 0.5, 0.77):
        _, q, _, s, _ = construct(4, BEC(erasure), "polar").layers[1].dbec[1]
        assert [q, s] == pytest.approx([2 * erasure**2 * (1 - erasure) ** 2] * 2)
    yield f"all {2**8} erasure patterns"
    assert 2**1024 > 10**100
    yield "With 1024 code bits there are more patterns than atoms"
    polar = construct(8, BEC(0.5), "polar").layers
    assert (polar[1].dbec[1] * 16 % 1 == 0).all()
    yield "each cell is out of 256"
    yield "totals are {:g}, {:g}, {:g}, {:g} and {:g}".format(*polar[2].dbec[3] * 256)
    yield f"2 × 8/256 × (110 − 8)/256 = {construct(8, BEC(0.5)).layers[2].scores[1]:.4f}"
    layer = construct(32, BEC(0.3)).layers[-2:]
    for parent, score in zip(layer[0].dbec, layer[1].scores, strict=True):
        _, q, r, s, _ = middle_child(parent, 0)[0]
        assert score == pytest.approx(2 * r * (q - s), abs=1e-14)
    yield r"\text{score} = 2r'(q' - s')"
    yield "p′ = {}, q′ = {}, r′ = {}, s′ = {} and t′ = {}".format(*CHILD)
    (a, b), old = heights(CHILD)
    (c, d), new = heights(CHILD[[0, 3, 2, 1, 4]])
    yield f"{a:g} and {b:g}, so g = {old:g}. Swapped, they are {c:g} and {d:g}, so g = {new:g}"
    yield f"The score is {old - new:g}"
    assert len(symbolic.misprints()) == 1
    yield f"the paper's {sum(map(len, symbolic.PRINTED.values()))} formulas, and exactly one"


def test_every_number_in_the_text_is_computed():
    check_prose("swap_scores", computed(), settings=["0.5"])
