"""Polar, ABS and ABS+ codes: construct, encode, decode and simulate.

The names in ``__all__`` here and in ``abs_explorer.views`` are public. The rest is private.
"""

from ._analysis.optimize import optimize
from ._analysis.union import union_bound
from ._codes.code import Code
from ._codes.design import Design
from ._codes.linear import linear_code
from ._codes.nr import nr_code, nr_design
from ._construction.build import construct, evaluate
from ._files.figure import plot
from ._files.loading import load, load_results
from ._files.saving import save_results
from ._paper.best import best_code
from ._runtime.version import __version__ as __version__
from ._simulation.bounds import capacity_limit, normal_approximation
from ._simulation.gain import gain
from ._simulation.point import Point
from ._simulation.rare.estimate import estimate
from ._simulation.replay import replay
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
    "best_code",
    "capacity_limit",
    "construct",
    "estimate",
    "evaluate",
    "gain",
    "linear_code",
    "load",
    "load_results",
    "normal_approximation",
    "nr_code",
    "nr_design",
    "optimize",
    "plot",
    "replay",
    "save_results",
    "simulate",
    "union_bound",
]
