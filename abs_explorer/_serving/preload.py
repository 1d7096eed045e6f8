"""What a spare kernel does while it waits for a page."""

import abs_explorer.views as views
from abs_explorer._construction.build import construct
from abs_explorer._theory.channels import BEC
from abs_explorer.views._kit.answers import all_tasks
from abs_explorer.views._kit.course import figures, outline


def preload() -> None:
    """Import every view and task, since any page may be asked for, and start numba."""
    for name in views.__all__:
        getattr(views, name)
    for lesson in outline.offering("figures"):
        figures.figures_of(lesson)
    all_tasks()
    construct(8, BEC(0.5))  # the first compiled call of a process takes half a second
