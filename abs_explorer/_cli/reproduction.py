"""The command ``reproduce``."""

import argparse
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

from abs_explorer._files.figure import FORMATS
from abs_explorer._formats.text import write_atomically
from abs_explorer._paper.best import BEST_SIZES, NR_SIZES
from abs_explorer._paper.claims import SIZES
from abs_explorer._paper.contest import Contest
from abs_explorer._paper.depth import Descent
from abs_explorer._paper.report import draw_figures, report
from abs_explorer._paper.rivals import authors_design
from abs_explorer._paper.study import FinishedStudy, Study
from abs_explorer._paper.sweep import CURVES_PER_SIZE, PRESETS, Sweep
from abs_explorer._runtime import checks
from abs_explorer._simulation.point import Point
from abs_explorer._simulation.rare.point import Estimate

from . import options, tables
from .progress import Bar

_SIZES = {f"{n},{k}": (n, k) for n, k in SIZES}


def add_commands(subparsers: Any) -> None:
    """Add ``reproduce``."""
    parser = options.command(
        subparsers,
        "reproduce",
        "redo the paper's scaling table and error-rate comparisons; running again resumes",
        "-o paper\n--preset full -o paper --size 256,128 --authors ABS-Polar/consfile --best",
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FOLDER", help="default: reproduction-PRESET"
    )
    parser.add_argument(
        "--preset",
        choices=PRESETS,
        default="quick",
        help="quick (default): FER 1e-2, in minutes; full: counts to 1e-4 (1e-3 without a CRC) "
        "and estimates to 1e-7, in hours",
    )
    parser.add_argument(
        "--size",
        choices=_SIZES,
        action="append",
        metavar="N,K",
        help=f"only these, out of {' '.join(_SIZES)}",
    )
    parser.add_argument("--fer", type=float, help="follow curves with a CRC down to this rate")
    parser.add_argument("--plain-fer", type=float, metavar="FER", help="the same without a CRC")
    parser.add_argument(
        "--deep-fer", type=float, metavar="FER", help="estimate curves down to this rate"
    )
    parser.add_argument(
        "--authors", type=Path, metavar="FOLDER", help="the authors' constructions, to set beside"
    )
    parser.add_argument("--best", action="store_true", help="search for the best codes too")
    parser.add_argument("--errors", type=int, metavar="N", help="errors at each point")
    parser.add_argument("--figures", choices=FORMATS, default="png", help="default: png")
    options.add_workers(parser)
    parser.set_defaults(run=_reproduce)


def _reproduce(arguments: argparse.Namespace) -> int:
    given = {name: getattr(arguments, name) for name in ("fer", "plain_fer", "deep_fer", "errors")}
    plan = replace(
        PRESETS[arguments.preset], **{name: x for name, x in given.items() if x is not None}
    )
    checks.real("--fer", plan.fer, 1e-12, 0.05)
    checks.real("--plain-fer", plan.plain_fer, 1e-12, 0.05)
    checks.integer("--errors", plan.errors, 10, 10**6)
    if plan.deep_fer is not None:
        checks.real("--deep-fer", plan.deep_fer, 1e-12, 0.01)
    study = Study(arguments.output or Path(f"reproduction-{arguments.preset}"))
    sizes = [_SIZES[size] for size in arguments.size or _SIZES]
    for n, k in sizes if arguments.authors else ():
        authors_design(arguments.authors, n, k)  # a wrong folder should not show only hours later
    done, total = 0, CURVES_PER_SIZE * sum(n for n, _ in sizes)

    with options.executor(arguments) as where, closing(Bar("Constructing")) as bar:

        def show(point: Point) -> None:
            bar.show(done / total, f"{point.label} at {point.ebn0_db} dB")

        for curve in Sweep(study, plan, progress=show, **where).run(sizes):
            done += curve.code.n
            bar.print(f"Measured {curve.label}")

        def show_estimate(points: list[Estimate], fraction: float) -> None:
            bar.show(fraction, tables.latest(points))

        descent = Descent(study, plan, arguments.authors, progress=show_estimate, **where)
        for rival, n, k in descent.run(sizes):
            bar.print(f"Estimated {rival.name} ({n},{k}) L={rival.list_size}")
        if arguments.best:
            wanted = sizes if arguments.size else [*BEST_SIZES, *NR_SIZES]
            for label in Contest(study, bar.show, **where).run(wanted):
                bar.print(f"Measured {label}")
    study = FinishedStudy(study.folder)
    text = report(study, plan.fer, plan.plain_fer, plan.deep_fer)
    write_atomically(study.folder / "report.md", text.encode())
    draw_figures(study, arguments.figures)
    print(f"\n{text}\nThe report, figures, designs and results are in {study.folder}")
    return 0
