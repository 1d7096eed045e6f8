"""What a lab's check cells call."""

from abs_explorer._runtime import checks

from .guard import silence
from .question import CheckFailed, Function, Question
from .questions import QUESTIONS


def _question(name: str, function: Function | None) -> tuple[Question, Function]:
    question = QUESTIONS[checks.choice("name", name, tuple(QUESTIONS))]
    if not callable(function):
        raise CheckFailed(f"There is no function {name}. Keep the name that the lab gave it.")
    return question, function


def check(name: str, function: Function) -> None:
    """Compare your function for the step ``name`` with the engine.

    Prints a tick, or raises an ``AssertionError`` that shows the smallest input tried on which
    the function fails.

    >>> check("split", lambda e: (2 * e - e * e, e * e))
    ✓ split agrees with the engine on all 7 inputs.
    """
    question, function = _question(name, function)
    print(f"✓ {name} {question.assess(function, None)[1]}")


def mark(name: str, function: Function | None, seed: int) -> int:
    """The marks for a step, after the checks of ``check`` and more that are drawn from ``seed``."""
    question, function = _question(name, function)
    with silence():
        points, remark = question.assess(function, seed)
    print(f"{name} {remark}")
    return points
