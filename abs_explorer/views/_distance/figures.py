"""The small figures of the lesson on distance."""

from .duel import Duel
from .floors import Census, Floor, ThreeFloors
from .neighbours import Neighbours
from .trade import Trade
from .union import Union

FIGURES = {
    "neighbours": Neighbours,
    "duel": Duel,
    "union": Union,
    "floor": Floor,
    "three_floors": ThreeFloors,
    "trade": Trade,
    "census": Census,
}
