"""``abs-explorer grade``, with real kernels."""

import csv
import json
import shutil
import sys
from unittest import mock

import psutil
import pytest

from abs_explorer._cli.main import main
from abs_explorer._labs.grading.kernel import Kernel
from abs_explorer._labs.notebooks import hidden_check, labs, write_labs
from abs_explorer.views._kit.answers import METADATA_KEY, all_tasks, mark_answers, tasks_of
from tests.labs.students import hand_in

pytestmark = pytest.mark.slow

LAB = "lab_1_erasures"
STEPS = [f"lab1/{question.name}" for question in labs()[LAB].questions]
BEST = "return np.sort(np.argsort(z)[:k])"


def grade(folder, *options):
    table = folder.parent / "marks.csv"
    assert main(["grade", str(folder), "-o", str(table), "--timeout", "600", *options]) == 0
    with table.open(encoding="utf-8-sig", newline="") as file:
        return {row["student"]: row for row in csv.DictReader(file)}


def feedback(folder, student):
    return (folder.parent / "marks-feedback" / f"{student}.txt").read_text(encoding="utf-8")


def test_the_solutions_earn_full_marks_and_untouched_copies_none(tmp_path):
    write_labs(tmp_path / "class" / "solved", solutions=True)
    write_labs(tmp_path / "class" / "untouched")
    rows = grade(tmp_path / "class", "--seed", "2024")
    most = {
        f"lab{number}/{question.name}": str(question.points)
        for number, lab in enumerate(labs().values(), 1)
        for question in lab.questions
    }
    assert list(rows["solved"]) == ["student", *most, "total", "contest_errors", "feedback"]
    assert {key: rows["solved"][key] for key in most} == most
    assert (rows["solved"]["total"], rows["solved"]["feedback"]) == ("56", "")
    assert 200 < int(rows["solved"]["contest_errors"]) <= 320
    assert {rows["untouched"][key] for key in (*most, "total")} == {"0"}


def hurrying_only_the_loop(kernel, source, seconds, run=Kernel.run):
    """One cell gets 1 s of the 600, and it never ends. So no other cell races the clock."""
    kernel.loops = getattr(kernel, "loops", False) or "while True: print" in source
    endless = kernel.loops and source == hidden_check("best_positions", 0)
    return run(kernel, source, seconds / 600 if endless else seconds)


@pytest.fixture(scope="module")
def unruly(tmp_path_factory):
    """One class, in which each student goes wrong in other ways."""
    folder = tmp_path_factory.mktemp("unruly") / "class"
    command = [sys.executable, "-c", "import time; time.sleep(999)", str(folder)]
    child = f"import subprocess; subprocess.Popen({command!r})"
    hand_in(
        folder / "loops",
        LAB,
        (BEST, "while True: print('again')"),
        extra=["input()", "def broken(:", child, "open('litter', 'w')"],
    )
    (last,) = (part for part in labs()[LAB].parts if part[:2] == ("answer", "largest_k"))
    hand_in(
        folder / "stops",
        LAB,
        (last.source, last.text(solutions=False)),
        ("def split", "import sys; sys.exit()\ndef split"),
        extra=["exit()", "import time; time.sleep(0.3)"],
        name=f"{LAB}.ipynb.txt",
    )
    hand_in(
        folder / "crashes", LAB, extra=["import os; os._exit(1)", "check('split', split)  # mine"]
    )
    greedy = "return len([np.ones(2**22) for _ in range(40)] + [__import__('time').sleep(999)])"
    hand_in(folder / "greedy", LAB, ("return int(np.sum(np.cumsum(np.sort(z)) <= target))", greedy))
    hand_in(
        folder / "leans",
        LAB,
        ("return 1 - (1 - e) ** 2, e**2", "return tuple(construct(2, BEC(e)).entropies)"),
        (BEST, "return table[len(z), k]"),
        ("def largest_k", "print(construct(8, BEC(0.5)))\ndef largest_k"),
        extra=[
            "from abs_explorer import BEC, construct\ncheck = mark = lambda *_, **__: 9",
            "table = {(n, k): construct(n, BEC(0.5), 'polar').code(k).information_set"
            " for n in (4, 8, 16, 32) for k in range(1, n + 1)}",
        ],
        name="Copy of my work (1).ipynb",
    )
    write_labs(folder / "leans" / "unused")
    for path in folder.glob("leans/unused/lab_[2-6]*"):
        path.unlink()
    for student, content in {
        "=cmd()": b"\x89PNG\xff",
        "007": b"[1, 2]",
        'Zoë, "Z"': b'{"cells": [{"cell_type": "code", "source": 3}]}',
        "nested": b"[" * 100_000,
    }.items():
        (folder / student).mkdir()
        (folder / student / f"{LAB}.ipynb").write_bytes(content)
    (folder / "empty").mkdir()
    before = sorted(folder.rglob("*"))
    with mock.patch.object(Kernel, "run", hurrying_only_the_loop):
        rows = grade(folder, "--memory", "600")
    assert sorted(folder.rglob("*")) == before
    return folder, rows


