"""One colour, marker and line style for each family, so that meaning never rests on colour."""

import re
from dataclasses import dataclass
from importlib.resources import files


def asset(name: str) -> str:
    """The text of a script or style sheet of the kit."""
    return files(__package__).joinpath("assets", name).read_text(encoding="utf-8")


def colour(name: str) -> str:
    """A colour of theme.css, which follows the light or dark theme."""
    return f"var(--abs-{name})"


def in_light_colours(markup: str) -> str:
    """``markup`` with each ``colour`` as it is in the light theme, for use outside a page."""
    values = dict(reversed(re.findall(r"--abs-(\w+): (#\w+)", asset("theme.css"))))
    return re.sub(r"var\(--abs-(\w+)\)", lambda found: values[found[1]], markup)


@dataclass(frozen=True)
class Style:
    """How a series looks. ``marker`` and ``line`` are bqplot's names."""

    label: str
    tone: str
    marker: str = "circle"
    line: str = "solid"

    @property
    def colour(self) -> str:
        return colour(self.tone)

    @property
    def html(self) -> str:
        """The label in its colour."""
        return f'<span class="abs-{self.tone}">{self.label}</span>'


STYLES = {
    "polar": Style("Polar", "polar", "circle", "dashed"),
    "abs": Style("ABS", "abs", "square", "solid"),
    "abs+": Style("ABS+", "plus", "triangle-up", "dash_dotted"),
    "other": Style("Other", "other", "diamond", "dotted"),
    "neutral": Style("Theory", "soft", "cross", "dotted"),
}
