"""The small figures of the lesson."""

from .growth import Growth
from .repetition import Bare, Price, Repeated
from .two_bits import Chances, Patterns, Transform

FIGURES = {
    "bare": Bare,
    "repeated": Repeated,
    "price": Price,
    "transform": Transform,
    "patterns": Patterns,
    "chances": Chances,
    "growth": Growth,
}
