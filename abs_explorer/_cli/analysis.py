"""The commands ``spectrum``, ``estimate`` and ``optimize``."""

import argparse
import sys
from contextlib import closing
from pathlib import Path
from typing import Any

from abs_explorer._analysis.optimize import optimize
from abs_explorer._codes.code import Code, blueprint_of
from abs_explorer._codes.design import summarise
from abs_explorer._decoding.weights.spectrum import exact_levels, union_terms
from abs_explorer._files.exports import bit_rows_text
from abs_explorer._formats.text import check_replaceable, check_writable, write_atomically
from abs_explorer._paper.best import best_code
from abs_explorer._simulation.rare.estimate import estimate
from abs_explorer._theory.channels import AWGN
from abs_explorer._theory.structure import FAMILIES

from . import files, options, tables
from .progress import Bar


def _on_a_code(subparsers: Any, name: str, summary: str, examples: str) -> argparse.ArgumentParser:
    parser = options.command(subparsers, name, summary, examples)
    files.add_source(parser)
    return parser


def _add_ebn0(parser: Any, help: str) -> None:
    how: dict[str, Any] = {"type": options.number_range, "nargs": "+", "action": "extend"}
    parser.add_argument("--ebn0", metavar="DB", help=help, **how)


def _add_search(parser: argparse.ArgumentParser, seconds: float | None, output: str) -> None:
    parser.add_argument("-L", "--list-size", type=int, default=32, metavar="L", help="default: 32")
    _add_seconds(parser, seconds)
    parser.add_argument("--seed", type=int, default=0, help="default: 0")
    options.add_workers(parser)
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help=output)


def _add_seconds(parser: argparse.ArgumentParser, seconds: float | None) -> None:
    help = f"default: {seconds or 'no limit'}"
    parser.add_argument(
        "--max-seconds", type=options.number, default=seconds, metavar="S", help=help
    )


def add_commands(subparsers: Any) -> None:
    """Add the three."""
    parser = _on_a_code(
        subparsers,
        "spectrum",
        "count a code's light words exactly, and give their union bound",
        "abs.json -k 512\nabs.json -k 512 --crc 8 --max-weight 20 --ebn0 2:0.5:4 --words light.txt",
    )
    parser.add_argument(
        "--max-weight", type=options.whole_number, metavar="W", help="default: the least weight"
    )
    _add_ebn0(parser, "print the union bound at these values of Eb/N0")
    parser.add_argument("--words", type=Path, metavar="FILE", help="write the words, one a line")
    _add_seconds(parser, 60)
    parser.add_argument("--workers", type=int, metavar="N", help="threads (default: every core)")
    parser.set_defaults(run=_spectrum)

    parser = _on_a_code(
        subparsers,
        "estimate",
        "estimate error rates too small to count; with -o, running again resumes",
        "abs.json -k 512 --crc 16 --down-to 1e-7 -o estimates.csv\ncode.json --ebn0 2.5 3",
    )
    where = parser.add_mutually_exclusive_group(required=True)
    _add_ebn0(where, "AWGN channel: Eb/N0 in dB")
    where.add_argument("--down-to", type=options.number, metavar="FER", help="a curve to this rate")
    parser.add_argument(
        "--precision",
        type=options.number,
        default=1.5,
        metavar="FACTOR",
        help="the 95%% interval must lie within this factor (default: 1.5)",
    )
    parser.add_argument(
        "--max-runs", type=options.whole_number, default=200, metavar="N", help="default: 200"
    )
    _add_search(parser, None, "CSV file of estimates to resume from and add to")
    parser.add_argument("--label", help="the curve's name in results and figures")
    parser.set_defaults(run=_estimate)

    parser = options.command(
        subparsers,
        "optimize",
        "search for the best code of a size, for a list and a target error rate",
        "200 100 --max-seconds 60 -o best.json\n1024 512 --stored -o best.json",
    )
    parser.add_argument("n", type=options.whole_number, help="the bits sent; any length")
    parser.add_argument("k", type=options.whole_number, help="message bits")
    parser.add_argument(
        "--target-fer", type=options.number, default=1e-4, metavar="FER", help="default: 1e-4"
    )
    parser.add_argument("--family", type=options.family, choices=FAMILIES, help="default: any")
    parser.add_argument(
        "--stored", action="store_true", help="take the stored best code instead of searching"
    )
    _add_search(parser, 120, "where to save the code")
    parser.set_defaults(run=_optimize)


