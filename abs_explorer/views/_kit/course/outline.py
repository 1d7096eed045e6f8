"""The lessons in their order, and what each lesson's folder offers."""

from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from abs_explorer._runtime import checks

PARTS = {
    "Polar codes": ("First bits", "Polarization", "Encoding", "Soft decisions", "List decoding"),
    "Swapping bits": ("Layers", "Swap scores", "Scaling", "Construction"),
    "How much better?": ("Simulation", "Distance", "Better codes"),
}
_VIEWS = Path(__file__).parents[2]


@dataclass(frozen=True)
class Lesson:
    """A page of the course. The start page is number 0."""

    number: int
    title: str
    part: str = ""

    @property
    def name(self) -> str:
        """Its name in ``Task`` and ``Figure``; with an underscore in front, its folder."""
        return self.title.lower().replace(" ", "_")

    @property
    def place(self) -> str:
        """How other pages refer to it."""
        return f"Lesson {self.number}, {self.title}" if self.number else "Start page"

    @property
    def page(self) -> str:
        """The name of its notebook."""
        return f"{self.number:02}_{self.name}.ipynb" if self.number else "index.ipynb"


START = Lesson(0, "Start")
LESSONS = tuple(
    Lesson(number, title, part)
    for number, (part, title) in enumerate(
        ((part, title) for part, titles in PARTS.items() for title in titles), 1
    )
)
GLOSSARY = "glossary.ipynb"


def offering(module: str) -> list[str]:
    """The lessons whose folder has this module, in the order of the course."""
    names = [lesson.name for lesson in (START, *LESSONS)] + ["glossary"]
    return [name for name in names if any(_VIEWS.glob(f"_{name}/{module}.py*"))]  # or bytecode


def table(lesson: str, module: str, name: str) -> dict[str, Any]:
    """A lesson's ``FIGURES``, ``TASKS`` or ``TERMS``, imported only now."""
    checks.choice("lesson", lesson, offering(module))
    return getattr(import_module(f"abs_explorer.views._{lesson}.{module}"), name)
