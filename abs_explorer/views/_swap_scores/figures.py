"""The small figures of the lesson on swap scores."""

from .copies import Copies, OneSending
from .grid import Grid
from .ledger import Ledger
from .outcomes import Outcomes, SmallestPair
from .picking import Picking
from .separation import Separation

FIGURES = {
    "outcomes": Outcomes,
    "smallest_pair": SmallestPair,
    "copies": Copies,
    "one_sending": OneSending,
    "grid": Grid,
    "ledger": Ledger,
    "separation": Separation,
    "picking": Picking,
}
