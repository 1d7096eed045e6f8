"""Files that a release wrote open whole, and its runs resume with the counts that it got."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from abs_explorer import AWGN, BEC, BSC, load, load_results, simulate

FOLDER = Path(__file__).with_name("537a10c")
RUNS = {
    "awgn": {"channels": AWGN(1.5, 0.5), "list_size": 8},
    "adaptive": {"channels": AWGN(2.0, 0.5), "list_size": 32, "adaptive": True, "seed": 7},
    "bec": {"channels": BEC(0.4), "list_size": 4},
    "bsc": {"channels": BSC(0.06), "list_size": 1},
}
FAMILIES = ("polar", "abs", "abs_plus")


def counts(point):
    totals = point.frames, point.bit_errors, point.undetected_errors, point.ml_errors
    return [*totals, [failure.frame for failure in point.failures]]


@pytest.fixture(scope="module")
def expected():
    return json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("run", RUNS)
def test_a_stored_run_resumes_with_the_same_counts(tmp_path, expected, family, run):
    file = shutil.copy(FOLDER / "results.csv", tmp_path)
    code, before = load(FOLDER / f"code_{family}.json"), load_results(file)
    seen = []
    (point,) = simulate(code, **RUNS[run], max_errors=20, results=file, progress=seen.append)
    assert counts(point) == expected[f"{family} {run}"]
    assert seen[0].frame_errors >= 8
    assert len(load_results(file)) == len(before) == len(FAMILIES) * len(RUNS)
    assert Path(file).read_bytes().startswith((FOLDER / "results.csv").read_bytes())


@pytest.mark.parametrize("family", FAMILIES)
def test_a_design_gives_the_same_code_and_codewords(expected, family):
    code = load(FOLDER / f"design_{family}.json").code(32, crc=6)
    assert code == load(FOLDER / f"code_{family}.json")
    assert code.encode(np.arange(32) % 3 == 0).tolist() == expected[f"{family} codeword"]


@pytest.mark.parametrize(
    ("name", "format"),
    [(f"{kind}_{family}.json", "json") for kind in ("design", "code") for family in FAMILIES]
    + [("design_bec.json", "json"), ("authors.txt", "authors"), ("order.pc", "aff3ct")],
)
def test_a_file_is_written_again_byte_for_byte(tmp_path, name, format):
    source = FOLDER / ("design_polar.json" if format == "aff3ct" else name)
    load(source).save(tmp_path / name, *[format] * (format != "json"))
    assert (tmp_path / name).read_bytes() == (FOLDER / name).read_bytes()
    assert load(FOLDER / name).n == 64
