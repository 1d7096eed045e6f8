"""Finding what each student handed in. Nothing here runs any of it."""

import json
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from abs_explorer._formats import text
from abs_explorer._labs.notebooks import METADATA_KEY, labs
from abs_explorer._runtime import checks
from abs_explorer._runtime.errors import is_fault, log_fault
from abs_explorer.views._kit.answers import answers_in_notebook

from . import pages

FEEDBACK_SUFFIX = "-feedback"
_MAX_COPIES = 3
_LESSON = re.compile(r"^views\.[A-Z]\w*\(", re.MULTILINE)
_ARCHIVES = (".zip", ".tar", ".gz", ".tgz", ".7z", ".rar")
_SUFFIXES = (".ipynb", ".json", ".txt")
"""Browsers add either of the last two to a notebook's name, so only the content tells."""


class Copy(NamedTuple):
    """A student's copy of a lab."""

    file: str
    cells: dict[int, str]
    """The code, by the number of its cell."""


@dataclass
class Submission:
    """One student's folder."""

    student: str
    copies: dict[str, list[Copy]] = field(default_factory=dict)
    """By lab. A lab whose only file is unreadable has an empty list."""
    answers: dict[str, str] = field(default_factory=dict)
    """From the lessons' pages."""
    notes: list[str] = field(default_factory=list)
    blank_lessons: list[str] = field(default_factory=list)
    """A folder from ``abs-explorer lab`` holds every lesson, answered or not."""


def _hidden(name: str) -> bool:
    return name.startswith((".", "__"))  # such as .ipynb_checkpoints and __MACOSX


def student_folders(folder: Path) -> list[Path]:
    """Each folder is a student's, except the feedback that lies beside earlier marks."""
    if not folder.is_dir():
        raise ValueError(f"{folder} is not a folder; it must hold one folder for each student")
    feedback = {path.stem + FEEDBACK_SUFFIX for path in folder.iterdir() if path.is_file()}
    found = [path for path in folder.iterdir() if path.is_dir() and not _hidden(path.name)]
    found = sorted(path for path in found if path.name not in feedback)
    if not found:
        raise ValueError(f"{folder} has no folders; it must hold one folder for each student")
    return found


def _code_cells(notebook: Any) -> dict[int, str]:
    try:
        cells = list(enumerate(notebook["cells"], 1))
        code = {at: "".join(one["source"]) for at, one in cells if one["cell_type"] == "code"}
    except (KeyError, TypeError):
        raise ValueError("it is not a Jupyter notebook: its cells are missing or damaged") from None
    for at, one in cells:
        if (kind := one["cell_type"]) not in ("code", "markdown", "raw"):
            raise ValueError(f"cell {at} has the unknown type {checks.show(kind)}")
    return {at: source.encode(errors="replace").decode() for at, source in code.items()}


def _named_lab(path: Path) -> str | None:
    return next((name for name in labs() if name in path.name.lower()), None)


def _lab_of(path: Path, notebook: dict[str, Any], cells: dict[int, str]) -> str | None:
    """By its metadata, its name or its checks, since editors and people change any of them."""
    marked = None
    if isinstance(metadata := notebook.get("metadata"), dict):
        marked = metadata.get(METADATA_KEY)
    if isinstance(marked, dict) and marked.get("name") in tuple(labs()):
        return marked["name"]
    checks = {
        part.source: lab.name
        for lab in labs().values()
        for part in lab.parts
        if part.role == "check"
    }
    return _named_lab(path) or next(filter(None, map(checks.get, cells.values())), None)


def _json_in(path: Path) -> Any:
    written = text.decode(text.read_bytes(path))
    try:
        return json.loads(written)
    except json.JSONDecodeError as error:
        cause = f"its JSON breaks off at line {error.lineno}" if written.strip() else "it is empty"
    except RecursionError:
        cause = "its JSON is nested too deeply"
    raise ValueError(f"it is not a notebook or a file of answers, since {cause}")


def _add(submission: Submission, path: Path, file: str) -> None:
    if path.is_symlink() or not path.is_file():
        raise ValueError("it is a link, or not an ordinary file")
    content = _json_in(path)
    if path.suffix.lower() != ".ipynb" and not (isinstance(content, dict) and "cells" in content):
        submission.answers = pages.answers_in_file(content) | submission.answers
        return
    cells = _code_cells(content)
    if lab := _lab_of(path, content, cells):
        copies = submission.copies.setdefault(lab, [])
        if len(copies) == _MAX_COPIES:
            raise ValueError(f"only the {_MAX_COPIES} newest copies of a lab are marked")
        copies.append(Copy(file, cells))
    elif answers := answers_in_notebook(content):
        submission.answers = answers | submission.answers
    elif any(_LESSON.search(source) for source in cells.values()):
        submission.blank_lessons.append(file)
    else:
        raise ValueError("it is neither a lab nor a lesson with answers")


def read_submission(folder: Path) -> Submission:
    """What is in ``folder`` and below it. Whatever cannot be marked gets a note."""
    submission, paths = Submission(folder.name), []
    for parent, folders, files in os.walk(
        folder, onerror=lambda error: submission.notes.append(f"Not read: {error}")
    ):
        folders[:] = [name for name in folders if not _hidden(name)]
        paths += [Path(parent, name) for name in files if not _hidden(name)]
    for path in sorted(paths, key=lambda path: (-path.lstat().st_mtime, path)):
        file = path.relative_to(folder).as_posix()
        try:
            if path.suffix.lower() in _ARCHIVES:
                raise ValueError("it is an archive, which must be unpacked first")
            if path.suffix.lower() not in _SUFFIXES:
                raise ValueError("only notebooks and files of answers are read")
            _add(submission, path, file)
        except Exception as error:  # one odd file must not cost the class its marks
            cause = log_fault(error) if is_fault(error) else f"{error}."
            submission.notes.append(f"{file} was not marked: {cause}")
            if lab := _named_lab(path):
                submission.copies.setdefault(lab, [])
    if (blank := sorted(submission.blank_lessons)) and not submission.answers:
        others = f", or in {len(blank) - 1} more of the lessons" * (len(blank) > 1)
        submission.notes.append(f"No answers are saved in {blank[0]}{others}.")
    return submission
