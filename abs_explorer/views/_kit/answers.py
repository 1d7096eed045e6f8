"""One engine-checked task for each lesson; the question itself is in the notebook.

A task is the module ``task`` of a lesson's folder, with
 ``LABEL`` and ``EXAMPLE`` for the answer box, and ``check(answer)``, which
returns whether the answer is right and a sentence on what the engine found.
"""

import re
from importlib import import_module
from pathlib import Path
from types import ModuleType

from abs_explorer._runtime import checks

MAX_ANSWER = 200
_VIEWS = Path(__file__).parents[1]


def find(lesson: str) -> ModuleType:
    """The task of a lesson."""
    names = sorted(path.parent.name[1:] for path in _VIEWS.glob("_*/task.py"))
    names.remove("kit")
    return import_module(f"abs_explorer.views._{checks.choice('lesson', lesson, names)}.task")


def check(task: ModuleType, answer: str) -> tuple[bool, str]:
    """Judge an answer as it was typed."""
    if not answer.strip():
        raise ValueError("Type an answer first.")
    if len(answer) > MAX_ANSWER:
        raise ValueError(f"An answer has at most {MAX_ANSWER} characters.")
    return task.check(answer.strip())


def read_number(answer: str, low: float, high: float) -> float:
    """A number written as 0.25, 0,25 or 1/4."""
    top, slash, bottom = answer.replace(",", ".").replace("−", "-").partition("/")
    try:
        value = float(top) / (float(bottom) if slash else 1)
    except (ValueError, ZeroDivisionError):
        raise ValueError(f"{checks.show(answer)} is not a number.") from None
    if not low <= value <= high:
        raise ValueError(f"The answer is a number from {low:g} to {high:g}.")
    return value


def read_integers(answer: str, low: int, high: int) -> list[int]:
    """Whole numbers written as ``6, 10`` or ``{6 10}``."""
    words = re.findall(r"[^\s,;{}()\[\]]+", answer)
    for word in words:
        if not (word.isdecimal() and low <= int(word) <= high):
            raise ValueError(f"{checks.show(word)} is not a whole number from {low} to {high}.")
    return [int(word) for word in words]