def _ebn0_values(arguments: argparse.Namespace) -> list[float]:
    return [value for values in arguments.ebn0 or () for value in values]


def _check_output(path: Path | None) -> None:
    if path:
        check_writable(path)
        check_replaceable(path)


def _spectrum(arguments: argparse.Namespace) -> int:
    code, counts = files.open_code(arguments, arguments.file), {}
    points = [AWGN(value, code.rate).ebn0_db for value in _ebn0_values(arguments)]
    _check_output(arguments.words)
    with closing(Bar("Starting")) as bar:
        budget: dict[str, Any] = {
            "max_seconds": arguments.max_seconds,
            "workers": arguments.workers,
            "progress": lambda weight, fraction: bar.show(fraction, f"Weight {weight}"),
        }
        bar.print(f"{summarise(code).title}\n{'weight':>8} {'codewords':>15}")
        for level in exact_levels(blueprint_of(code), arguments.max_weight, **budget):
            counts[level.weight] = level.total
            bar.print(f"{level.weight:>8} {level.total:>15,}")
        if not counts:
            bar.print(f"There is no codeword of weight 1 to {arguments.max_weight}.")
        if arguments.words:
            words = code.light_words(arguments.max_weight, **budget)
            write_atomically(arguments.words, bit_rows_text(words))
    if points:
        print(f"{'Eb/N0':>8} {'union bound':>15}  (over these weights alone)")
        for value, terms in zip(points, union_terms(counts, code.rate, points), strict=True):
            print(f"{value:>8g} {terms.sum():>15.3e}")
    return 0


def _estimate(arguments: argparse.Namespace) -> int:
    code = files.open_code(arguments, arguments.file)
    names = "down_to", "list_size", "precision", "max_runs", "max_seconds", "seed", "label"
    try:
        with options.executor(arguments) as where, closing(Bar("Starting")) as bar:
            points = estimate(
                code,
                _ebn0_values(arguments) or None,
                results=arguments.output,
                progress=lambda points, fraction: bar.show(fraction, tables.latest(points)),
                **{name: getattr(arguments, name) for name in names},
                **where,
            )
    except KeyboardInterrupt:
        if arguments.output:
            print(f"Interrupted. The same command resumes {arguments.output}.", file=sys.stderr)
        raise
    if not points:
        raise ValueError(f"no run finished in --max-seconds {arguments.max_seconds:g}; allow more")
    print("\n".join([tables.heading(points[0]), *map(tables.row, points)]))
    return 0


def _optimize(arguments: argparse.Namespace) -> int:
    _check_output(arguments.output)
    if arguments.stored:
        if (arguments.list_size, arguments.target_fer) != (32, 1e-4):
            raise ValueError("the stored codes are for -L 32 and --target-fer 1e-4")
        code: Code = best_code(arguments.n, arguments.k, arguments.family)
        print(summarise(code))
    else:
        names = "list_size", "target_fer", "max_seconds", "seed", "family"
        with options.executor(arguments) as where, closing(Bar("Starting")) as bar:
            given = {name: getattr(arguments, name) for name in names}
            code = found = optimize(arguments.n, arguments.k, progress=bar.show, **given, **where)
        print(f"{summarise(code)}\n  Expected: {found.expected}")
    if arguments.output:
        code.save(arguments.output)
    else:
        print("The code was not saved; name a file with -o.", file=sys.stderr)
    return 0
