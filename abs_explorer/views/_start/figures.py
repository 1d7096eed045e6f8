"""The small figures of the start page."""

from .result import Result
from .sending import Sending

FIGURES = {"sending": Sending, "result": Result}
