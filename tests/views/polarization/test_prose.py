"""The numbers in the lesson's text, computed."""

import numpy as np
import pytest

from testkit.oracles import polar_entropies
from tests.views.lessons import check_prose


def computed():
    path = [polar_entropies(0.375, depth)[at] for depth, at in ((1, 0), (2, 1), (3, 3))]
    yield ", then ".join(f"{h:.4f}" for h in path)
    assert np.mean(abs(polar_entropies(0.5, 10) - 0.5) > 0.49) == pytest.approx(0.75, abs=0.01)
    yield "After ten layers about three quarters of the bit-channels"
    yield "freezes $u_{}$, $u_{}$, $u_{}$ and $u_{}$".format(
        *np.sort(polar_entropies(0.5, 3).argsort()[4:]) + 1
    )
    h = polar_entropies(0.2, 1)
    yield f"$H_1 = {h[0]:.2f}$ and $H_2 = {h[1]:.2f}$"
    steps = h * (1 - h)
    yield f"{steps[0]:.4f} and {steps[1]:.4f}, so Γ = {steps.mean():.4f}"
    yield f"Before the layer it was {0.2 * 0.8:.2f}"
    for depth in (6, 10):
        k = np.sum(np.sort(polar_entropies(0.5, depth)).cumsum() < 0.01)
        yield f"For length {2**depth} it is k = {k}, a rate of {k / 2**depth:.3f}"


def test_every_number_in_the_text_is_computed():
    check_prose("polarization", computed(), settings=["0.01", "0.2", "0.375", "0.5", "1024"])
