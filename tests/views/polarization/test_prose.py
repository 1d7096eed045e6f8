"""The numbers in the lesson's text, computed."""

import numpy as np
import pytest

from abs_explorer import BEC, construct
from tests.views.lessons import check_prose

pytestmark = pytest.mark.slow


def computed():
    first = 1 - (1 - 0.375) ** 2
    yield f"{first:.4f}, then {first**2:.4f}, then {first**4:.4f}"
    entropies = construct(1024, BEC(0.5), "polar").entropies
    assert np.mean(abs(entropies - 0.5) > 0.49) == pytest.approx(0.75, abs=0.01)
    yield "After ten layers about three quarters of the channels are perfect or useless"
    for n in (64, 1024):
        k = np.sum(np.sort(construct(n, BEC(0.5), "polar").entropies).cumsum() < 0.01)
        yield f"For length {n} it is k = {k}, a rate of {k / n:.3f}"


def test_every_number_in_the_text_is_computed():
    check_prose("polarization", computed(), settings=["0.01", "0.375", "0.5", "1024"])
