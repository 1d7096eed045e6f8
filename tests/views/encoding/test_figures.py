"""What the figures of the lesson on encoding show."""

import numpy as np
import pytest

from abs_explorer import BEC, construct, simulate, views
from tests.views.probe import heights, numbers, parts, text


@pytest.mark.parametrize("family", ["polar", "abs", "abs+"])
def test_the_circuit_ends_in_u_times_g(family):
    design = construct(32, BEC(0.5), family)
    view = views.Encoder(design.code(16, crc=4))
    view.picture.click("15")
    u = numbers(view.picture, "column0")
    assert "".join(f"{bit:g}" for bit in u[view.code.information_set[:16]]) == "1011001000000001"
    x = numbers(view.picture, f"column{view.step.max}")
    assert (x == u @ design.generator_matrix() % 2).all()
    view.step.value = 1
    assert (len(parts(view.picture, "column1")), parts(view.picture, "column2")) == (32, [])


def test_the_encoder_opens_on_the_papers_code():
    view = views.Encoder()
    assert "x₁₆ = u₁₆ (frozen bits left out)" in view.picture.svg
    stories = []
    for step in (0, 1, 3):
        view.step.value = step
        stories.append(text(view.story))
    assert "{9, 10, 11, 12, 13, 14, 15, 16}" in stories[0]
    assert "size 16 swaps at {6, 10}" in stories[1]
    assert "size 8 swaps at {4}" in stories[2]


def test_light_rows_are_counted_and_simulated():
    view = views.RowWeights()
    view.job.wait()
    for label, least in (("most reliable rows", 1), ("light rows barred", 16)):
        code = view.design.code(128, min_row_weight=least)
        weights = code.generator_matrix().sum(axis=1)
        counts = [np.sum(weights == 2**power) for power in range(3, 9)]
        assert heights(view.weights.marks[label]).tolist() == counts
        (point,) = simulate(code, 2.0, max_errors=None, max_frames=2000)
        assert view.errors.marks[label].y[1] == point.fer
        assert f"minimum distance {weights.min()}" in text(view.stats)


def test_a_point_without_errors_is_drawn_as_a_bound():
    view = views.RowWeights()
    view.open_link("rows_n=32&rows_k=16")
    view.job.stop()
    view.job.wait()
    assert "abs-hidden" not in view.again._dom_classes
    view.open_link("rows_n=256&rows_k=64&lightest=32")
    view.job.wait()
    bound = view.errors.marks["light rows barred bound"]
    assert bound.y[-1] == pytest.approx(1 - 0.025 ** (1 / 2000))
