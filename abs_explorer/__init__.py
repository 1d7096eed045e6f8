"""Polar, ABS and ABS+ codes: construct, encode, decode and simulate.

The names in ``__all__`` here and in ``abs_explorer.views`` are public. The rest is private.
"""

from ._channels import AWGN, BEC, BSC, TableChannel
from ._code import Code
from ._construction.build import construct, evaluate
from ._design import Design
from ._formats.figure import plot
from ._formats.files import load, load_results
from ._formats.results_file import save_results
from ._simulate import simulate
from ._simulation.bounds import capacity_limit, normal_approximation
from ._simulation.gain import gain
from ._simulation.point import Point
from ._simulation.replay import replay

__version__ = "0.1.0"

__all__ = [
    "AWGN",
    "BEC",
    "BSC",
    "Code",
    "Design",
    "Point",
    "TableChannel",
    "capacity_limit",
    "construct",
    "evaluate",
    "gain",
    "load",
    "load_results",
    "normal_approximation",
    "plot",
    "replay",
    "save_results",
    "simulate",
]
