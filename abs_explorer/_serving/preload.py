"""What a spare kernel does while it waits for a page."""

import importlib


def preload() -> None:
    """Import what every page needs."""
    for name in ("anywidget", "bqplot", "abs_explorer.views"):
        importlib.import_module(name)
