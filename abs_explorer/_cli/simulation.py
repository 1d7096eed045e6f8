"""The commands ``simulate`` and ``plot``."""

import argparse
import sys
import time
from contextlib import closing
from pathlib import Path
from typing import Any

from abs_explorer._codes.code import Code
from abs_explorer._decoding.choice import VECTOR_DECODERS
from abs_explorer._files.figure import plot
from abs_explorer._simulation.gain import gain
from abs_explorer._simulation.point import Point, curves, is_other_modem, setting_of
from abs_explorer._simulation.replay import replay
from abs_explorer._simulation.simulate import simulate

from . import files, options, tables
from .progress import Bar

_DECODING = "list_size", "adaptive", "decoder"


def add_commands(subparsers: Any) -> None:
    """Add ``simulate`` and ``plot``."""
    parser = options.command(
        subparsers,
        "simulate",
        "measure error rates; with -o, running again resumes",
        "abs.json -k 512 --crc 16 --ebn0 1:0.25:2 --adaptive -o results.csv\n"
        "abs.json -k 512 --bec 0.35 0.4 -L 1 --max-seconds 10\n"
        "abs.json -k 400 --crc 11 --length 864 --systematic --rayleigh 4 5\n"
        "--nr-code 200 -k 100 --ebn0 2 3\n"
        "abs.json -k 512 --crc 16 --ebn0 1 --replay 42",
    )
    files.add_source(parser)
    options.add_channel(parser, type=options.number_range, nargs="+", action="extend")
    parser.add_argument("-L", "--list-size", type=int, default=32, metavar="L", help="default: 32")
    parser.add_argument(
        "--adaptive",
        action="store_true",
        help="try short lists first: much faster, adds at most about 4e-6 to the FER",
    )
    parser.add_argument(
        "--decoder",
        choices=VECTOR_DECODERS,
        default="fast",
        help="int16 is faster still, and loses about 0.01 dB (default: fast)",
    )
    group = parser.add_argument_group("a point ends on the first of")
    group.add_argument(
        "--max-errors", type=options.whole_number, default=100, metavar="N", help="default: 100"
    )
    group.add_argument(
        "--max-frames", type=options.whole_number, default=10**6, metavar="N", help="default: 1e6"
    )
    group.add_argument("--max-seconds", type=options.number, metavar="S", help="default: no limit")
    parser.add_argument("--seed", type=int, default=0, help="default: 0")
    options.add_workers(parser)
    parser.add_argument(
        "-o", "--output", type=Path, metavar="CSV", help="results file to resume from and append to"
    )
    parser.add_argument("--label", help="the curve's name in results and figures")
    parser.add_argument(
        "--replay",
        type=int,
        metavar="FRAME",
        help="only show this frame; failed ones are listed in the CSV",
    )
    parser.set_defaults(run=_simulate)

    parser = options.command(
        subparsers,
        "plot",
        "draw error-rate curves from results, AFF3CT curves and tables of Eb/N0 and FER",
        "results.csv -o curves.pdf\npolar.csv abs.csv -o curves.png --gain-at 1e-3",
    )
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="merged without counting a frame twice"
    )
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="FIGURE",
        help="a .png, .svg or .pdf file",
    )
    parser.add_argument(
        "--only", default="", metavar="TEXT", help="keep the curves whose label holds TEXT"
    )
    parser.add_argument("--title", default="", help="text above the figure")
    parser.add_argument(
        "--gain-at",
        type=options.number,
        metavar="FER",
        help="print each curve's gain over the first",
    )
    files.add_reading(parser, codes=False)
    parser.set_defaults(run=_plot)


class _Display:
    """A bar for the running point, and a row for each finished one."""

    def __init__(self, arguments: argparse.Namespace, bar: Bar) -> None:
        self._arguments, self._bar = arguments, bar
        self._started: float | None = None
        self._headed = False

    def __call__(self, point: Point) -> None:
        limits, now = self._arguments, time.monotonic()
        fraction = max(point.frame_errors / limits.max_errors, point.frames / limits.max_frames)
        if self._started is None:
            self._started = now
            self._bar.restart(fraction)
        if limits.max_seconds:
            fraction = max(fraction, (now - self._started) / limits.max_seconds)
        self._bar.show(
            fraction, f"{setting_of(point).noise:g}: {point.frame_errors}/{point.frames}"
        )
        if point.stopped_by:
            if not self._headed:
                self._bar.print(tables.heading(point))
            self._bar.print(tables.row(point))
            self._started, self._headed = None, True


def _replay(arguments: argparse.Namespace, code: Code) -> None:
    decoder = {name: getattr(arguments, name) for name in _DECODING}
    for channel in options.channels(arguments, code.rate):
        frame = replay(code, channel, seed=arguments.seed, frame=arguments.replay, **decoder)
        wrong = int((frame.message != frame.result.messages).sum())
        verdict = f"{wrong} wrong bits, crc_ok={frame.result.crc_ok}"
        print(f"Frame {arguments.replay} on {channel}: {verdict}")
        print("sent:    " + "".join(map(str, frame.message)))
        print("decoded: " + "".join(map(str, frame.result.messages)))
        print("LLRs:    " + " ".join(f"{value:.9g}" for value in frame.llrs))


def _simulate(arguments: argparse.Namespace) -> int:
    code = files.open_code(arguments, arguments.file)
    if arguments.replay is not None:
        _replay(arguments, code)
        return 0
    names = *_DECODING, "max_errors", "max_frames", "max_seconds", "seed", "label"
    try:
        with options.executor(arguments) as where, closing(Bar("Starting")) as bar:
            points = simulate(
                code,
                channels=options.channels(arguments, code.rate),
                results=arguments.output,
                progress=_Display(arguments, bar),
                **{name: getattr(arguments, name) for name in names},
                **where,
            )
    except KeyboardInterrupt:
        if arguments.output:
            print(f"Interrupted. The same command resumes {arguments.output}.", file=sys.stderr)
        raise
    if all(point.frames for point in points):
        return 0
    advice = "raise --max-seconds, or lower -L"
    print(f"abs-explorer: no frame finished, so a point has no result; {advice}", file=sys.stderr)
    return 1


def _plot(arguments: argparse.Namespace) -> int:
    found = files.open_results(arguments, arguments.files)
    points = [point for point in found if arguments.only in point.label]
    if not points:
        raise ValueError(
            f"there is no curve{arguments.only and f' with {arguments.only!r} in its label'}"
        )
    plot(points, arguments.output, title=arguments.title)
    if arguments.gain_at is not None:
        first, *others = curves(points)
        for curve in others:
            if is_other_modem(first[0]) or is_other_modem(curve[0]):
                saved = "no gain, since not both are BPSK on a channel of ours"
            else:
                saved = str(gain(first, curve, arguments.gain_at))
            print(f"{curve[0].label} over {first[0].label}: {saved}")
    return 0
