"""The numbers in the lesson's text, computed."""

import numpy as np
import pytest

from abs_explorer import AWGN, BEC, construct, simulate
from tests.views.lessons import check_prose

pytestmark = pytest.mark.slow


def computed():
    code = construct(16, BEC(0.5)).code(8)
    weights = code.generator_matrix().sum(axis=1)
    yield f"The last bit has a row of weight {weights[-1]}."
    yield f"The lightest rows have weight {weights.min()}"
    assert code.encode([1, 1, 1, 1, 0, 0, 0, 0]).sum() == weights.min()
    yield "One is 11110000"
    design = construct(256, AWGN(2.0, 0.5), quantizer="draft")
    assert np.sort(design.code(128).row_weights)[:3].tolist() == [8, 8, 16]
    yield "the two rows of weight 8"
    light, barred = (
        simulate(
            design.code(128, min_row_weight=least), [1.5, 3], max_errors=None, max_frames=20_000
        )
        for least in (1, 16)
    )
    assert barred[0].fer > light[0].fer / 2
    assert barred[1].fer < light[1].fer / 4
    yield "choose 20,000 frames per point"
    yield "more than three quarters of the errors; at 1.5 dB it removes less than half"


def test_every_number_in_the_text_is_computed():
    check_prose("encoding", computed(), settings=["1.5"])
