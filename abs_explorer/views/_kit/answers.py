"""The tasks that the engine checks, and reading what a student typed. No widgets are needed.

A lesson lists its tasks in its module ``task``, as ``TASKS = {"name": Question(...)}``. The first
is the one that ``Task(lesson)`` shows. The question itself is in the notebook.
"""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from abs_explorer._runtime import checks

from . import phrases
from .course import outline

MAX_ANSWER = 200
METADATA_KEY = "abs_explorer_answers"
"""Where a notebook's metadata keeps the answers that were typed into it."""

Verdict = tuple[bool, str]


@dataclass(frozen=True)
class Question:
    """The ``label`` and ``example`` of an answer box, and its judge.

    ``check(answer)`` returns whether the answer is right, and a sentence on what the engine found.
    It raises ``ValueError`` for text that is no answer at all.
    """

    label: str
    example: str
    check: Callable[[str], Verdict]


def tasks_of(lesson: str) -> dict[str, Question]:
    """The tasks of a lesson, by name."""
    return outline.table(lesson, "task", "TASKS")


def all_tasks() -> dict[str, Question]:
    """Every task under its key, ``lesson/name``, in the order of the course."""
    return {
        f"{lesson}/{name}": question
        for lesson in outline.offering("task")
        for name, question in tasks_of(lesson).items()
    }


def check(question: Question, answer: str) -> Verdict:
    """Judge an answer as it was typed."""
    if not answer.strip():
        raise ValueError("Type an answer first.")
    if len(answer) > MAX_ANSWER:
        raise ValueError(f"An answer has at most {MAX_ANSWER} characters.")
    right, sentence = question.check(answer.strip())
    return bool(right), sentence


def mark_answers(answers: Mapping[str, str]) -> dict[str, bool]:
    """Whether each task of the course is answered rightly. Missing or unreadable is wrong."""

    def mark(question: Question, answer: object) -> bool:
        try:
            return isinstance(answer, str) and check(question, answer)[0]
        except ValueError:
            return False

    return {key: mark(question, answers.get(key)) for key, question in all_tasks().items()}


def answers_in_notebook(notebook: Mapping[str, Any]) -> dict[str, str]:
    """The answers that JupyterLab saved with a notebook, by ``lesson/name``."""
    metadata = notebook.get("metadata")
    saved = metadata.get(METADATA_KEY) if isinstance(metadata, Mapping) else None
    if not isinstance(saved, Mapping):
        return {}
    return {key: answer for key, answer in saved.items() if isinstance(answer, str)}


