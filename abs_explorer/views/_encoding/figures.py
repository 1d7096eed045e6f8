"""The small figures of the lesson."""

from .copies import Nested, Swap
from .encoder import Flow
from .matrix import Matrix

FIGURES = {"flow": Flow, "matrix": Matrix, "copies": Nested, "swap": Swap}
