"""Parts of a drawing that glide, grow or fade into their place, unless the reader prefers calm.

The markup holds only where a part comes from, so a picture at rest is the same without motion.
"""

import contextlib
from collections.abc import Iterator

from abs_explorer.views._kit.picture import Svg


@contextlib.contextmanager
def _arriving(svg: Svg, start: str, seen: int, moves: bool, wait: float = 0) -> Iterator[None]:
    if not moves:
        yield
        return
    svg.begin(**{"class": "abs-enter"}, style=f"--from:{start};--seen:{seen};--wait:{wait:g}s")
    yield
    svg.end()


def gliding(svg: Svg, dx: float = 0, dy: float = 0) -> contextlib.AbstractContextManager[None]:
    """What is drawn inside starts ``dx`` to the right of its place and ``dy`` below it."""
    return _arriving(svg, f"translate({dx:.1f}px,{dy:.1f}px)", 1, bool(dx or dy))


def growing(
    svg: Svg, base: float, old: float, new: float
) -> contextlib.AbstractContextManager[None]:
    """A bar of height ``new`` that stands on the line y = ``base`` starts at height ``old``."""
    scale = old / new if new else 1
    return _arriving(svg, f"matrix(1,0,0,{scale:.4f},0,{base * (1 - scale):.1f})", 1, scale != 1)


def appearing(
    svg: Svg, now: bool = True, wait: float = 0
) -> contextlib.AbstractContextManager[None]:
    """What is drawn inside fades in after ``wait`` seconds, if it is new ``now``."""
    return _arriving(svg, "none", 0, now, wait)
