"""Answers typed on the lessons' pages."""

from typing import Any

from abs_explorer._runtime import checks
from abs_explorer._runtime.errors import log_fault
from abs_explorer.views._kit.answers import all_tasks, mark_answers

from .marks import Mark, Marked

SECTION = "pages"
_FORMAT = "abs-explorer answers"


def answers_in_file(content: Any) -> dict[str, str]:
    """The answers in a file that was downloaded from the start page."""
    if not isinstance(content, dict) or content.get("format") != _FORMAT:
        raise ValueError(f'it is not a file of answers, which has "format": "{_FORMAT}"')
    if (version := content.get("version")) != 1:
        raise ValueError(f"its version is {checks.show(version)}, but this release reads only 1")
    answers = content.get("answers")
    if not isinstance(answers, dict) or not all(isinstance(one, str) for one in answers.values()):
        raise ValueError("its answers are not texts by the names of their tasks")
    return answers


def _mark(task: str, answer: str | None) -> Mark:
    if answer is None or not answer.strip():
        return Mark(0, "Not answered.")
    try:
        right = mark_answers({task: answer})[task]
    except Exception as error:  # one odd answer must not cost the class its marks
        return Mark(0, f"{answer[:200]!r} could not be judged. {log_fault(error)}")
    return Mark(int(right), f"{answer[:200]!r} is {'right' if right else 'not right'}.")


def mark_pages(answers: dict[str, str]) -> Marked:
    """One mark for each task of the course."""
    marks = {task: _mark(task, answers.get(task)) for task in all_tasks()}
    unknown = sorted(answers.keys() - marks.keys())[:10]
    return Marked(marks, [f"No task is called {task[:80]!r}." for task in unknown])
