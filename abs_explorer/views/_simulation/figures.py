"""The small figures of the lesson on simulation."""

from .counting import Counting
from .extension import Extension
from .luck import Luck
from .reading import Reading
from .sizes import Answer, Sizes
from .splitting import Splitting

FIGURES = {
    "counting": Counting,
    "reading": Reading,
    "luck": Luck,
    "splitting": Splitting,
    "extension": Extension,
    "sizes": Sizes,
    "answer": Answer,
}
