"""The command ``reproduce``, and the study that ships with the package."""

from pathlib import Path

import pytest

from abs_explorer import gain, load_results, simulate
from abs_explorer._cli.main import main
from abs_explorer._paper import report
from abs_explorer._paper.claims import SIZES
from abs_explorer._paper.study import DECODERS, STORED, Study

pytestmark = pytest.mark.slow


def test_a_small_study_measures_every_curve_and_resumes(tmp_path):
    words = ["reproduce", "--size", "256,128", "--errors", "20", "-o", str(tmp_path)]
    assert main(words) == 0
    study = Study(tmp_path)
    curves = {(c.variant, c.code.family, c.list_size): one for c, one in study.measured(256, 128)}
    assert {(variant, *one) for variant in ("crc", "plain") for one in DECODERS} < set(curves)
    for points in curves.values():
        assert points[0].fer > 0.01 >= points[-1].fer and points[-1].frame_errors == 20

    text = (tmp_path / "report.md").read_text(encoding="utf-8")
    found = gain(curves["crc", "polar", 32], curves["crc", "abs", 32], 0.01)
    assert f"| (256, 128) | {found.db:z.2f} (" in text and "| exponent | 3.65 | 3.65 | 3.37" in text
    assert (tmp_path / "curves_256_128.png").exists()

    paths = [study.results_path(256, 128, purpose) for purpose in ("results", "crc_choice")]
    reported, choosing = (
        {failure.seed for point in load_results(path) for failure in point.failures}
        for path in paths
    )
    assert reported and choosing and not reported & choosing

    before = [path.read_bytes() for path in paths]
    assert main(words) == 0
    assert [path.read_bytes() for path in paths] == before


@pytest.mark.parametrize(("n", "k"), SIZES)
def test_stored_curves_are_complete_and_this_engine_gives_their_frames(n, k):
    measured = Study(STORED).measured(n, k)
    with_crc = [(curve, points) for curve, points in measured if curve.variant == "crc"]
    assert [(curve.code.family, curve.list_size) for curve, _ in with_crc] == list(DECODERS)
    assert all(points[-1].fer <= 1e-4 for _, points in with_crc)
    assert all(point.frame_errors >= 100 for _, points in measured for point in points)
    for curve, (stored, *_) in with_crc:
        decoder = {"list_size": curve.list_size, "adaptive": stored.adaptive}
        (again,) = simulate(curve.code, stored.ebn0_db, max_errors=10, **decoder)
        assert again.failures == stored.failures[:10]


def test_the_documented_gains_are_those_of_the_stored_results():
    study = Study(STORED)
    page = (Path(__file__).parents[2] / "docs/paper.md").read_text(encoding="utf-8")
    assert report.gain_table(study, "crc", 1e-4) in page
    assert report.gain_table(study, "plain", 1e-3) in page
    assert report.weight_table(study, 1e-3) in page
