"""Opening the files that a command names, and choosing the format of those it writes."""

import argparse
import sys
from pathlib import Path
from typing import Any

from abs_explorer._codes.code import Code
from abs_explorer._codes.design import Design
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
        help="a sequence's direction, what a set or a mask's 1 marks, or a table of error rates",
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


def _read(arguments: argparse.Namespace, path: str, n: int | None = None) -> Loaded:
    given: dict[str, Any] = {
        name: getattr(arguments, name, None) for name in ("read_as", "base", "n", "column")
    }
    loaded = read_file(path, Hints(**given | {"n": given["n"] or n}))
    if loaded.note:
        print(f"{path}: {loaded.note}", file=sys.stderr)
    return loaded


def open_value(arguments: argparse.Namespace, path: str) -> Any:
    """What a file holds; a code, if the arguments ask for one."""
    layers = read_file(arguments.design).value if getattr(arguments, "design", None) else None
    if not isinstance(layers, Design | None):
        raise ValueError(f"--design needs a design, and {arguments.design} holds none")
    loaded, choices = (
        _read(arguments, path, layers.n if layers else None),
        options.code_choices(arguments),
    )
    if loaded.only_positions:
        design = layers or polar_design(loaded.value.n)
        return design.code(**choices, information_set=loaded.value.information_set)
    if layers:
        checks.warn(f"--design is for a set or a mask, and {path} is neither")
    return options.code(arguments, loaded.value) if choices else loaded.value


def open_code(arguments: argparse.Namespace, path: str) -> Code:
    """The code in a file, or the one that the arguments take from its design or its set."""
    value = open_value(arguments, path)
    return value if isinstance(value, Code) else options.code(arguments, value)


def open_results(arguments: argparse.Namespace, paths: list[str]) -> list[Any]:
    """The points of some files, merged."""
    return merge_results((path, _read(arguments, path).value) for path in paths)
