"""The time to mark a class in which everyone hands in all the labs."""

import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from abs_explorer._labs.notebooks import labs, write_labs

STUDENTS = int(os.environ.get("ABS_BENCHMARK_STUDENTS", 30))


def _add_endless_loop(path: Path) -> None:
    notebook = json.loads(path.read_text(encoding="utf-8"))
    source = "def largest_k(z, target):\n    while True:\n        pass"
    notebook["cells"].append({"cell_type": "code", "source": source})
    path.write_text(json.dumps(notebook), encoding="utf-8")


def main() -> None:
    """All solve every lab, but one in ten has an endless loop, which runs to the time limit."""
    with tempfile.TemporaryDirectory() as scratch:
        folder, table = Path(scratch, "class"), Path(scratch, "marks.csv")
        looping = range(9, STUDENTS, 10)
        for student in range(STUDENTS):
            write_labs(folder / f"student{student:03}", solutions=True)
            if student in looping:
                _add_endless_loop(folder / f"student{student:03}" / "lab_1_erasures.ipynb")
        before, started = sum(os.times()[2:4]), time.monotonic()
        command = [sys.executable, "-m", "abs_explorer", "grade", folder, "-o", table]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        seconds, computed = time.monotonic() - started, sum(os.times()[2:4]) - before
        with table.open(encoding="utf-8") as file:
            totals = [int(row["total"]) for row in csv.DictReader(file)]
    most = sum(question.points for lab in labs().values() for question in lab.questions)
    if totals != [most - 2 * (student in looping) for student in range(STUDENTS)]:
        raise SystemExit(f"the marks are wrong: {totals}")
    notebooks = STUDENTS * len(labs())
    print("| Students | Notebooks | Endless loops | Time | Processor time a notebook |")
    print("|---|---|---|---|---|")
    row = STUDENTS, notebooks, len(looping), f"{seconds:.0f} s", f"{computed / notebooks:.1f} s"
    print(f"| {' | '.join(map(str, row))} |")
