"""The commands ``labs`` and ``grade``."""

import argparse
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from abs_explorer._runtime import checks
from abs_explorer._runtime.cores import worker_count

from .progress import Bar

_WARNING = (
    "Grading runs the students' code on this computer, with your rights to files and the network."
)


def add_commands(subparsers: Any) -> None:
    labs = subparsers.add_parser(
        "labs",
        help="write the programming labs to a folder",
        description="Write the students' copies of the labs into DIR, without solutions or hidden "
        "checks. Files already there are never changed.",
    )
    labs.add_argument("folder", type=Path, metavar="DIR", help="created if need be")
    labs.add_argument(
        "--solutions", action="store_true", help="write the lecturer's copies, with both, instead"
    )
    labs.set_defaults(run=_labs)

    grade = subparsers.add_parser(
        "grade",
        help="mark labs and answers from the pages (runs the students' code)",
        description="Mark the labs and the answers from the pages in DIR, which holds one folder "
        f"for each student. {_WARNING} Use an account or a machine that holds nothing of value.",
    )
    grade.add_argument("folder", type=Path, metavar="DIR", help="one folder for each student")
    grade.add_argument(
        "-o",
        "--output",
        type=Path,
        default=Path("marks.csv"),
        metavar="FILE",
        help="a new CSV file; feedback goes in a folder beside it (default: %(default)s)",
    )
    for flag, kind, default, metavar, text in (
        ("--seed", int, 0, "N", "of the hidden checks and the contest's noise; keep yours secret"),
        ("--timeout", float, 20, "SECONDS", "processor time for one cell or check"),
        ("--memory", int, 2048, "MB", "for one notebook"),
    ):
        text += " (default: %(default)s)"
        grade.add_argument(flag, type=kind, default=default, metavar=metavar, help=text)
    grade.add_argument(
        "--workers", type=int, metavar="N", help="notebooks run at once (default: one a core)"
    )
    grade.set_defaults(run=_grade)


def _labs(arguments: argparse.Namespace) -> int:
    from abs_explorer._labs.notebooks import write_labs

    folder = arguments.folder.expanduser()
    written, kept = write_labs(folder, arguments.solutions)
    if written:
        count = f"{len(written)} lab{'' if len(written) == 1 else 's'}"
        print(f"Wrote {count}{' with solutions' * arguments.solutions} to {folder}")
    if kept:
        print(f"Kept your version of {', '.join(kept)}")
        print("For a fresh copy of a lab, rename yours and run this command again.")
    return 0


def _grade(arguments: argparse.Namespace) -> int:
    seed = checks.integer("--seed", arguments.seed, 0, 2**63 - 1)
    seconds = checks.real("--timeout", arguments.timeout, 0.1, 86_400)
    megabytes = checks.integer("--memory", arguments.memory, 400, 2**24)
    workers = worker_count(arguments.workers)
    if not (find_spec("nbgrader") and find_spec("psutil")):
        raise OSError(
            "grading needs the extra 'grade': run pip install \".[grade]\" in abs-explorer's folder"
        )

    from abs_explorer._labs.grading import classroom, report, submissions, watchdog

    folder, table = arguments.folder.expanduser(), arguments.output.expanduser()
    found = [submissions.read_submission(one) for one in submissions.student_folders(folder)]
    report.check_free(table)
    for stray in sorted(path for path in folder.iterdir() if path.suffix in (".ipynb", ".json")):
        print(f"Not marked, since it is in no student's folder: {stray}", file=sys.stderr)
    for one in found:
        for note in one.notes:
            print(report.printable(f"{one.student}: {note}"), file=sys.stderr)
    print(_WARNING, file=sys.stderr)
    bar, limits = Bar("marking"), watchdog.Limits(seconds, megabytes)
    try:
        sheets = classroom.mark_class(
            found, seed, limits, workers, lambda done: bar.show(done, "marking")
        )
    finally:
        bar.close()
    report.write_report(table, sheets)
    count = f"{len(sheets)} student{'' if len(sheets) == 1 else 's'}"
    print(f"Marked {count}, each out of {report.totals(sheets[0])[1]}: {table}")
    print(f"Feedback for each: {report.feedback_folder(table)}")
    return 0
