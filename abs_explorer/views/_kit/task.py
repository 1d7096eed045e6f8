"""An answer box that the engine checks."""

from . import answers, controls
from .view import View


class Task(View):
    """The checked task of one lesson, such as ``Task("polarization")``."""

    def __init__(self, lesson: str) -> None:
        self.task = answers.find(lesson)
        super().__init__()
        self.add_class("abs-task")
        self.answer = controls.text_box(self.task.LABEL, placeholder=self.task.EXAMPLE)
        self.answer.observe(lambda _: self.act(self._check), "value")
        self.check = self.button("Check", self._check, primary=True)
        self.show(controls.panel(self.answer, self.check))

    def _check(self) -> None:
        right, verdict = answers.check(self.task, self.answer.value)
        self.message.say(
            ("✓ Right. " if right else "Not yet. ") + verdict, "success" if right else "info"
        )
