"""Telling a refusal of the user's input from a fault of ours.

A *refusal* is a ``ValueError`` or ``TypeError`` that a ``raise`` statement of this package raised,
so its text was written for the user. The same types from NumPy, ``int()`` or an operator mean that
a check is missing or the code is wrong. An ``OSError`` is the system's. All else is a *fault*.
"""

import dis
import sys
import traceback

from .version import __version__


def is_refusal(error: BaseException) -> bool:
    """Whether this package raised ``error`` on purpose, about its input."""
    origin = error.__traceback__
    if origin is None or not isinstance(error, ValueError | TypeError):
        return False
    while origin.tb_next:
        origin = origin.tb_next
    frame = origin.tb_frame
    # Compiled code has no frame of its own, so its errors also start in one of ours: at a call.
    raised = frame.f_code.co_code[origin.tb_lasti] == dis.opmap["RAISE_VARARGS"]
    return raised and frame.f_globals.get("__name__", "").startswith("abs_explorer.")


def is_fault(error: BaseException) -> bool:
    """Whether ``error`` is due neither to the input nor to the system."""
    return not (is_refusal(error) or isinstance(error, OSError))


def reason(error: Exception) -> str:
    """The text of a caught error, to quote to the user. A fault is raised again instead."""
    if is_fault(error):
        raise error
    return str(error)


def log_fault(error: BaseException) -> str:
    """Write the traceback to the log, and return what to tell the user."""
    # In a kernel, sys.stderr leads to a cell, which a page does not show.
    traceback.print_exception(error, file=sys.__stderr__)
    return (
        f"This is a fault in abs-explorer {__version__}, not in your input "
        f"({type(error).__name__}: {error})."
    )