_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_DECIMAL = r"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_FACTOR = re.compile(rf"([-+]?)({_DECIMAL})(?:\^[({{]?([-+]?{_DECIMAL})[)}}]?)?", re.ASCII)
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}([,' \u202f]\d{3})+(\.\d*)?")


def _product(text: str) -> float:
    value = 1.0
    for factor in re.split("[*×·x]", text):
        if not (found := _FACTOR.fullmatch(factor)):
            raise ValueError(factor)
        sign, base, exponent = found.groups()
        value *= float(f"{sign}1") * float(base) ** float(exponent or 1)
    return value


def _value(text: str) -> float:
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda raised: "^" + raised[0].translate(_RAISED), text)
    text = re.sub(r"(?<![\d.]) +| +(?![\d.])", "", text.replace("**", "^").replace(",", "."))
    top, slash, bottom = text.removesuffix("%").partition("/")
    return _product(top) / (_product(bottom) if slash else 1) / (100 if text.endswith("%") else 1)


def read_number(answer: str, low: float, high: float) -> float:
    """A number in any of the ways that people write one.

    >>> [read_number(text, 0, 1) for text in ("0.25", "0,25", "1/4", "25%", "2^-2", "2.5×10⁻¹")]
    [0.25, 0.25, 0.25, 0.25, 0.25, 0.25]

    A comma before three digits separates thousands, unless that is out of range.

    >>> read_number("1,250", 0, 10_000), read_number("1,250 dB", 0, 10)
    (1250.0, 1.25)
    """
    text = phrases.value(answer).replace("−", "-")
    readings = [re.sub(r"[^-\d.]", "", text)] if _THOUSANDS.fullmatch(text) else []
    values = []
    for reading in (*readings, text):
        try:
            values.append(_value(reading))
        except OverflowError:
            values.append(math.inf)
        except (ValueError, ZeroDivisionError):
            continue
    if not values:
        raise ValueError(f"{checks.show(answer)} is not a number.")
    for value in values:
        if low <= value <= high:
            return value
    raise ValueError(f"The answer is a number from {low:,.13g} to {high:,.13g}.")


def read_percentage(answer: str) -> float:
    """A number of percent, with or without its sign.

    >>> read_percentage("6.7"), read_percentage("6.7% of the energy")
    (6.7, 6.7)
    """
    return read_number(phrases.value(answer).removesuffix("%"), 0, 100)


def read_integer(answer: str, low: int, high: int) -> int:
    """One whole number, such as 16384, 16,384, 2^14 or 1e4."""
    value = read_number(answer, low, high)
    if not math.isclose(value, round(value), rel_tol=1e-14):
        raise ValueError("The answer is a whole number.")
    return round(value)


def read_integers(answer: str, low: int, high: int) -> list[int]:
    """Whole numbers written as ``6 and 10``, ``{6 10}``, ``j = 6, j = 10`` or ``u₆, u₁₀``."""
    text = re.sub(r"\b(u_?(?=\d)|[a-z] ?=|and\b)", " ", phrases.statement(answer))
    numbers = []
    for word in re.findall(r"[^\s,;&↔{}()\[\]]+", phrases.value(text)):
        try:
            numbers.append(read_integer(word, low, high))
        except ValueError:
            raise ValueError(
                f"{checks.show(word)} is not a whole number from {low} to {high}."
            ) from None
    if not numbers:
        raise ValueError(f"Give whole numbers from {low} to {high}.")
    return numbers


def read_letter(answer: str, letters: Sequence[str]) -> str:
    """One of ``letters``, in either case. A prime may follow, or punctuation and a remark.

    >>> [read_letter(text, "ABC") for text in ("c", "Frame C: a wrong word is likelier", "C′")]
    ['C', 'C', 'C']
    """
    named = {letter.lower(): letter for letter in letters}
    for text in (phrases.statement(answer), phrases.value(answer)):
        found = re.fullmatch(r"(?:frame )?\(?(\w)['′’]?\)?\s*(?:[,;:.(–—-](.*))?", text, re.DOTALL)
        if found and found[1] in named:
            remark = set(re.findall(r"\w+", found[2] or ""))
            if not remark or remark - {*named, "and", "or"}:  # "A, B" is no single letter
                return named[found[1]]
    raise ValueError(f"Give one of the letters {', '.join(letters)}.")


def judge_number(
    value: float,
    truth: float,
    tolerance: float,
    *,
    right: str,
    wrong: str,
    mistakes: Mapping[float, str] | Iterable[tuple[float, str]] = (),
) -> Verdict:
    """``right`` within ``tolerance`` of the truth, or else the most helpful hint.

    ``mistakes`` pairs the results of likely slips with their hints; ``wrong`` is for all the rest.

    >>> for value in (0.138, 0.14, 0.862, 0.5):
    ...     judge_number(value, 0.1379, 0.001, right="Yes.", wrong="No.", mistakes={0.8621: "1−H."})
    (True, 'Yes.')
    (False, 'That is close, but give more digits.')
    (False, '1−H.')
    (False, 'No.')
    """

    def near(target: float) -> bool:
        return abs(value - target) <= tolerance + 1e-12 * abs(target)

    def rounds(target: float, fewest: int) -> bool:
        return any(math.isclose(value, float(f"{target:.{d}g}")) for d in range(fewest, 7))

    if near(truth):
        return True, right
    slips = list(mistakes.items() if isinstance(mistakes, Mapping) else mistakes)
    hints = [hint for slip, hint in slips if near(slip)]
    if tolerance and rounds(truth, 1):
        hints.append("That is close, but give more digits.")
    hints += [hint for slip, hint in slips if tolerance and rounds(slip, 2)]
    return False, hints[0] if hints else wrong
