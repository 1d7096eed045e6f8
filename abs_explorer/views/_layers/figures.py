"""The small figures of the lesson on layers."""

from .addition import Addition
from .crossing import Crossing
from .hill import Hill
from .sorting import Sorting
from .tally import Tally

FIGURES = {
    "crossing": Crossing,
    "tally": Tally,
    "hill": Hill,
    "addition": Addition,
    "sorting": Sorting,
}
