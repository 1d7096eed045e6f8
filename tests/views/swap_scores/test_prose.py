"""The numbers in the lesson's text, computed."""

import numpy as np
import pytest

from abs_explorer import BEC, construct
from abs_explorer._construction import symbolic
from abs_explorer._construction.selection import choose
from abs_explorer.views._swap_scores.task import SCORES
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
        assert q == pytest.approx(s)
    scores = construct(16, BEC(0.5)).layers[-1].scores
    assert np.sum(scores > 1e-15) == 5
    yield f"total {scores[1::2].sum():.4f}, and candidates 3 and 5 total {scores[[2, 4]].sum():.4f}"
    assert len(symbolic.misprints()) == 1
    yield f"the paper's {sum(map(len, symbolic.PRINTED.values()))} formulas, and exactly one"


def test_every_number_in_the_text_is_computed():
    check_prose("swap_scores", computed(), settings=["0.5"])
