"""The figures that merge outputs."""

import html

import numpy as np
import pytest

from abs_explorer import BSC, TableChannel, construct, views
from abs_explorer._construction.clustering import cluster
from abs_explorer._construction.quantizers import all_outputs, on_grid
from abs_explorer.views._construction import merging
from abs_explorer.views._construction.cells import LEVELS
from tests.views.probe import keys, parts, points, text

SHIFTS = np.arange(4)[:, None] ^ np.arange(4)


def figure(name):
    return views.Figure("construction", name)


def test_merging_opposites_loses_a_bit_and_merging_equals_nothing():
    view = figure("two_outputs")
    view.open_link("output1=0&output2=1")
    assert "Loss 1.0000" in text(view.stats)
    view.open_link("output1=0.11&output2=0.11")
    assert text(view.stats).endswith(f"H, merged {1 - BSC(0.11).capacity:.4f} Loss 0")


def test_more_slices_approach_the_channel():
    view, excess = figure("slices"), []
    for _, count in view.count.options:
        view.count.value = count
        assert len(parts(view.picture, "cell")) == view.count.value
        left = 1 - TableChannel(2 * view.masses).capacity
        assert f"only its cell {left:.4f}" in text(view.stats)
        excess.append(left - (1 - merging.CHANNEL.capacity))
    assert excess == sorted(excess, reverse=True)
    assert 0 < excess[-1] < 0.001


def test_every_dot_and_every_merged_output_is_drawn():
    view = figure("cells")
    assert len(points(view.picture, "outputs")) == LEVELS**2
    bit = TableChannel(2 * merging.slices(LEVELS, 1.2)[1])
    assert merging.uncertainty(view.pair) == pytest.approx(2 * (1 - bit.capacity))
    view.step.value = 2
    for view.side.value in (4, 6, 8, 10):
        losses = []
        for view.grid.value in ("even", "edges"):
            assert f"Outputs after {len(parts(view.picture, 'merged'))} " in text(view.story)
            losses.append(view.loss)
        assert 0 < losses[1] < losses[0]


@pytest.mark.slow
def test_the_average_drifts_up_by_the_designs_loss():
    view, losses = figure("drift"), []
    for _, quantizer in view.quantizer.options:
        view.quantizer.value = quantizer
        averages = np.array(list(view.averages.values()))
        assert (np.diff(averages) > -1e-9).all()
        assert view.truth <= averages.min() <= averages.max() < 0.62  # the axis ends there
        losses.append(averages[-1] - view.truth)
    assert losses == sorted(losses, reverse=True)
    assert losses[-1] == pytest.approx(construct(64, merging.CHANNEL, quantizer="draft").loss)


def on_cells(pair, any_order=False):
    """Columns that start with their likeliest value, summed by their cell in the clusters' grid."""
    places = (29.999 * (pair[1:] / pair[0]) ** 0.25).astype(int)
    cells = np.ravel_multi_index(tuple(np.sort(places, axis=0) if any_order else places), (30,) * 3)
    return np.array([np.bincount(cells, row, 30**3) for row in pair])


def with_the_engines_ties(pair, masses, cells):
    """The outputs of ``pair``, with their ties broken as in the engine's ``masses``.

    An output with two likeliest values may start with either, which exchanges two coordinates of
    its cell, and rounding decides. This proves that the engine's cells differ in nothing else.
    """
    pair = pair[SHIFTS[:, pair.argmax(axis=0)], np.arange(pair.shape[1])]
    tied = np.isclose(*np.sort(pair, axis=0)[2:], rtol=1e-12, atol=0)
    rest = -on_cells(pair[:, ~tied])
    rest[:, cells] += masses.T
    assert rest.min() > -1e-15
    rest = rest[:, rest[0] > 1e-15]
    theirs, ours = (on_cells(ties, any_order=True).sum(axis=0) for ties in (rest, pair[:, tied]))
    np.testing.assert_allclose(theirs, ours, rtol=0, atol=1e-15)
    return np.hstack([pair[:, ~tied], rest])


@pytest.mark.slow
@pytest.mark.parametrize("stage", range(3))
def test_the_groups_shown_are_those_of_the_engines_quantizers(stage, monkeypatch):
    parent = merging.parent_pair(merging.CHANNEL)
    every = np.ascontiguousarray(parent[SHIFTS].reshape(4, -1)) / 4
    grid = on_grid(parent, 0, stage, True, 30)
    engine = {"paper": on_grid(every, 0, stage, False, 5)[0].T, "clusters": cluster(*grid, 30, 31)}
    for method, table in engine.items():
        if (method, stage) == ("clusters", 1):  # a tenth of the middle child's outputs are tied
            outputs = with_the_engines_ties(all_outputs(parent, 0, stage), *grid)
            outputs[0] *= 1 + 1e-12  # so that the figure keeps their first values first
            monkeypatch.setattr(merging, "all_outputs", lambda *_, outputs=outputs: outputs)
        _, merged, _ = merging.before_and_after.__wrapped__(merging.CHANNEL, stage, method, 125)
        assert merged.entropy == pytest.approx(merging.uncertainty(table), abs=1e-5)
        assert np.sort(merged.chances) == pytest.approx(np.sort(table.sum(axis=0)), abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["clusters", "paper"])
def test_more_outputs_lose_less_and_the_title_counts_the_diamonds(method):
    view, losses = views.Quantization(), []
    view.method.value = method
    for _, most in view.most.options:
        view.most.value = most
        assert f"as {len(keys(view.after))} diamond" in view.after.head
        assert view.merged.total <= view.most.value
        assert view.sizes.sum() == view.exact.total
        losses.append(view.lost)
    assert losses == sorted(losses, reverse=True)
    assert 0 < losses[-1] < losses[0] / 10
    view.after.click("2")
    assert f"diamond's {view.sizes[2]:,}" in html.unescape(view.before.head)
