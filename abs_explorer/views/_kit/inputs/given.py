"""Checks on the design or code that a user hands to a view."""

from typing import Any

from abs_explorer._codes.code import Code
from abs_explorer._codes.design import Design
from abs_explorer._runtime import checks
from abs_explorer._theory.channels import BEC


def _check_length(what: str, n: int, largest: int | None) -> None:
    if largest is not None and n > largest:
        raise ValueError(f"this view shows a {what} with n up to {largest}, not {n}")


def check_design(design: Any, largest: int | None = None, layers: bool = True) -> Design:
    """Return ``design``, which must be short enough and, if asked, know its layers."""
    if not isinstance(design, Design):
        raise TypeError(f"design must be a Design, as from construct, not {checks.show(design)}")
    _check_length("design", design.n, largest)
    if layers and not design.layers:
        raise ValueError(
            "design has no record of its layers; get one with "
            "evaluate(design.n, channel, swaps=design.swaps, additions=design.additions)"
        )
    return design


def erasure_channel(design: Design) -> BEC:
    """The channel of a design, which must be a BEC."""
    if not isinstance(design.channel, BEC):
        raise ValueError(f"this view needs a design for a BEC, not for {design.channel}")
    return design.channel


def check_code(code: Any, largest: int) -> Code:
    """Return ``code``, which must be short enough."""
    if not isinstance(code, Code):
        raise TypeError(f"code must be a Code, as from design.code(k), not {checks.show(code)}")
    _check_length("code", max(code.n, code.mother_length), largest)
    return code
