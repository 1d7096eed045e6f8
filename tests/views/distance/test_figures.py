"""What the figures of the lesson on distance show."""

from collections import Counter

import numpy as np
import pytest
from scipy import stats

from abs_explorer import AWGN, BEC, construct, simulate, union_bound, views
from abs_explorer._paper.claims import SIZES
from abs_explorer.views._distance import floors, trade
from abs_explorer.views._kit.results import stored, wording
from tests.views.probe import curves, heights, numbers, text


@pytest.mark.parametrize("k", [1, 4, 5])
def test_the_distances_from_any_codeword_are_the_spectrum(make, k):
    view = make("distance/neighbours")
    view.k.value = k
    spectrum = construct(8, BEC(0.5), "polar").code(k).weight_spectrum(8)
    for sent in range(2**k):
        view.picture.click(str(sent))
        assert Counter(numbers(view.picture, "d").tolist()) == {0: 1} | spectrum
        assert numbers(view.picture, "d")[sent] == 0


def test_the_rival_wins_as_often_as_sampling_says(make):
    view = make("distance/duel")
    view.weight.value = 4
    received = 1 + AWGN(2, 0.5).sigma * np.random.default_rng(0).standard_normal((400_000, 4))
    assert view.chance == pytest.approx(np.mean(received.mean(axis=1) < 0), rel=0.07)
    assert view.chance == pytest.approx(stats.norm.sf(1 / view.spread))


def test_the_terms_add_up_to_the_union_bound_and_the_lightest_take_over(make):
    view, code = make("distance/union"), construct(64, BEC(0.5), "polar").code(32)
    assert "heavier codewords" in text(view.story)
    view.ebn0.value = 6.0
    assert view.total == pytest.approx(union_bound(code, 6.0, 16)[0])
    assert "lightest codewords alone" in text(view.story)


def test_the_measured_curve_lands_on_its_floor(make):
    view = make("distance/floor")
    assert "floor" not in curves(view.picture)
    view.bound.value = True
    code = stored.STUDY.design("polar", 2048, 1024).code(1024)
    for series, slack in zip(view.series[:2], (0.5, 0.3), strict=True):
        last = series.points[-1]
        (bound,) = union_bound(code, last.ebn0_db)
        assert last.fer == pytest.approx(bound, rel=slack)
        assert last.estimated or f"predict {wording.rate(bound)}" in text(view.story)


def test_the_counts_predict_the_papers_largest_gain(make):
    view = make("distance/three_floors")
    polar, authors = (
        floors.predicted_reach(view.words[name], (2048, 1024), 1e-5)
        for name in ("polar", "authors")
    )
    (measured,) = numbers(view.picture, "gain")
    assert measured == pytest.approx(polar - authors, abs=0.15)
    assert measured > 1


@pytest.mark.slow
def test_each_trade_removes_one_light_row_and_some_light_words(make):
    view = make("distance/trade")
    view.count.value = view.count.max
    counts = numbers(view.picture, "words")
    assert (np.diff(counts) < 0).all()
    assert counts[0] == floors.lightest("polar", trade.SIZE)[1]
    codes = trade.traded("polar")
    assert [(code.row_weights == 16).sum() for code in codes] == list(range(len(codes), 0, -1))
    assert {code.k for code in codes} == {1024}


@pytest.mark.slow
def test_the_census_has_every_size(make):
    table = text(make("distance/census").table)
    assert "not counted" not in table
    for n, k in SIZES[:6]:
        words = stored.STUDY.design("polar", n, k).code(k).light_words()
        assert f"({n}, {k}) {words[0].sum()} ({len(words):,})" in table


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
