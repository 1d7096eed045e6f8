"""The small figures of the lesson."""

from .equations import Equations
from .freezing import Freezing
from .splitting import Gamma, Split, Staircase

FIGURES = {
    "split": Split,
    "gamma": Gamma,
    "equations": Equations,
    "freezing": Freezing,
    "staircase": Staircase,
}
