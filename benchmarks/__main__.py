"""Measure the figures of docs/performance.md: ``python -m benchmarks [PART ...]``."""

import argparse
import importlib
import platform
from pathlib import Path

import numba

from abs_explorer._runtime.cores import usable_cores
from abs_explorer._runtime.vectors import FORM

from .inputs import Inputs

PARTS = {
    "construction": "times, memory and losses",
    "code_quality": "our codes against the authors' (needs --authors-files)",
    "decoding": "against the peers, in this processor's form and with AVX2 only",
    "decoding_table": "the paper's table of times, and the cost of each list size",
    "int16": "the loss of the int16 decoder, in dB",
    "dynamic": "dynamic frozen bits: their cost in time, and adaptive against full",
    "accuracy": "the fast decoder against the readable one, adaptive against full",
    "simulation": "frames per second, and the cost of a point at 1e-7",
    "growth": "time and memory at ten times the length, the list and the frames",
    "analysis": "exact distances, and an estimated curve to 1e-7",
    "rare": "estimates against counts and exact floors",
    "startup": "compiling and importing",
    "pages": "first figures and controls, in Chromium",
    "site": "the static site in Chromium, and its decoder against the authors' (needs Node.js)",
    "classroom": "thirty open pages",
    "grading": "marking the labs of thirty students",
}
_WITHOUT_INPUTS = ("grading", "pages", "classroom")


def main() -> None:
    """Run the chosen parts, and print their results as Markdown."""
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        description="parts:\n" + "".join(f"  {name:16}{text}\n" for name, text in PARTS.items()),
        epilog="A peer is a shell command that decodes (1024,512) with L = 32 and CRC-16 on one\n"
        "core, at the Eb/N0 put in place of {ebn0}, and prints the milliseconds per frame last.",
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help="default: all")
    parser.add_argument("--authors-files", type=Path, metavar="DIR", help="their constructions")
    parser.add_argument("--abs-peer", metavar="COMMAND", help="the authors' program, ABS")
    parser.add_argument("--abs-plus-peer", metavar="COMMAND", help="the authors' program, ABS+")
    parser.add_argument("--polar-peer", metavar="COMMAND", help="AFF3CT")
    parser.add_argument("--adaptive-peer", metavar="COMMAND", help="AFF3CT's adaptive decoder")
    given = parser.parse_args()
    if unknown := set(given.parts) - set(PARTS):
        parser.error(f"no part is called {unknown.pop()}; choose from {', '.join(PARTS)}")
    peers = {"abs": given.abs_peer, "abs+": given.abs_plus_peer, "polar": given.polar_peer}
    peers["adaptive"] = given.adaptive_peer
    inputs = Inputs(given.authors_files, {name: line for name, line in peers.items() if line})
    print(f"{platform.machine()}, {usable_cores()} cores, {FORM}, numba {numba.__version__}")
    for name in given.parts or PARTS:
        print(f"\n## {name}\n", flush=True)
        part = importlib.import_module(f".{name}", __package__)
        part.main(*([] if name in _WITHOUT_INPUTS else [inputs]))


if __name__ == "__main__":
    main()
