"""What ``abs-explorer labs`` writes."""

import re

import matplotlib.pyplot as plt
import nbformat
import pytest

from abs_explorer._cli.main import main
from abs_explorer._labs.notebooks import labs
from abs_explorer._serving import course


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("labs")
    assert main(["labs", str(folder / "student")]) == 0
    assert main(["labs", str(folder / "lecturer"), "--solutions"]) == 0
    return folder


@pytest.mark.slow
@pytest.mark.parametrize("name", labs())
def test_a_students_copy_is_what_nbgrader_would_make(folder, name):
    from nbgrader.preprocessors import CheckCellMetadata, ClearHiddenTests, ClearSolutions

    theirs, ours = (
        nbformat.read(folder / who / f"{name}.ipynb", 4) for who in ("lecturer", "student")
    )
    nbformat.validate(ours)
    assert theirs != ours
    for step in (CheckCellMetadata, ClearSolutions, ClearHiddenTests):
        theirs, _ = step().preprocess(theirs, {})
    assert theirs == ours


def test_no_copy_gives_away_any_labs_solution_or_hidden_check(folder):
    text = "".join(
        cell.source for path in folder.glob("student/*") for cell in nbformat.read(path, 4).cells
    )
    sources = "\n".join(part.source for lab in labs().values() for part in lab.parts)
    solutions = "".join(re.findall("BEGIN SOLUTION(.*?)### END", sources, re.DOTALL))
    lines = {line.strip() for line in solutions.splitlines() if len(line.strip()) > 22}
    assert len(lines) > 40
    assert [line for line in (*lines, "SOLUTION", "HIDDEN", "mark(") if line in text] == []


def test_nothing_is_overwritten(tmp_path, capsys):
    mine = tmp_path / "lab_1_erasures.ipynb"
    mine.write_text("my work")
    assert main(["labs", str(tmp_path)]) == 0
    assert mine.read_text() == "my work" and len(list(tmp_path.iterdir())) == 6
    assert "Kept your version of lab_1_erasures.ipynb\n" in capsys.readouterr().out
    assert main(["labs", str(mine)]) == 2


def test_the_course_that_is_served_and_copied_holds_no_lab():
    files = [path for path in course.course_folder().rglob("*") if path.is_file()]
    assert files and [path for path in files if b"BEGIN SOLUTION" in path.read_bytes()] == []


@pytest.mark.parametrize("lab", labs().values(), ids=labs())
def test_the_text_states_the_marks_that_are_given(lab):
    text = "\n".join(part.source for part in lab.parts)
    points = [question.points for question in lab.questions]
    assert re.findall(r"^## Step .*\((\d+) marks?\)$", text, re.M) == list(map(str, points))
    assert re.search(rf"Follows lesson \d+.* {sum(points)} marks\.", text)


@pytest.mark.slow
@pytest.mark.parametrize("lab", labs().values(), ids=labs())
def test_a_solved_lab_runs_from_top_to_bottom_and_each_step_draws(lab, monkeypatch):
    plt.switch_backend("agg")
    drawn, names = {}, {}

    def show():
        assert all(axis.has_data() for axis in plt.gcf().axes)
        drawn[step] = len(plt.gcf().axes)
        plt.close("all")

    monkeypatch.setattr(plt, "show", show)
    for part in lab.parts:
        if part.role == "answer":
            step = part.name
        if part.role != "text":
            exec(part.source, names)
    assert list(drawn) == [question.name for question in lab.questions] and all(drawn.values())
