"""Polar, ABS and ABS+ codes: construct, encode, decode and simulate.

The names in ``__all__`` here and in ``abs_explorer.views`` are public. The rest is private.
"""

from ._codes.code import Code
from ._codes.design import Design
from ._codes.nr import nr_code, nr_design
from ._construction.build import construct, evaluate
from ._files.figure import plot
from ._files.loading import load, load_results
from ._runtime.version import __version__ as __version__
from ._simulation.bounds import capacity_limit, normal_approximation
from ._simulation.gain import gain
from ._simulation.point import Point
from ._simulation.replay import replay
from ._simulation.results_file import save_results
from ._simulation.simulate import simulate
from ._theory.channels import AWGN, BEC, BSC, Rayleigh, TableChannel

__all__ = [
    "AWGN",
    "BEC",
    "BSC",
    "Code",
    "Design",
    "Point",
    "Rayleigh",
    "TableChannel",
    "capacity_limit",
    "construct",
    "evaluate",
    "gain",
    "load",
    "load_results",
    "normal_approximation",
    "nr_code",
    "nr_design",
    "plot",
    "replay",
    "save_results",
    "simulate",
]
