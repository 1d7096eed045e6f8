"""The small figures of the lesson on better codes."""

from .designer import Designer
from .dynamic import Dynamic
from .ladder import Ladder
from .shares import Shares

FIGURES = {"dynamic": Dynamic, "ladder": Ladder, "shares": Shares, "designer": Designer}
