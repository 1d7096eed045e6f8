"""Parse the command line, run one command, and turn its errors into exit codes."""

import argparse
import io
import re
import sys
import warnings
from collections.abc import Sequence

from abs_explorer._runtime.errors import is_fault, log_fault
from abs_explorer._runtime.version import __version__

from . import analysis, designs, labs, reproduction, serving, simulation
from .abbreviations import Parser

# Each has ``add_commands(subparsers)``, and sets ``run`` to a function of the parsed arguments.
_COMMAND_MODULES = (serving, labs, designs, simulation, analysis, reproduction)


def _parser() -> argparse.ArgumentParser:
    parser = Parser(
        prog="abs-explorer",
        description="Learn, construct and simulate polar and ABS polar codes. "
        "Without a command, runs 'serve'.",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in _COMMAND_MODULES:
        module.add_commands(subparsers)
    return parser


def _as_value(word: str) -> str:
    """argparse takes -1:1:1 and -2dB for flags, unless they start with a space."""
    plain = re.fullmatch(r"-\d*\.?\d+", word)
    return f" {word}" if not plain and re.fullmatch(r"(?i)-\.?\d[-\d.,:;/edb]*", word) else word


def _show_warning(message: Warning | str, *_: object) -> None:
    print(f"abs-explorer: warning: {message}", file=sys.stderr)


def _explain(error: Exception) -> tuple[str, int]:
    """What to print, and the exit code."""
    if isinstance(error, MemoryError):
        return "out of memory; try a smaller n or list size", 1
    if is_fault(error):
        return f"{log_fault(error)} Please report it, with the traceback above.", 70
    return str(error), 1 if isinstance(error, OSError) else 2


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return one of the exit codes that docs/commands.md lists."""
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # labels may not fit a Windows code page
    try:
        arguments = _parser().parse_args(list(map(_as_value, words)))
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning  # type: ignore[assignment]
            return arguments.run(arguments)
    except Exception as error:
        text, status = _explain(error)
        print(f"abs-explorer: {text}", file=sys.stderr)
        return status
    except KeyboardInterrupt:
        return 130
