"""What the figures of the lesson on better codes show."""

import itertools
import re
from unittest import mock

import numpy as np
import pytest

from abs_explorer import best_code, gain, simulate
from abs_explorer._files.loading import parse
from abs_explorer._runtime.digest import digest
from abs_explorer._simulation.bounds import best_ebn0
from abs_explorer.views._better_codes import contest, dynamic, shares
from abs_explorer.views._better_codes.task import check_design
from abs_explorer.views._kit.results import stored
from tests.views.probe import numbers, parts, text


def test_the_dynamic_bit_turns_a_lost_frame_into_a_won_one(make):
    view = make("better_codes/dynamic")
    plain, tied = view.decodings
    assert (plain.code.encode(dynamic.MESSAGE) == tied.code.encode(dynamic.MESSAGE)).all()
    for decided in (7, 9):
        sent, wrong = plain.chances(decided)
        assert wrong > sent
        assert tied.chances(decided) == (sent, wrong)
    assert plain.chances(10)[1] > plain.chances(10)[0] > 10 * tied.chances(10)[1]
    decoded = [one.code.decode(dynamic.LLRS, 2).messages.tolist() for one in view.decodings]
    assert decoded[0] != decoded[1] == list(dynamic.MESSAGE)
    messages = list(itertools.product((0, 1), repeat=6))[1:]
    least = [one.code.encode(messages).sum(axis=1).min() for one in view.decodings]
    view.step.value = view.step.max
    assert "minimum distance from {} to {}".format(*least) in text(view.story)


def test_the_ladder_climbs_past_5g_towards_the_limit(make):
    view = make("better_codes/ladder")
    assert len(parts(view.picture, "rung")) == 1
    view.step.value = view.step.max
    rungs, (nr,), (limit,) = (numbers(view.picture, part) for part in ("rung", "5G", "limit"))
    assert len(rungs) == 6
    assert (np.diff(rungs) < 0).all()
    assert limit == pytest.approx(best_ebn0(1024, 512, 1e-4), abs=1e-4)
    assert limit < rungs[-1] < nr
    swaps = gain(*(stored.curve(family, (1024, 512)) for family in ("polar", "abs")), 1e-4)
    assert rungs[2] - rungs[3] == pytest.approx(swaps.db, abs=2e-4)
    view.size.value = (2048, 1024)
    assert parts(view.picture, "5G") == []


@pytest.mark.slow
def test_both_ideas_together_gain_most(make):
    view = make("better_codes/shares")
    view.dynamic.value = True
    layers, tied, both = numbers(view.picture, "gain").reshape(3, 12).mean(axis=1)
    assert [layers, tied, both] == pytest.approx(shares.averages(), abs=1e-5)
    assert both > max(layers, tied) > min(layers, tied) > 0
    assert len(parts(view.picture, "hollow")) == 24


@pytest.mark.parametrize("family", ["polar", "abs", "abs+"])
def test_every_kind_of_recipe_makes_a_code_of_the_contest(family):
    for name in (
        "none/favour4",
        "crc4/favour0",
        "crc20/favour4",
        "dynamic4/favour0",
        "dynamic20/favour4",
    ):
        recipe = contest.read_recipe(f"{family}/{name}")
        code = contest.make(recipe)
        assert (recipe.name, code.family, code.n, code.k) == (f"{family}/{name}", family, 256, 128)
        assert code.crc == recipe.bits * (recipe.test == "crc")
        assert bool(code.dynamic) == (recipe.test == "dynamic")


@pytest.mark.slow
def test_a_score_is_counted_on_the_designs_own_noise(make):
    view, name = make("better_codes/designer"), "polar/none/favour0"
    view.go.click()
    view.job.wait()
    seed = 2**31 + int(digest(name)[:7], 16)
    frames = simulate(view.code, 2.0, adaptive=True, max_errors=300, seed=seed)[0].frames
    assert view.scores == {name: (300, frames)}
    assert "5G is better" in view.message.text
    assert numbers(view.board, name) == pytest.approx([300 / frames], rel=1e-5)
    assert numbers(view.board, stored.BEST.label) < numbers(view.board, "5G") / 2
    assert best_code(256, 128).k == len(parts(view.map, "message"))
    view.reset()
    assert parts(view.board, "5G") == []


@pytest.mark.slow
@pytest.mark.parametrize(
    "query",
    ["own_test=crc&own_bits=8", "own_family=abs%2B&own_test=dynamic&own_bits=8&own_favour=2"],
)
def test_the_figure_and_the_task_judge_alike_however_often_one_tries(make, query):
    view = make("better_codes/designer")
    view.open_link(query)
    for _ in range(6):
        view.go.click()
        view.job.wait()
        won, told = check_design(view.recipe.name)
        assert won == (view.message.kind == "success") == ("You beat 5G" in view.message.text)
        assert told.startswith(view.message.text)


@pytest.mark.parametrize("query", ["own_test=crc", "own_family=abs%2B&own_test=dynamic"])
def test_download_gives_the_designed_code(make, query):
    view = make("better_codes/designer")
    view.open_link(query)
    with mock.patch.object(view.page, "send") as send:
        view.download.click()
    message, (content,) = send.call_args.args
    assert re.fullmatch(r"\w+\.json", message["download"])
    assert parse(content) == view.code
