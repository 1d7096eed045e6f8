"""Opening the files that a command names, and choosing the format of those it writes."""

import argparse
import sys
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from abs_explorer._codes.code import Code
from abs_explorer._codes.design import Design
from abs_explorer._codes.nr import nr_design
from abs_explorer._files.loading import Loaded, merge_results, read_file
from abs_explorer._files.values import polar_design
from abs_explorer._formats.plain.hints import MEANINGS, Hints
from abs_explorer._formats.writing import ENDINGS, WRITERS
from abs_explorer._runtime import checks

from . import options


class _Unasked(str):
    """A default, which can be told from the same word typed."""


def add_format(parser: argparse.ArgumentParser) -> None:
    """``--format``, for a command that saves a design."""
    parser.add_argument(
        "--format",
        choices=WRITERS,
        default=_Unasked("json"),
        help="of a saved design (default: aff3ct for a name that ends in .pc, else json)",
    )


def format_of(arguments: argparse.Namespace) -> str:
    """The format that was asked for, or else the one that the output's ending names."""
    named = ENDINGS.get(Path(arguments.output or "").suffix.lower())
    unasked = isinstance(arguments.format, _Unasked)
    return named if unasked and named in WRITERS else str(arguments.format)


def add_reading(parser: argparse.ArgumentParser, codes: bool = True) -> None:
    """The options of ``load``. Without ``codes``, only those for tables of error rates."""
    group = parser.add_argument_group("if the file is only numbers, and does not tell")
    group.add_argument(
        "--read-as",
        choices=MEANINGS if codes else MEANINGS[-1:],
        help="a sequence's direction, what a set or a mask's 1 marks, what a matrix is, "
        "or a table of error rates",
    )
    group.add_argument("--column", metavar="NAME", help="a heading, array, or number from 1")
    if codes:
        group.add_argument("--base", type=int, choices=(0, 1), help="the first position's number")
        group.add_argument(
            "-n", type=options.whole_number, help="a set's length; or cut a sequence to this length"
        )
        group.add_argument(
            "--design", metavar="FILE", help="the layers for a set or mask (default: polar)"
        )


def add_source(parser: argparse.ArgumentParser) -> None:
    """All that ``open_code`` needs."""
    parser.add_argument(
        "file", nargs="?", metavar="FILE", help="a design, code, sequence, set, mask or matrix"
    )
    options.add_code(parser)
    add_reading(parser)


def _hints(arguments: argparse.Namespace) -> Hints:
    given: list[Any] = [getattr(arguments, field.name, None) for field in fields(Hints)]
    return Hints(*given)


def _read(path: str, hints: Hints) -> Loaded:
    loaded = read_file(path, hints)
    if loaded.note:
        print(f"{path}: {loaded.note}", file=sys.stderr)
    return loaded


def _from_file(arguments: argparse.Namespace, path: str, choices: dict[str, Any]) -> Any:
    layers = read_file(arguments.design).value if arguments.design else None
    if not isinstance(layers, Design | None):
        raise ValueError(f"--design needs a design, and {arguments.design} holds none")
    hints = _hints(arguments)
    loaded = _read(path, replace(hints, n=hints.n or layers.n) if layers else hints)
    if loaded.only_positions:
        design = layers or polar_design(loaded.value.n)
        return design.code(**choices, information_set=loaded.value.information_set)
    if layers:
        checks.warn(f"--design is for a set or a mask, and {path} is neither")
    return options.code(loaded.value, choices) if choices else loaded.value


def open_value(arguments: argparse.Namespace, path: str | None) -> Any:
    """What a file holds, or a 5G flag names; a code, if the arguments ask for one."""
    if sum(source is not None for source in (path, arguments.nr_code, arguments.nr_design)) != 1:
        raise ValueError("give one of FILE, --nr-code and --nr-design")
    choices = options.code_choices(arguments)
    if path is not None:
        return _from_file(arguments, path, choices)
    if arguments.design or _hints(arguments):
        raise ValueError("--read-as, --column, --base, -n and --design are for a FILE")
    if arguments.nr_code is not None:
        return options.standard_code(arguments.nr_code, choices)
    design = nr_design(arguments.nr_design)
    return options.code(design, choices) if choices else design


def open_code(arguments: argparse.Namespace, path: str | None) -> Code:
    """The code in a file, or the one that the arguments take from a design or a set."""
    return options.code(open_value(arguments, path), {})


def open_results(arguments: argparse.Namespace, paths: list[str]) -> list[Any]:
    """The points of some files, merged."""
    return merge_results((path, _read(path, _hints(arguments)).value) for path in paths)
