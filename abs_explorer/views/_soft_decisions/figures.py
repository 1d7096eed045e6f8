"""The small figures of the lesson."""

from .bells import Decibels, Likelihood, Noise
from .by_hand import ByHand
from .frame_errors import FrameErrors
from .rules import Better, Worse

FIGURES = {
    "noise": Noise,
    "llr": Likelihood,
    "worse": Worse,
    "better": Better,
    "by_hand": ByHand,
    "decibels": Decibels,
    "frame_errors": FrameErrors,
}
