"""What a spare kernel does while it waits for a page."""

import abs_explorer.views as views
from abs_explorer.views._kit.answers import all_tasks
from abs_explorer.views._kit.course import figures, outline


def preload() -> None:
    """Import every view, since any page may be asked for."""
    for name in views.__all__:
        getattr(views, name)
    for lesson in outline.offering("figures"):
        figures.figures_of(lesson)
    all_tasks()
