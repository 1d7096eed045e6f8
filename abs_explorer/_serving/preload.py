"""What a spare kernel does while it waits for a page."""

import abs_explorer.views as views


def preload() -> None:
    """Import every view, since any page may be asked for."""
    for name in views.__all__:
        getattr(views, name)
