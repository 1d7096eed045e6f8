"""What the figures of the lesson on scaling show."""

import numpy as np
import pytest

from abs_explorer import views
from abs_explorer._paper import claims
from testkit.oracles import polar_entropies
from tests.views.probe import numbers, parts, text


def test_the_band_holds_the_bits_in_the_middle():
    view = views.Figure("scaling", "middle")
    view.length.value = 1024
    count = np.sum(abs(polar_entropies(0.5, 10) - 0.5) <= 0.49)
    assert f"Unpolarized {count} bits" in text(view.stats)
    assert view.band[1] - view.band[0] == pytest.approx(claims.UNPOLARIZED[1024][0])


def test_the_line_is_built_up_from_the_papers_dots():
    view = views.Figure("scaling", "slope")
    printed = np.array(list(claims.UNPOLARIZED.values()))[:11]
    assert numbers(view.picture, "polar") == pytest.approx(printed[:, 0], abs=1e-7)
    assert parts(view.picture, "abs") == []
    view.step.value = 4
    assert numbers(view.picture, "abs") == pytest.approx(printed[:, 1], rel=0.005)
    slope = np.polyfit(np.arange(11), np.log2(numbers(view.picture, "abs")), 1)[0]
    assert f"only {-1 / slope:.2f} doublings" in text(view.story)


def test_the_safe_rate_is_the_last_under_the_risk():
    view = views.Figure("scaling", "two_gains")
    entropies, k = np.sort(polar_entropies(0.5, 10)), round(view.polar * 1024)
    assert entropies[:k].sum() < 0.001 <= entropies[: k + 1].sum()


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
