"""The commands ``construct`` and ``info``."""

import argparse
from contextlib import closing
from pathlib import Path
from typing import Any

from abs_explorer._codes.code import Code
from abs_explorer._codes.design import record_of, summarise
from abs_explorer._construction.build import construct
from abs_explorer._construction.quantizers import QUANTIZERS
from abs_explorer._files.exports import EXPORTS
from abs_explorer._files.saving import save_results
from abs_explorer._formats.text import check_replaceable, check_writable, write_atomically
from abs_explorer._formats.writing import save
from abs_explorer._simulation.point import curves
from abs_explorer._theory.structure import FAMILIES

from . import files, options, tables
from .progress import Bar


def add_commands(subparsers: Any) -> None:
    """Add ``construct`` and ``info``."""
    parser = options.command(
        subparsers,
        "construct",
        "choose the layers of a code for a channel, and save the design",
        "1024 --ebn0 2 --rate 0.5 -o abs.json\n"
        "4096 --bec 0.4 --family polar --format aff3ct -o order.pc",
    )
    parser.add_argument(
        "n", type=options.whole_number, help="a power of two; a code may send any --length"
    )
    options.add_channel(parser, type=options.one_noise)
    parser.add_argument(
        "--rate", type=options.number, default=0.5, help="k/n, for Eb/N0 (default: 0.5)"
    )
    parser.add_argument(
        "--family", type=options.family, choices=FAMILIES, default="abs", help="default: abs"
    )
    parser.add_argument(
        "--quantizer",
        type=str.lower,
        choices=QUANTIZERS,
        default="standard",
        help="default: standard",
    )
    parser.add_argument(
        "--mu", type=options.whole_number, help="outputs kept by the paper's quantizer"
    )
    parser.add_argument("--workers", type=int, metavar="N", help="threads (default: every core)")
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="FILE", help="where to save it"
    )
    files.add_format(parser)
    parser.set_defaults(run=_construct)

    parser = options.command(
        subparsers,
        "info",
        "describe a design, a code or results, and convert or export them",
        "abs.json -k 512 --crc 16 --information-set set.txt\n"
        "abs.json -k 400 --length 864 --pac 1011011 -o code.json\n"
        "abs.json --format authors -o abs.txt\nmine.csv yours.csv -o merged.csv",
    )
    parser.add_argument(
        "files", nargs="*", metavar="FILE", help="one design or code, or any results"
    )
    options.add_code(parser)
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="FILE",
        help="save what is described; results are merged into FILE",
    )
    files.add_format(parser)
    parser.add_argument(
        "--information-set", type=Path, metavar="FILE", help="write the code's 0-based positions"
    )
    parser.add_argument(
        "--generator-matrix", type=Path, metavar="FILE", help="write the code's k by n matrix"
    )
    parser.add_argument(
        "--parity-check-matrix", type=Path, metavar="FILE", help="write its n - k parity checks"
    )
    files.add_reading(parser)
    parser.set_defaults(run=_info)


def _construct(arguments: argparse.Namespace) -> int:
    (channel,) = options.channels(arguments, arguments.rate)
    format = files.format_of(arguments)
    if format == "aff3ct" and arguments.family != "polar":
        raise ValueError(
            "an AFF3CT order (.pc, --format aff3ct) holds only polar designs; add --family polar"
        )
    check_writable(arguments.output)
    check_replaceable(arguments.output)
    with closing(Bar("Starting")) as bar:
        design = construct(
            arguments.n,
            channel,
            arguments.family,
            quantizer=arguments.quantizer,
            mu=arguments.mu,
            workers=arguments.workers,
            progress=lambda size, fraction: bar.show(fraction, f"Layer of size {size}"),
        )
    design.save(arguments.output, format)
    print(summarise(design))
    return 0


def _info(arguments: argparse.Namespace) -> int:
    wanted = {path: text for name, text in EXPORTS.items() if (path := getattr(arguments, name))}
    if len(arguments.files) > 1:
        value: Any = files.open_results(arguments, arguments.files)
        if wanted or options.code_choices(arguments) or arguments.nr_code or arguments.nr_design:
            raise ValueError("the files hold results, but a design or a code is needed")
    else:
        path = next(iter(arguments.files), None)
        value = (files.open_code if wanted else files.open_value)(arguments, path)
    if isinstance(value, list):
        for curve in curves(value):
            print("\n".join([tables.heading(curve[0]), *map(tables.row, curve)]))
        if not value:
            print("No results are recorded yet.")
        if arguments.output:
            save_results(value, arguments.output)
        return 0
    format = files.format_of(arguments)
    if isinstance(value, Code) and format != "json":
        raise ValueError(f"the format {format} holds a design, not a code; leave out -k")
    for target in filter(None, [*wanted, arguments.output]):
        check_replaceable(target)
    print(summarise(value))
    for target, export in wanted.items():
        write_atomically(target, export(value))
    if arguments.output:
        save(record_of(value), arguments.output, format)
    return 0
