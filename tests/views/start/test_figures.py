"""What the figures of the start page show."""

import numpy as np

from abs_explorer import views
from testkit.oracles import polar_entropies
from tests.views.probe import numbers, points, text


def test_the_overview_shows_the_papers_counts_and_swaps():
    view = views.Overview()
    view.length.value = 1024
    assert "260 of 1,024" in text(view.counts[0])
    assert "226 of 1,024" in text(view.counts[1])
    histogram = np.histogram(polar_entropies(0.5, 10), 10, (0, 1))[0]
    assert numbers(view.trees[0], "band").tolist() == histogram.tolist()
    view.length.value = 16
    assert [len(points(tree, "swaps")) for tree in view.trees] == [0, 3 * 2 * 2]
