"""Polar, ABS and ABS+ codes: construct, encode, decode and simulate.

The names in ``__all__`` here and in ``abs_explorer.views`` are public. The rest is private.
"""

from ._channels import AWGN, BEC, BSC, TableChannel
from ._code import Code
from ._construction.build import construct, evaluate
from ._design import Design

__version__ = "0.1.0"

__all__ = ["AWGN", "BEC", "BSC", "Code", "Design", "TableChannel", "construct", "evaluate"]
