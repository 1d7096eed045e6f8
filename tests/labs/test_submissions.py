"""Reading a student's folder, before any code is run."""

import json

import pytest

from abs_explorer._cli.main import main
from abs_explorer._labs.grading.submissions import read_submission
from abs_explorer.views._kit.answers import METADATA_KEY

ANSWERS = {"format": "abs-explorer answers", "version": 1, "answers": {"scaling/factor": "2×10⁻¹"}}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_answers_survive_being_saved_again_on_windows(tmp_path, encoding):
    written = json.dumps(ANSWERS, indent=1, ensure_ascii=False)
    (tmp_path / "answers.json.txt").write_text(written, encoding, newline="\r\n")
    assert read_submission(tmp_path).answers == ANSWERS["answers"]


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("", "it is empty"),
        ('{\n"cells": [],\n', "breaks off at line 3"),
        ('{"cells": [{"source": ""}]}', "cells are missing or damaged"),
        ('{"cells": [{"cell_type": "Code", "source": ""}]}', "cell 1 has the unknown type 'Code'"),
        (json.dumps(ANSWERS | {"format": "other"}), '"format": "abs-explorer answers"'),
        (json.dumps(ANSWERS | {"version": "1"}), "its version is '1'"),
    ],
)
def test_a_damaged_file_is_named_with_the_cause(tmp_path, written, cause):
    (tmp_path / "mine.json").write_text(written)
    (note,) = read_submission(tmp_path).notes
    assert note.startswith("mine.json was not marked") and cause in note


def test_lessons_without_answers_get_one_note_at_most(tmp_path):
    assert main(["notebooks", str(tmp_path)]) == 0
    assert read_submission(tmp_path).notes == [
        "No answers are saved in 01_first_bits.ipynb, or in 13 more of the lessons."
    ]
    lesson = tmp_path / "06_layers.ipynb"
    saved = {"metadata": {METADATA_KEY: {"layers/beat": "6, 10"}}}
    lesson.write_text(json.dumps(json.loads(lesson.read_bytes()) | saved))
    submission = read_submission(tmp_path)
    assert (submission.answers, submission.notes) == ({"layers/beat": "6, 10"}, [])
