"""Files that a release wrote open whole, and its runs resume with the counts that it got."""

import csv
import json
import shutil
from pathlib import Path

import pytest

from abs_explorer import estimate, load, load_results, simulate
from abs_explorer._files.values import code_from_token, code_to_token
from tests.release.stored import ESTIMATE, FAMILIES, RUNS, codeword, counts, marks

HERE = Path(__file__).parent


def each(*kinds):
    """Run a test for every entry "NAME KIND" of every release's ``expected.json``."""
    cases = [
        pytest.param(path.parent, *key.split(), value, id=f"{path.parent.name} {key}")
        for path in sorted(HERE.glob("*/expected.json"))
        for key, value in json.loads(path.read_text(encoding="utf-8")).items()
        if key.split()[1] in kinds
    ]
    return pytest.mark.parametrize(("folder", "name", "kind", "expected"), cases)


def column(file, name):
    with Path(file).open(encoding="utf-8-sig", newline="") as rows:
        return [row[name] for row in csv.DictReader(rows)]


@each(*RUNS)
def test_a_stored_run_resumes_with_the_same_counts(tmp_path, folder, name, kind, expected):
    file = shutil.copy(folder / "results.csv", tmp_path)
    code, before = load(folder / f"code_{name}.json"), load_results(file)
    assert len(before) == len(set(column(file, "task")))
    seen = []
    (point,) = simulate(code, **RUNS[kind], max_errors=20, results=file, progress=seen.append)
    assert counts(point) == expected
    assert seen[0].frame_errors >= 8
    assert len(load_results(file)) == len(before)
    assert Path(file).read_bytes().startswith((folder / "results.csv").read_bytes())


@pytest.mark.slow
@each("estimate")
def test_a_stored_estimate_resumes(tmp_path, folder, name, kind, expected):
    file = shutil.copy(folder / "estimates.csv", tmp_path)
    code, before = load(folder / f"code_{name}.json"), column(file, "runs")
    (stored,) = estimate(code, **ESTIMATE, max_runs=4, results=file)
    assert [stored.fer, stored.floor, stored.listed_weight] == pytest.approx(expected, rel=1e-9)
    (longer,) = estimate(code, **ESTIMATE, max_runs=6, results=file)
    after = column(file, "runs")
    assert (longer.runs, len(after)) == (6, len(before))
    assert all(any(runs.startswith(old) for runs in after) for old in before)
    assert stored.fer_interval[0] < longer.fer < stored.fer_interval[1]


@each("codeword")
def test_a_code_gives_the_same_codeword_and_its_design_that_code(folder, name, kind, expected):
    code = load(folder / f"code_{name}.json")
    assert codeword(code) == expected
    assert name not in FAMILIES or code == load(folder / f"design_{name}.json").code(32, crc=6)


@each("link")
def test_a_code_in_a_link_is_the_same_code(folder, name, kind, expected):
    code = load(folder / f"code_{name}.json")
    assert (code_from_token(expected), code_to_token(code)) == (code, expected)


@pytest.mark.slow
@each("marks")
def test_handed_in_work_earns_the_same_marks(tmp_path, folder, name, kind, expected):
    today = marks(folder / name, tmp_path / "marks.csv")
    for student, then in expected.items():
        assert {key: today[student][key] for key in then} == then, student


@pytest.mark.parametrize(
    "path",
    [
        pytest.param(path, id=f"{path.parent.name} {path.name}")
        for pattern in ("design_*.json", "code_*.json", "authors.txt", "order.pc")
        for path in sorted(HERE.glob(f"*/{pattern}"))
    ],
)
def test_a_file_is_written_again_byte_for_byte(tmp_path, path):
    format = {".txt": ["authors"], ".pc": ["aff3ct"]}.get(path.suffix, [])
    source = path.with_name("design_polar.json") if path.suffix == ".pc" else path
    load(source).save(tmp_path / path.name, *format)
    assert (tmp_path / path.name).read_bytes() == path.read_bytes()
    assert path.name.startswith("code") or load(path).n == 64
