"""From a lab's one source to its notebooks, which are in nbgrader's format.

A source is Markdown. Each fenced block of Python names its role:

==============  ===========================================================================
``setup``       imports; marking runs this first, whatever became of the student's copy
``answer``      one function with nbgrader's solution region; its check cell is added below
``own``         more of the student's code, with a solution region but no check
``figure``      draws or experiments; not run in marking unless it was edited
==============  ===========================================================================
"""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from abs_explorer._formats.text import create_file

from .question import Question
from .questions import QUESTIONS

METADATA_KEY, VERSION = "abs_explorer_lab", 1
_SOURCES = Path(__file__).parent / "sources"
_FENCE = re.compile(r"^```python (setup|answer|own|figure)\n(.*?)\n```$", re.DOTALL | re.MULTILINE)
_SOLUTION = re.compile(r"^( *)### BEGIN SOLUTION\n.*?### END SOLUTION$", re.DOTALL | re.MULTILINE)
_STUB = r"\1# YOUR CODE HERE\n\1raise NotImplementedError()"


class Part(NamedTuple):
    """One cell of a lab. ``name`` is that of the question, or else only unique."""

    role: str
    name: str
    source: str

    def text(self, solutions: bool) -> str:
        """What the cell holds in the lecturer's copy, or in a student's."""
        if self.role == "check" and solutions:
            hidden = hidden_check(self.name, seed=0)
            return f"{self.source}\n### BEGIN HIDDEN TESTS\n{hidden}\n### END HIDDEN TESTS"
        return self.source if solutions else _SOLUTION.sub(_STUB, self.source)

    def cell(self, solutions: bool) -> dict[str, Any]:
        identity = f"{self.role}-{self.name}"
        cell = {"id": identity, "metadata": {}, "source": self.text(solutions).splitlines(True)}
        if self.role == "text":
            return {"cell_type": "markdown", **cell}
        marking = {
            "schema_version": 3,
            "grade_id": identity,
            "solution": self.role != "check",
            "grade": self.role == "check",
            "locked": self.role == "check",
        }
        if self.role == "check":
            marking["points"] = QUESTIONS[self.name].points
        if self.role in ("answer", "own", "check"):
            cell["metadata"] = {"nbgrader": marking, "deletable": False}
        return {"cell_type": "code", "execution_count": None, "outputs": [], **cell}


@dataclass(frozen=True)
class Lab:
    name: str
    """Such as ``lab_1_erasures``."""
    parts: tuple[Part, ...]

    @property
    def questions(self) -> list[Question]:
        return [QUESTIONS[part.name] for part in self.parts if part.role == "answer"]

    def notebook(self, solutions: bool = False) -> dict[str, Any]:
        kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
        return {
            "cells": [part.cell(solutions) for part in self.parts],
            "metadata": {
                "kernelspec": kernel,
                METADATA_KEY: {"name": self.name, "version": VERSION},
            },
            "nbformat": 4,
            "nbformat_minor": 5,
        }


def hidden_check(name: str, seed: int) -> str:
    """Code whose value is the marks for a question, as nbgrader expects."""
    return (
        "from abs_explorer._labs.checking import mark\n"
        f'mark("{name}", globals().get("{name}"), seed={seed})'
    )


def _parts(source: str) -> Iterator[Part]:
    opening, *rest = _FENCE.split(source)
    yield Part("text", "0", opening.strip())
    yield Part("text", "rules", (_SOURCES / "rules.md").read_text(encoding="utf-8").strip())
    for index, (role, code, text) in enumerate(zip(*[iter(rest)] * 3, strict=True), 1):
        if role == "answer":
            name = re.findall(r"^def (\w+)", code, re.MULTILINE)[0]
            yield Part(role, name, code)
            yield Part("check", name, f'check("{name}", {name})')
        else:
            yield Part(role, str(index), code)
        if text.strip():
            yield Part("text", str(index), text.strip())


@cache
def labs() -> dict[str, Lab]:
    """Every lab by name, in the order of the course."""
    return {
        path.stem: Lab(path.stem, tuple(_parts(path.read_text(encoding="utf-8"))))
        for path in sorted(_SOURCES.glob("lab_*.md"))
    }


def write_labs(folder: Path, solutions: bool = False) -> tuple[list[str], list[str]]:
    """Write the labs that ``folder`` lacks. Returns the names of those written and those kept."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file, but the labs need a folder")
    written: list[str] = []
    kept: list[str] = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for lab in labs().values():
            path = folder / f"{lab.name}.ipynb"
            text = json.dumps(lab.notebook(solutions), indent=1, ensure_ascii=False) + "\n"
            (written if create_file(path, text.encode()) else kept).append(path.name)
    except OSError as error:
        raise OSError(f"cannot write the labs to {folder}: {error.strerror}") from error
    return written, kept
