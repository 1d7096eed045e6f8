"""Marking one copy of one lab.

The student's cells run first, with the engine switched off. Our own checks follow, so it does not
matter what became of those in the copy. A cell that ends the kernel is left out of a fresh one,
and costs only the marks that depend on it.
"""

import threading
from concurrent.futures import CancelledError

from nbformat import NotebookNode
from nbgrader.utils import determine_grade

from abs_explorer._labs.guard import CALLS_ENGINE
from abs_explorer._labs.notebooks import Lab, hidden_check
from abs_explorer._labs.question import Question

from .kernel import Kernel, Run, open_kernel
from .marks import Mark, Marked
from .submissions import Copy
from .watchdog import Limits

_CELLS_OF_TIME = 8
"""A whole notebook may take as long as this many cells."""
_RESTART_SECONDS, _SETUP_SECONDS = 0.5, 300
_MAX_NOTES, _MAX_REMARK = 10, 4000

_WARM_UP = """
import abs_explorer._labs.guard, abs_explorer._labs.notebooks
[one.warm_up() for one in abs_explorer._labs.notebooks.labs()[{lab!r}].questions]
get_ipython().ask_exit = lambda: None  # exit() would end the kernel during some later cell
get_ipython().ast_transformers.append(abs_explorer._labs.guard.EachStatement())
"""
_BEFORE_CHECKS = "__import__('IPython').get_ipython().ast_transformers.clear()"


def _errors(run: Run) -> list[str]:
    errors = [one for one in run.cell.outputs if one.output_type == "error"]
    return [
        one.evalue if one.ename in ("CheckFailed", "EngineCall") else f"{one.ename}: {one.evalue}"
        for one in errors
    ]


def _problems(run: Run) -> list[str]:
    """What to say about a student's own cell. Running a check once more is no problem."""
    problems = [run.complaint] if run.complaint else _errors(run)
    return [
        f"skipped a statement that {one}" if one.startswith(CALLS_ENGINE) else one
        for one in problems
        if one != f"{CALLS_ENGINE} (check)"
    ]


def _mark(question: Question, run: Run) -> Mark:
    """nbgrader gives full marks to a cell without output; here it must have a result."""
    if run.complaint:
        return Mark(0, f"{question.name} {run.complaint}.")
    if errors := _errors(run):
        return Mark(0, errors[0][:_MAX_REMARK])
    if not any(one.output_type == "execute_result" for one in run.cell.outputs):
        return Mark(0, f"The check of {question.name} gave no result.")
    run.cell.metadata["nbgrader"] = NotebookNode(grade=True, points=question.points)
    printed = "".join(one.text for one in run.cell.outputs if one.output_type == "stream")
    return Mark(determine_grade(run.cell)[0], printed.strip()[-_MAX_REMARK:])


class _Marking:
    """The work that is left, which outlives a kernel."""

    def __init__(self, lab: Lab, cells: dict[int, str], seed: int, limits: Limits) -> None:
        self.lab, self.cells, self.seed, self.limits = lab, cells, seed, limits
        self.marks: dict[str, Mark] = {}
        self.notes: dict[str, None] = {}
        self.seconds = _CELLS_OF_TIME * limits.seconds

    @property
    def open_questions(self) -> list[Question]:
        return [one for one in self.lab.questions if one.name not in self.marks]

    def _run(self, kernel: Kernel, source: str) -> Run:
        run = kernel.run(source, self.limits.seconds)
        self.seconds -= run.seconds + _RESTART_SECONDS * run.fatal
        return run

    def _set_up(self, kernel: Kernel) -> None:
        given = [part for part in self.lab.parts if part.role in ("setup", "answer")]
        setup = "\n".join(part.text(solutions=False) for part in given)  # with the stubs
        run = kernel.run(setup + _WARM_UP.format(lab=self.lab.name), _SETUP_SECONDS)
        if problem := run.complaint or "".join(_errors(run)):
            raise OSError(f"marking stopped, since the lab's own first cell failed: {problem}")

    def advance(self, kernel: Kernel) -> None:
        """Go on until all is marked, the time is up or the kernel is gone."""
        self._set_up(kernel)
        for number, source in list(self.cells.items()):
            run = self._run(kernel, source)
            for problem in _problems(run):
                self.notes[f"Cell {number}: {problem[:200]}"] = None
            if run.fatal:
                del self.cells[number]
            if run.fatal or self.seconds <= 0:
                return
        if self._run(kernel, _BEFORE_CHECKS).fatal:
            return
        for question in self.open_questions:
            run = self._run(kernel, hidden_check(question.name, self.seed))
            self.marks[question.name] = _mark(question, run)
            if run.fatal or self.seconds <= 0:
                return


def mark_copy(
    lab: Lab, copy: Copy, seed: int, limits: Limits, cancelled: threading.Event
) -> Marked:
    """Run a student's code. Raises ``OSError`` only for a fault that is not the student's."""
    given = {part.text(solutions=False).strip() for part in lab.parts}
    given |= {part.text(solutions=True) for part in lab.parts if part.role == "check"}
    cells = {at: code for at, code in copy.cells.items() if code.strip() not in {"", *given}}
    if not cells:
        return Marked.nothing(lab, "Not started.")
    work = _Marking(lab, cells, seed, limits)
    while work.open_questions and work.seconds > 0:
        if cancelled.is_set():
            raise CancelledError
        with open_kernel(limits.megabytes, cancelled) as kernel:
            work.advance(kernel)
    late = Marked.nothing(lab, "Not reached: the notebook ran out of time.")
    return Marked(late.marks | work.marks, list(work.notes)[:_MAX_NOTES])
