"""The small figures of the lessons, by name.

A lesson lists them in its module ``figures``, as ``FIGURES = {"name": a subclass of View}``.
"""

from typing import Any

from abs_explorer._runtime import checks

from . import outline


def figures_of(lesson: str) -> dict[str, Any]:
    """The view classes of a lesson, by name."""
    return outline.table(lesson, "figures", "FIGURES")


def Figure(lesson: str, name: str) -> Any:
    """One of a lesson's small figures, as its notebook shows it.

    A wrong ``lesson`` or ``name`` is answered with the right ones.
    """
    figures = figures_of(lesson)
    view = figures[checks.choice("name", name, list(figures))]()
    view.page.anchor = f"figure-{name}"
    return view
