"""The small figures of the lesson on scaling."""

from .middle import Middle
from .slope import Slope
from .two_gains import TwoGains

FIGURES = {"middle": Middle, "slope": Slope, "two_gains": TwoGains}
