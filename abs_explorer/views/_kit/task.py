"""An answer box that the engine checks."""

from typing import Any

import anywidget
import traitlets

from abs_explorer._runtime import checks

from . import answers, controls
from .theme import asset
from .view import View


class _Keeper(anywidget.AnyWidget):
    """Has the browser keep what is typed and the verdict on it, and hand the text back."""

    _esm = asset("answer.js")
    key = traitlets.Unicode().tag(sync=True)
    field = traitlets.Unicode(answers.METADATA_KEY).tag(sync=True)
    longest = traitlets.Int(answers.MAX_ANSWER + 1).tag(sync=True)  # too long stays too long


class Task(View):
    """A checked task of a lesson: its first, as in ``Task("polarization")``, or the one named."""

    tools = False

    def __init__(self, lesson: str, name: str | None = None) -> None:
        tasks = answers.tasks_of(lesson)
        name = next(iter(tasks)) if name is None else checks.choice("name", name, list(tasks))
        self.question = tasks[name]
        super().__init__()
        self.add_class("abs-task")
        self.page.anchor = f"task-{name}"
        self.keeper = _Keeper(key=f"{lesson}/{name}")
        self.keeper.on_msg(self._restore)
        controls.set_visible(self.keeper, False)
        self.answer = controls.text_box(self.question.label, placeholder=self.question.example)
        self.answer.observe(lambda _: self.act(self._check), "value")
        self.check = self.button("Check", self._check, primary=True)
        self.show(self.keeper, controls.panel(self.answer, self.check))

    def in_words(self) -> str:
        return f"{self.question.label}: {self.answer.value or '_' * 24}"

    def _restore(self, keeper: _Keeper, content: Any, buffers: Any) -> None:
        if not self.answer.value:
            self.answer.value = str(content.get("saved", ""))[: keeper.longest]

    def _check(self) -> None:
        self.page.in_words = self.in_words()
        right = False
        try:
            right, verdict = answers.check(self.question, self.answer.value)
        finally:
            self.keeper.send({"text": self.answer.value, "right": right})
        self.message.say(
            ("✓ Right. " if right else "Not yet. ") + verdict, "success" if right else "info"
        )
