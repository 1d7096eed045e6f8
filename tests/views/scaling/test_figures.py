"""What the figures of the lesson on scaling show."""

import numpy as np
import pytest

from abs_explorer import views
from testkit.oracles import polar_entropies
from tests.views.probe import text


@pytest.mark.slow
def test_scaling_stops_resumes_and_reaches_the_papers_exponents():
    view = views.Scaling()
    view.job.stop()
    view.job.wait()
    assert view.chart.marks["abs"].x[-1] == 2**14
    assert "abs-hidden" not in view.resume._dom_classes
    view.resume.click()
    view.job.wait()
    assert view.chart.marks["polar"].y[[5, 19]] == pytest.approx([0.53125, 0.03742218])
    assert "has 3.65 μ = 3.65" in text(view.stats)
    assert "has 3.37 μ = 3.37" in text(view.stats)
    assert "8,192 0.14209 0.14209 0.12329 0.12329" in text(view.table)

    view.open_link("low=0.1&high=0.001&from=1024&to=256")
    entropies = polar_entropies(0.5, 10)
    assert view.chart.marks["polar"].y[9] == np.mean((entropies >= 0.1) & (entropies <= 0.999))
    assert view.chart.marks["polar fit"].x.tolist() == [256, 1024]
    assert "in the paper" not in text(view.table)

    view.erasure.value = 0
    view.job.cancel()
    assert view.chart.figure.marks == []
    assert "no exponent" in text(view.stats)
