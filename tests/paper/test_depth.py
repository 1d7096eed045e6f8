"""The deep part of the stored study: its distances, estimates and best codes."""

from pathlib import Path

import pytest

from abs_explorer import best_code, estimate, gain, load_results, replay, simulate
from abs_explorer._cli.main import main
from abs_explorer._paper import contest, deep_tables, findings, rivals
from abs_explorer._paper.best import BEST_SIZES, NR_SIZES
from abs_explorer._paper.claims import SIZES
from abs_explorer._paper.depth import reach
from abs_explorer._paper.study import STORED, FinishedStudy, Study

DOCS = Path(__file__).parents[2] / "docs"
STUDY = FinishedStudy(STORED)


@pytest.mark.slow
@pytest.mark.parametrize(("n", "k"), SIZES)
def test_every_rival_is_followed_to_its_depth(n, k):
    for rival in rivals.RIVALS:
        fer = 1e-7 if rival.deep else 1e-4
        curve = findings.rival_curve(STUDY, n, k, rival, fer)
        assert curve and reach(curve, fer) < 10, rival
        assert all(point.estimated and not point.frames for point in curve)
    code = STUDY.design("abs", n, k).code(k)
    weight, count = findings.lightest_words(STUDY, n, k)[rivals.ABS.name]
    assert code.weight_spectrum(weight) == {weight: count}


@pytest.mark.slow
@pytest.mark.parametrize(("n", "k"), [*BEST_SIZES, *NR_SIZES])
@pytest.mark.parametrize("family", [None, "polar"])
def test_each_best_code_was_counted_and_this_engine_fails_the_same_frame(n, k, family):
    code = best_code(n, k, family)
    assert (code.n, code.k) == (n, k) and family in (None, code.family)
    for stored in findings.searched_curve(STUDY, n, k, bool(family), estimated=False) or [None]:
        assert stored.frame_errors >= 20 and 3e-5 < stored.fer < 3e-4
    failure = stored.failures[0]
    again = replay(code, stored.channel, seed=failure.seed, frame=failure.frame, adaptive=True)
    assert (again.message != again.result.messages).sum() == failure.bit_errors


def test_a_size_without_a_stored_code_is_refused_with_those_that_have_one():
    with pytest.raises(ValueError, match=r"optimize.*\(256, 128\)"):
        best_code(256, 100)
    with pytest.raises(ValueError, match="no best abs code"):
        best_code(256, 128, "abs")


@pytest.mark.slow
def test_the_best_code_beats_polar_with_a_crc_on_fresh_noise():
    polar = STUDY.design("polar", 256, 77).code(77, 8)
    ours, theirs = (
        simulate(code, 1.5, adaptive=True, seed=77)[0] for code in (best_code(256, 77), polar)
    )
    assert ours.fer_interval[1] < theirs.fer_interval[0]


@pytest.mark.slow
def test_a_stored_estimate_is_what_this_engine_gives():
    stored = findings.rival_curve(STUDY, 256, 128, rivals.ONE_PATH, 1e-4)[3]
    code = STUDY.design("polar", 256, 128).code(128)
    (again,) = estimate(code, stored.ebn0_db, list_size=1, precision=1.01, max_runs=stored.runs)
    assert again.fer == pytest.approx(stored.fer, rel=0.3)


@pytest.mark.slow
def test_the_documented_tables_are_those_of_the_stored_results():
    page = (DOCS / "paper.md").read_text(encoding="utf-8")
    assert deep_tables.distances(STUDY) in page
    assert deep_tables.with_crc(STUDY, 1e-7) in page
    assert deep_tables.without_crc(STUDY, 1e-7) in page
    assert deep_tables.best_codes(STUDY) in page
    assert deep_tables.confirmations(STUDY) in page
    assert deep_tables.beside_nr(STUDY) in (DOCS / "analysis.md").read_text(encoding="utf-8")


@pytest.mark.slow
def test_a_contest_searches_measures_and_resumes(tmp_path, monkeypatch):
    monkeypatch.setattr(contest, "search_seconds", lambda n, k: 0.001)
    for name in ("TARGET_FER", "FLOOR_FER"):
        monkeypatch.setattr(contest, name, 0.01)
    study = Study(tmp_path)

    def run():
        labels = list(contest.Contest(study, lambda *_: None, workers=1).run([(40, 20)]))
        return labels, {path: path.read_bytes() for path in tmp_path.rglob("*.[cj]s*[vn]")}

    labels, files = run()
    assert [label.split(" (")[0] for label in labels] == ["Best", "Best polar", "5G"]
    counts = load_results(study.results_path(40, 20, "best/results"))
    assert counts and all(0.005 < point.fer < 0.02 for point in counts)
    assert (
        gain(findings.nr_curve(study, 40, 20), findings.searched_curve(study, 40, 20), 0.01).db > 0
    )
    assert run() == (labels, files)


def test_a_wrong_folder_of_the_authors_is_refused_before_any_work(tmp_path, capsys):
    assert main(["reproduce", "--authors", str(tmp_path), "-o", str(tmp_path / "out")]) == 2
    assert "consfile" in capsys.readouterr().err and not (tmp_path / "out").exists()
