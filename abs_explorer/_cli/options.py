"""Arguments that several commands share, and the values they stand for."""

import argparse
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from abs_explorer._codes.code import Code
from abs_explorer._codes.design import Design
from abs_explorer._runtime import typed
from abs_explorer._theory.channels import AWGN, BEC, BSC, Channel
from abs_explorer._theory.structure import parse_family


def command(subparsers: Any, name: str, summary: str, examples: str) -> argparse.ArgumentParser:
    """A command whose help ends with examples."""
    return subparsers.add_parser(
        name,
        help=summary,
        description=summary[0].upper() + summary[1:] + ".",
        epilog="examples:\n"
        + "".join(f"  abs-explorer {name} {line}\n" for line in examples.split("\n")),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )


def _argument(read: Callable[[str], Any]) -> Callable[[str], Any]:
    """``read`` as an argparse type that keeps its own complaint."""

    def convert(text: str) -> Any:
        try:
            return read(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


number = _argument(typed.number)
"""0.5, 0,5, 1/2, 50% or 1e-3."""
whole_number = _argument(typed.whole_number)
"""1024, 1e6, 1,000,000 or 2^10."""
number_range = _argument(lambda text: typed.numbers(text, largest=100))
"""A list of numbers from 2dB, 1,2,3, 1:3 or FIRST:STEP:LAST."""
one_noise = _argument(lambda text: [[typed.decibels(text)]])
"""One noise level, in the shape that ``channels`` takes."""
family = _argument(parse_family)
"""polar, abs or abs+, in any case."""
_probabilities = _argument(lambda text: typed.numbers(text, largest=1))


def add_channel(parser: argparse.ArgumentParser, **how: Any) -> None:
    """One of --ebn0, --bec and --bsc; ``how`` says how their values are read."""
    group = parser.add_mutually_exclusive_group(required=True)
    group.add_argument("--ebn0", metavar="DB", help="AWGN channel: Eb/N0 in dB", **how)
    how = how | {"type": _probabilities} if how.get("type") is number_range else how
    group.add_argument("--bec", metavar="EPSILON", help="erasure channel: its probability", **how)
    group.add_argument("--bsc", metavar="P", help="bit-flipping channel: its probability", **how)


def channels(arguments: argparse.Namespace, rate: float) -> list[Channel]:
    """The channels named by arguments that hold lists of lists of numbers."""
    makers = {"ebn0": lambda value: AWGN(value, rate), "bec": BEC, "bsc": BSC}
    name = next(name for name in makers if getattr(arguments, name))
    return [makers[name](value) for values in getattr(arguments, name) for value in values]


def add_code(parser: argparse.ArgumentParser) -> None:
    """What turns a design into a code."""
    group = parser.add_argument_group("the code, if the file holds a design")
    group.add_argument("-k", type=whole_number, help="message bits, not counting the CRC")
    group.add_argument("--crc", help="a width such as 16, a name or a polynomial (default: none)")
    group.add_argument("--min-row-weight", type=int, metavar="W", help="bar lighter rows of G")
    group.add_argument(
        "--target-list-size", type=int, metavar="L", help="favour heavy rows, to suit this list"
    )


def code_choices(arguments: argparse.Namespace) -> dict[str, Any]:
    """Those arguments of ``Design.code`` that were given."""
    names = "k", "crc", "min_row_weight", "target_list_size"
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def code(arguments: argparse.Namespace, loaded: Any) -> Code:
    """The code in a loaded file, or the one that the arguments take from its design."""
    choices = code_choices(arguments)
    if isinstance(loaded, Code):
        if choices:
            raise ValueError(
                "the file holds a finished code; "
                "leave out -k, --crc, --min-row-weight and --target-list-size"
            )
        return loaded
    if not isinstance(loaded, Design):
        raise ValueError("the file holds results, but a design or a code is needed")
    if arguments.k is None:
        raise ValueError("give -k, the number of message bits, to take a code from the design")
    return loaded.code(**choices | {"crc": arguments.crc or 0})


def add_workers(parser: argparse.ArgumentParser) -> None:
    """Threads here, or a Dask cluster."""
    group = parser.add_mutually_exclusive_group()
    group.add_argument("--workers", type=int, metavar="N", help="threads (default: every core)")
    group.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")


@contextmanager
def executor(arguments: argparse.Namespace) -> Iterator[dict[str, Any]]:
    """The arguments for ``simulate`` that say where it runs."""
    if arguments.scheduler is None:
        yield {"workers": arguments.workers}
        return
    try:
        from distributed import Client
    except ImportError:
        raise OSError(
            "--scheduler needs Dask: install abs-explorer with its [dask] extra"
        ) from None
    with Client(arguments.scheduler, timeout=10) as client:
        if not client.nthreads():
            print(f"Waiting for workers to join {arguments.scheduler}", flush=True)
        yield {"client": client}
