"""What the small figures of the lesson on simulation show."""

import numpy as np
import pytest
from scipy import stats

from abs_explorer import estimate, gain, load
from abs_explorer._paper import findings, rivals
from abs_explorer._paper.claims import SIZES
from abs_explorer._paper.study import STORED, Study
from abs_explorer.views._kit.results import stored, wording
from abs_explorer.views._simulation import extension, splitting
from testkit.servers import wait_until
from tests.views.probe import curves, numbers, parts, text


def test_the_replayed_run_has_the_stored_failures_and_exact_intervals(make):
    view = make("simulation/counting")
    view.open_link("count_frames=48000&count_abs=1")
    points = {p.label: p for p in load(STORED / "results" / "2048_1024.csv") if p.ebn0_db == 1.5}
    for label in ("Polar (2048,1024) CRC-8 L=32", "ABS (2048,1024) CRC-12 L=32"):
        assert points[label].frames >= 48_000
        errors = sum(failure.frame < 48_000 for failure in points[label].failures)
        low, high = map(wording.rate, stats.binomtest(errors, 48_000).proportion_ci())
        rate = wording.rate(errors / 48_000)
        assert f"{errors} of 48,000 {rate} {low} to {high}" in text(view.table)
    assert "really fails less often" in text(view.story)
    view.frames.value = 3000
    assert "too early" in text(view.story)


@pytest.mark.parametrize(("size", "sign"), [((1024, 512), 1), ((256, 77), -1)])
def test_the_arrow_is_the_gain(make, size, sign):
    view, study = make("simulation/reading"), Study(STORED)
    view.size.value = size
    found = gain(*(study.counted(*size, "crc", family, 32) for family in ("polar", "abs")), 1e-4)
    assert numbers(view.detail, "gain") == pytest.approx([found.db], abs=1e-6)
    assert wording.decibels(found.db) in view.detail.svg
    assert sign * found.db > 0


def test_eight_check_bits_leave_only_the_abs_code_with_close_neighbours(make):
    view = make("simulation/luck")
    view.crc.value = 8
    assert [len(parts(picture, "differs")) for picture in view.pictures] == [24, 16]
    assert "leaves 10 in the ABS code" in text(view.story)


@pytest.mark.parametrize("run", [1, 2, 6])
def test_splitting_finds_the_known_rate_of_repetition(make, run):
    view = make("simulation/splitting")
    view.open_link(f"split_run={run}&split_step=1")
    assert numbers(view.dots, "bad") == [splitting.DOTS]
    view.step.value = view.step.max
    truth = stats.norm.sf(np.sqrt(2 * 10 ** (np.array(splitting.RUNGS) / 10)))
    assert np.log(numbers(view.curve, "estimate")) == pytest.approx(np.log(truth), abs=0.6)
    assert f"The truth is {wording.rate(truth[-1])}" in text(view.story)


@pytest.mark.slow
def test_a_curve_is_extended_stopped_resumed_and_reset(make, monkeypatch):
    monkeypatch.setattr(extension, "RUNS", 2)
    view = make("simulation/extension")
    monkeypatch.setattr(stored, "DEEP", 1e-3)
    view.extend.click()
    wait_until(lambda: view.estimated, "a point is estimated")
    view.job.stop_button.click()
    view.job.wait()
    view.extend.click()
    view.job.wait()
    expected = [point.fer for point in estimate(view.code, down_to=1e-3, max_runs=2)]
    assert curves(view.picture)["curve 1"] == pytest.approx(expected)
    assert len(parts(view.picture, "hollow")) == len(expected)
    view.reset()
    assert parts(view.picture, "hollow") == []


@pytest.mark.slow
def test_each_step_shows_every_size_and_the_answer_averages_them(make):
    view, answer, study = make("simulation/sizes"), make("simulation/answer"), Study(STORED)
    assert len(parts(view.rows, "gain")) == len(SIZES)
    assert parts(view.rows, "hollow") == []
    view.step.value = 2
    expected = [
        gain(
            *(
                findings.rival_curve(study, *size, one, 1e-7)
                for one in (rivals.POLAR, rivals.AUTHORS)
            ),
            1e-7,
        ).db
        for size in SIZES
    ]
    assert numbers(view.rows, "gain") == pytest.approx(expected, abs=1e-6)
    assert len(parts(view.rows, "hollow")) == len(SIZES)
    view.rows.click("0")
    assert numbers(view.curves, "gain") == pytest.approx(expected[:1], abs=1e-6)
    for shown in (view.story, answer.story):
        assert f" {np.mean(expected):.2f}" in text(shown).replace("\xa0", " ")
        assert f"{sum(db >= 0.15 for db in expected)} of 12" in text(shown)
