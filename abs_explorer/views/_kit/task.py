"""An answer box that the engine checks."""

from abs_explorer._runtime import checks

from . import answers, controls
from .view import View


class Task(View):
    """A checked task of a lesson: its first, as in ``Task("polarization")``, or the one named."""

    def __init__(self, lesson: str, name: str | None = None) -> None:
        tasks = answers.tasks_of(lesson)
        name = next(iter(tasks)) if name is None else checks.choice("name", name, list(tasks))
        self.question = tasks[name]
        super().__init__()
        self.add_class("abs-task")
        self.answer = controls.text_box(self.question.label, placeholder=self.question.example)
        self.answer.observe(lambda _: self.act(self._check), "value")
        self.check = self.button("Check", self._check, primary=True)
        self.show(controls.panel(self.answer, self.check))

    def _check(self) -> None:
        right, verdict = answers.check(self.question, self.answer.value)
        self.message.say(
            ("✓ Right. " if right else "Not yet. ") + verdict, "success" if right else "info"
        )
