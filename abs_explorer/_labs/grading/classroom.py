"""Marking a whole class, a notebook to a core."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed

from abs_explorer._labs.notebooks import labs

from . import pages
from .marks import Marked, Sheet
from .running import mark_copy
from .submissions import Submission
from .watchdog import Limits


def _best(lab: str, submission: Submission, results: list[Marked]) -> Marked:
    if not results:
        return Marked.nothing(labs()[lab], "Not handed in, or not readable.")
    best = max(range(len(results)), key=lambda at: results[at].total)
    if len(results) > 1:
        file = submission.copies[lab][best].file
        results[best].notes.insert(0, f"Of {len(results)} copies, {file} earned the most.")
    return results[best]


def mark_class(
    submissions: list[Submission],
    seed: int,
    limits: Limits,
    workers: int,
    progress: Callable[[float], None],
) -> list[Sheet]:
    """Mark the labs that anyone handed in, and the pages' tasks if anyone answered one."""
    used = [lab for lab in labs().values() if any(lab.name in one.copies for one in submissions)]
    answered = any(one.answers for one in submissions)
    if not used and not answered:
        raise ValueError("no student's folder holds a lab, or answers from the pages")
    for lab in used:  # compiled here once, and not by each kernel
        for question in lab.questions:
            question.warm_up()

    cancelled, pool = threading.Event(), ThreadPoolExecutor(workers)
    try:
        jobs = {
            (one.student, lab.name): [
                pool.submit(mark_copy, lab, copy, seed, limits, cancelled)
                for copy in one.copies.get(lab.name, [])
            ]
            for one in submissions
            for lab in used
        }
        futures = [future for copies in jobs.values() for future in copies]
        for done, future in enumerate(as_completed(futures), 1):
            future.result()
            progress(done / len(futures))
    finally:
        cancelled.set()
        pool.shutdown(cancel_futures=True)

    sheets = []
    for one in submissions:
        sections = {
            lab.name: _best(lab.name, one, [job.result() for job in jobs[one.student, lab.name]])
            for lab in used
        }
        if answered:
            sections[pages.SECTION] = pages.mark_pages(one.answers)
        sheets.append(Sheet(one.student, sections, one.notes))
    return sheets
