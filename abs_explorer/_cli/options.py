"""Arguments that several commands share, and the values they stand for."""

import argparse
import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from abs_explorer._codes.code import Code, code_record
from abs_explorer._codes.design import Design
from abs_explorer._codes.nr import nr_code
from abs_explorer._files.values import make_code
from abs_explorer._formats.text import as_path, at, decode, read_bytes
from abs_explorer._runtime import typed
from abs_explorer._runtime.errors import is_fault
from abs_explorer._theory.channels import AWGN, BEC, BSC, Channel, Rayleigh
from abs_explorer._theory.matching import METHODS, parse_method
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
        except (ValueError, TypeError) as error:
            if is_fault(error):  # argparse would take either type for the user's mistake
                raise RuntimeError(f"reading {text!r} failed") from error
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


_CHANNELS = {
    "ebn0": ("DB", "AWGN channel: Eb/N0 in dB", AWGN),
    "rayleigh": ("DB", "Rayleigh fading, known at the receiver: mean Eb/N0 in dB", Rayleigh),
    "bec": ("EPSILON", "erasure channel: its probability", lambda value, _: BEC(value)),
    "bsc": ("P", "bit-flipping channel: its probability", lambda value, _: BSC(value)),
}


def add_channel(parser: argparse.ArgumentParser, **how: Any) -> None:
    """One flag for each channel, of which one is needed; ``how`` says how their values are read."""
    group = parser.add_mutually_exclusive_group(required=True)
    for name, (unit, help, _) in _CHANNELS.items():
        probabilities = unit != "DB" and how["type"] is number_range
        own = how | {"type": _probabilities} if probabilities else how
        group.add_argument(f"--{name}", metavar=unit, help=help, **own)


def channels(arguments: argparse.Namespace, rate: float) -> list[Channel]:
    """The channels named by arguments that hold lists of lists of numbers."""
    name = next(name for name in _CHANNELS if getattr(arguments, name))
    make: Any = _CHANNELS[name][2]
    return [make(value, rate) for values in getattr(arguments, name) for value in values]


def _rules(word: str) -> str:
    """Rules for dynamic bits: those typed, or those in the file that is named."""
    if re.search(r"[0-9][]\s\"']*[:=]", word) and not os.path.isfile(word):  # noqa: PTH113
        return word  # it may be too long for a Path
    with at(word):
        return decode(read_bytes(as_path(word)))


_CODE_FLAGS: dict[str, dict[str, Any]] = {
    "-k": {"type": whole_number, "help": "message bits, not counting the CRC"},
    "--crc": {"help": "a width such as 16, a name or a polynomial (default: none)"},
    "--min-row-weight": {"type": int, "metavar": "W", "help": "bar lighter rows of G"},
    "--target-list-size": {
        "type": int,
        "metavar": "L",
        "help": "favour heavy rows, to suit this list",
    },
    "--length": {"type": whole_number, "metavar": "N", "help": "send this many bits: any number"},
    "--rate-matching": {
        "type": _argument(parse_method),
        "choices": METHODS,
        "help": "how to reach --length (default: the best)",
    },
    "--dynamic": {
        "metavar": "RULES",
        "help": "dynamic frozen bits, 0-based, as in '12=7+11;14=3+7'; or a file of such rules",
    },
    "--pac": {"metavar": "TAPS", "help": "a PAC code with these taps, such as 1011011"},
    "--systematic": {
        "action": "store_true",
        "default": None,
        "help": "show the message in the codeword",
    },
}
"""Each stands for the argument of ``Design.code`` with the same name."""


def add_code(parser: argparse.ArgumentParser) -> None:
    """What turns a design into a code, and the built-in code and design."""
    group = parser.add_argument_group("the code, from a design")
    for flag, how in _CODE_FLAGS.items():
        group.add_argument(flag, **how)
    built_in = parser.add_argument_group("5G NR, in the place of FILE")
    for flag, help in (
        ("--nr-code", "the uplink code that sends -k payload bits in N bits"),
        ("--nr-design", "the design with the 5G order, for a power of two up to 1024"),
    ):
        built_in.add_argument(flag, type=whole_number, metavar="N", help=help)


def code_choices(arguments: argparse.Namespace) -> dict[str, Any]:
    """Those arguments of ``Design.code`` that were given."""
    names = (flag.lstrip("-").replace("-", "_") for flag in _CODE_FLAGS)
    given = {name: value for name in names if (value := getattr(arguments, name)) is not None}
    return given | {"dynamic": _rules(given["dynamic"])} if "dynamic" in given else given


def _flags(names: Iterable[str]) -> str:
    return ", ".join("-k" if name == "k" else f"--{name.replace('_', '-')}" for name in names)


def standard_code(n: int, choices: dict[str, Any]) -> Code:
    """The code that --nr-code names."""
    if others := [name for name in choices if name != "k"]:
        raise ValueError(
            f"the standard fixes all of --nr-code but -k; leave out {_flags(others)}, "
            "or use --nr-design"
        )
    if not choices:
        raise ValueError("give -k, the number of payload bits, with --nr-code")
    return nr_code(choices["k"], n)


def code(loaded: Any, choices: dict[str, Any]) -> Code:
    """The code in a loaded file, or the one that ``code_choices`` take from its design."""
    if isinstance(loaded, Code):
        if others := [name for name in choices if name != "systematic"]:
            raise ValueError(f"the file holds a finished code; leave out {_flags(others)}")
        if not choices:
            return loaded
        record = code_record(loaded)
        return make_code(record._replace(choices=record.choices | choices))
    if not isinstance(loaded, Design):
        raise ValueError("the file holds results, but a design or a code is needed")
    if "k" not in choices:
        raise ValueError("give -k, the number of message bits, to take a code from the design")
    given: dict[str, Any] = choices | {"crc": choices.get("crc") or 0}
    return loaded.code(**given)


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