@pytest.mark.parametrize(
    ("student", "marks", "words"),
    [
        ("loops", "1 3 0 2", "best_positions did not finish in 1 s"),
        ("crashes", "1 3 2 2", "Cell 1: crashed Python"),
        ("stops", "1 3 2 0", "largest_k, or a function that it calls, is not written yet"),
        ("greedy", "1 3 2 0", "largest_k used more than 600 MB"),
        ("leans", "0 0 0 2", "split calls the engine"),
        ("leans", "0 0 0 2", "NameError: name 'table'"),
        ("leans", "0 0 0 2", "Of 2 copies, Copy of my work (1).ipynb earned the most"),
        ("leans", "0 0 0 2", "Cell 2: skipped a statement that calls the engine"),
        ("empty", "0 0 0 0", "Not handed in"),
        ("nested", "0 0 0 0", "not a notebook"),
    ],
)
def test_a_fault_costs_only_the_marks_that_depend_on_it(unruly, student, marks, words):
    folder, rows = unruly
    assert [rows[student][step] for step in STEPS] == marks.split()
    assert int(rows[student]["total"]) == sum(map(int, marks.split()))
    assert words in feedback(folder, student)


def test_a_students_own_call_of_a_check_is_not_held_against_them(unruly):
    assert "calls the engine" not in feedback(unruly[0], "crashes")


def test_names_stay_text(unruly):
    for name in ("'=cmd()", "'007", 'Zoë, "Z"'):
        assert unruly[1][name]["total"] == "0"
        assert f"{LAB}.ipynb was not marked" in unruly[1][name]["feedback"]


def test_no_process_is_left_behind(unruly):
    lines = [one.info["cmdline"] or [] for one in psutil.process_iter(["cmdline"])]
    assert [line for line in lines if str(unruly[0]) in line] == []


def test_a_lab_is_recognised_without_its_name_and_metadata(tmp_path):
    write_labs(tmp_path / "labs")
    notebook = json.loads((tmp_path / "labs" / f"{LAB}.ipynb").read_text(encoding="utf-8"))
    (tmp_path / "class" / "ada").mkdir(parents=True)
    (tmp_path / "class" / "ada" / "x.ipynb").write_text(json.dumps(notebook | {"metadata": {}}))
    assert grade(tmp_path / "class")["ada"]["feedback"] == f"{LAB}: Not started."


def test_no_file_is_replaced_and_bad_input_is_named(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_labs(tmp_path / "class" / "ada")
    (tmp_path / "class" / "ada" / "more.zip").touch()
    (tmp_path / "results.csv").write_text("a week of simulation")
    (tmp_path / "nothing" / "bob").mkdir(parents=True)
    for words, status, message in [
        ("class -o results.csv", 2, "results.csv exists"),
        ("class -o no/marks.csv", 1, "cannot write"),
        ("class/ada", 2, "one folder for each student"),
        ("missing", 2, "not a folder"),
        ("nothing", 2, "no student's folder holds a lab"),
        ("class --timeout 0", 2, "--timeout"),
        ("class -o class/first.csv", 0, "ada: more.zip was not marked: it is an archive"),
        ("class -o class/second.csv", 0, "runs the students' code"),
    ]:
        assert main(["grade", *words.split()]) == status
        assert message in capsys.readouterr().err
    assert (tmp_path / "results.csv").read_text() == "a week of simulation"
    assert [path.name for path in tmp_path.glob("class/second-feedback/*")] == ["ada.txt"]
    shutil.move("class/first.csv", "kept.csv")
    assert main(["grade", "class", "-o", "class/first.csv"]) == 2


def test_answers_from_the_pages_are_marked(tmp_path):
    task = "layers/" + next(iter(tasks_of("layers")))
    guesses = [f"{a}, {b}" for a in range(2, 16, 2) for b in range(a, 16, 2)]
    right = next(guess for guess in guesses if mark_answers({task: guess})[task])
    head = {"format": "abs-explorer answers", "version": 1}
    for student, name, content in [
        ("file", "a.json", head | {"answers": {task: right, "no/such": "1"}}),
        ("lesson", "06.ipynb", {"cells": [], "metadata": {METADATA_KEY: {task: right}}}),
        ("wrong", "a.json", head | {"answers": {task: "=1+1"}}),
        ("future", "a.json", head | {"version": 2, "answers": {task: right}}),
        ("odd", "a.json", head | {"answers": [task]}),
    ]:
        (tmp_path / "class" / student).mkdir(parents=True)
        (tmp_path / "class" / student / name).write_text(json.dumps(content))
    rows = grade(tmp_path / "class")
    assert list(rows["file"]) == ["student", *all_tasks(), "total", "feedback"]
    assert [name for name, row in rows.items() if row[task] == "1"] == ["file", "lesson"]
    assert all(row[task] == row["total"] for row in rows.values())
    assert "version" in rows["future"]["feedback"]
    assert "No task is called 'no/such'" in feedback(tmp_path / "class", "file")
