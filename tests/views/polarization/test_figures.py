"""What the figures of the lesson on polarization show."""

import numpy as np
import pytest

from abs_explorer import views
from testkit.oracles import polar_entropies
from tests.views.probe import heights, numbers, points, text


@pytest.mark.parametrize(("erasure", "layers"), [(0.3, 0), (0.3, 3), (0.71, 2)])
def test_the_tree_and_gamma_follow_the_recursion(erasure, layers):
    view = views.Polarization()
    view.open_link(f"eps={erasure}&layers={layers}")
    expected = polar_entropies(erasure, layers)
    drawn = 1 - (points(view.tree, "leaves")[:, 1] - 10) / 276
    assert drawn == pytest.approx(np.sort(expected), abs=1e-3)
    assert view.gamma.marks["gamma"].y[-1] == pytest.approx(np.mean(expected * (1 - expected)))
    assert f"{erasure:.4f}" in text(view.stats)


def test_a_clicked_channel_shows_its_arithmetic_and_is_followed():
    view = views.Polarization()
    view.tree.click("6")
    assert "H₇ = 1 − (1 − 0.0625)² = 0.1211" in text(view.story)
    assert "better, better, worse" in text(view.story)
    view.step.value = 2
    assert "H₄ = (0.2500)² = 0.0625" in text(view.story)


def test_observed_losses_approach_the_theory():
    view = views.Erasures()
    assert (heights(view.chart.marks["observed"]) == numbers(view.strip, "lost")).all()
    for _ in range(11):
        view.thousand.click()
        assert numbers(view.strip, "erased").sum() == numbers(view.strip, "lost").sum()
    assert (view.frames.value, view.thousand.disabled) == (10_000, True)
    assert heights(view.chart.marks["observed"]) == pytest.approx(polar_entropies(0.5, 4), abs=0.02)
    view.again.click()
    assert (view.frames.value, view.thousand.disabled) == (1, False)


def test_the_information_set_is_the_textbook_one():
    view = views.InformationSet()
    view.source.length.value = 8
    assert view.k.value == 2
    view.k.value = 4
    assert view.chart.marks["information"].x.tolist() == [4, 6, 7, 8]
    assert view.chart.marks["frozen"].x.tolist() == [1, 2, 3, 5]
    assert "at least 0.31641 and at most 0.63281" in text(view.stats)
