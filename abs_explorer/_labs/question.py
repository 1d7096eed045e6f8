"""A step of a lab: calling the student's function, and saying what is wrong with its answer."""

import copy
import traceback
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np

from .guard import EngineCall, engine_off

Function = Callable[..., Any]

_ADVICE = {
    IndexError: "Positions count from 0 here, so the last of n is n - 1. The pages count from 1.",
    RecursionError: "A recursion needs a smallest case, and every call must come closer to it.",
    NameError: "Check the spelling, and run the cells above. An answer cannot use a value that "
    "came from the engine.",
}


class CheckFailed(AssertionError):
    """What is wrong with a student's function."""

    def _render_traceback_(self) -> list[str]:
        """Jupyter shows this in place of a traceback through the checker."""
        return f"✗ {self}".splitlines()


class Question(Protocol):
    """One function to write."""

    @property
    def name(self) -> str:
        """The function's name."""

    @property
    def points(self) -> int:
        """The marks that it can earn."""

    def warm_up(self) -> None:
        """Compile or load the parts of the engine that ``assess`` needs."""

    def assess(self, function: Function, seed: int | None) -> tuple[int, str]:
        """The marks and a remark, or ``CheckFailed``. A seed adds the hidden checks."""


class Case(NamedTuple):
    """Arguments by name, and the engine's answer: a number, an array, or a tuple of those."""

    given: dict[str, Any]
    right: Any


Test = Callable[[Any, Any, dict[str, Any]], Any]
"""A statement about (the student's answer, the right answer, the arguments)."""


def same(got: Any, right: Any) -> bool:
    """Equal in shape, and in value up to rounding."""
    if isinstance(right, tuple):
        return len(got) == len(right) and all(map(same, got, right))
    return np.shape(got) == np.shape(right) and np.allclose(got, right, rtol=1e-6, atol=1e-9)


ONE_BASED: dict[str, Test] = {
    "Your positions are all 1 too high. The pages count from 1, but Python counts from 0.": (
        lambda got, right, _: np.size(right) and same(got, right + 1)
    ),
    "Your positions are all 1 too low. They count from 0 already: subtract nothing.": (
        lambda got, right, _: np.size(right) and same(got, right - 1)
    ),
    "These are the right positions. Return them in ascending order.": (
        lambda got, right, _: same(np.sort(got), right)
    ),
}
"""Hints for any function that returns positions."""


def show(value: Any) -> str:
    """A value much as it would be typed, cut short if it is long."""
    if isinstance(value, tuple):
        return f"({', '.join(map(show, value))})"
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list):
        text = f"[{', '.join(map(show, value[:65]))}]"
    else:
        text = f"{value:.7g}" if isinstance(value, float) else repr(value)
    return text if len(text) <= 600 else f"{text[:600]} …"


def describe(name: str, given: dict[str, Any]) -> str:
    """The call, for a message."""
    return f"{name}({', '.join(f'{key}={show(value)}' for key, value in given.items())})"


def call(name: str, function: Function, given: dict[str, Any]) -> Any:
    """The student's answer, computed without the engine on a copy of the arguments."""
    arguments = copy.deepcopy(given)
    try:
        with engine_off():
            got = function(*arguments.values())
    except EngineCall as error:
        raise CheckFailed(f"{name} {error}. Work the answer out in plain NumPy.") from None
    except NotImplementedError:
        raise CheckFailed(f"{name}, or a function that it calls, is not written yet.") from None
    except (Exception, SystemExit) as error:
        lines = [f"{describe(name, given)} raised {type(error).__name__}: {str(error)[:300]}"]
        places = traceback.extract_tb(error.__traceback__)[1:]
        for place in [one for one in places if one.line and "-packages" not in one.filename][-1:]:
            lines.append(f"  in {place.name}, at: {place.line}")
        lines += [f"Hint: {text}" for kind, text in _ADVICE.items() if isinstance(error, kind)]
        raise CheckFailed("\n".join(lines)) from None
    if got is None:
        raise CheckFailed(f"{describe(name, given)} returned nothing. Is `return` missing?")
    for key, value in given.items():
        if not np.array_equal(arguments[key], value):
            raise CheckFailed(
                f"{describe(name, given)} changed its argument {key}, which the caller still "
                f"needs.\nHint: Work on {key}.copy(). A slice of an array is not a copy."
            )
    return got


def _numbers(got: Any, right: Any) -> Any:
    """``got`` as arrays in the form of ``right``, or None if it has another form."""
    with suppress(TypeError, ValueError, OverflowError):
        if not isinstance(right, tuple):
            return np.asarray(got, float)
        parts = tuple(np.asarray(part, float) for part in got)
        return parts if len(parts) == len(right) else None
    return None


def _difference(got: Any, right: Any) -> list[str]:
    """Where two arrays part, unless a glance shows it."""
    if isinstance(right, tuple):
        return next((_difference(a, b) for a, b in zip(got, right, strict=True) if not same(a, b)))
    if got.shape != np.shape(right):
        return [f"Yours has the shape {got.shape}, where {np.shape(right)} is needed."]
    if got.size <= 4:
        return []
    first = np.argwhere(~np.isclose(got, right, rtol=1e-6, atol=1e-9))[0]
    return [f"They first differ at {first.tolist()}, counting from 0."]


@dataclass(frozen=True)
class Comparison:
    """A question that is right when the function agrees with the engine on every case."""

    name: str
    points: int
    cases: Callable[[np.random.Generator, bool], Iterable[Case]]
    """From (random numbers, hidden?) to cases, the smallest first."""
    hints: dict[str, Test]
    """What to say when a test recognises the mistake."""
    also_right: Test | None = None
    """For a question with more than one right answer."""

    @cached_property
    def visible(self) -> list[Case]:
        return list(self.cases(np.random.default_rng(0), False))

    def warm_up(self) -> None:
        _ = self.visible

    def assess(self, function: Function, seed: int | None) -> tuple[int, str]:
        cases = self.visible
        if seed is not None:
            cases = [*cases, *self.cases(np.random.default_rng([1, seed]), True)]
        for case in cases:
            self._compare(call(self.name, function, case.given), case)
        return self.points, f"agrees with the engine on all {len(cases)} inputs."

    def _compare(self, answer: Any, case: Case) -> None:
        got = _numbers(answer, case.right)
        if got is not None and (same(got, case.right) or _holds(self.also_right, got, case)):
            return
        lines = [
            f"{self.name} is wrong. The smallest input tried on which it fails:",
            f"  {describe(self.name, case.given)}",
            f"  yours:  {show(answer)}",
            f"  engine: {show(case.right)}",
        ]
        if got is None:
            several = isinstance(case.right, tuple)
            lines.append(f"Return {f'{len(case.right)} values' if several else 'numbers'}.")
        else:
            lines += _difference(got, case.right)
            fitting = [text for text, test in self.hints.items() if _holds(test, got, case)]
            lines += [f"Hint: {text}" for text in fitting[:2]]
        raise CheckFailed("\n".join(lines))


def _holds(test: Test | None, got: Any, case: Case) -> bool:
    """An answer of the wrong shape may break a test, which then does not apply."""
    with suppress(TypeError, ValueError, IndexError), np.errstate(all="ignore"):
        return bool(test and test(got, case.right, case.given))
    return False
