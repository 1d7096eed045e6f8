"""The table of marks, and each student's feedback."""

import csv
import io
import re
from pathlib import Path

from abs_explorer._formats import text
from abs_explorer._labs.questions import QUESTIONS
from abs_explorer._labs.questions.contest import Contest, errors_in

from . import pages
from .marks import Sheet
from .submissions import FEEDBACK_SUFFIX

_MONTH = (
    "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|(t?em|o)ber)?"
)
_NOT_TEXT = re.compile(
    rf"(?![1-9]\d{{0,10}}$)([=+\-@'\s].*|true|false|(?=.*\d)([\d\W]|e|[ap]m|{_MONTH})+)",
    re.IGNORECASE | re.DOTALL,
)
"""What a spreadsheet would run, or turn into a number or a date that reads differently."""
_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def as_text(cell: str) -> str:
    """A cell that a spreadsheet shows as it is.

    >>> [as_text(name) for name in ("Ada", "May", "12345", "007", "=1+1", "mar-1", "1e5")]
    ['Ada', 'May', '12345', "'007", "'=1+1", "'mar-1", "'1e5"]
    """
    return "'" * bool(_NOT_TEXT.fullmatch(cell)) + cell


def printable(lines: str) -> str:
    """Without the characters that would upset a terminal."""
    return _CONTROLS.sub(" ", lines)


def feedback_folder(table: Path) -> Path:
    return table.with_name(table.stem + FEEDBACK_SUFFIX)


def check_free(table: Path) -> None:
    """Refuse, before any marking, to replace anything: marks may have been amended by hand."""
    for path in (table, feedback_folder(table)):
        if path.is_symlink() or path.exists():
            raise ValueError(f"{path} exists, and is never replaced; remove it, or change -o")
    text.check_writable(table)


def _most(section: str, question: str) -> int:
    return 1 if section == pages.SECTION else QUESTIONS[question].points


def totals(sheet: Sheet) -> tuple[float, int]:
    """The marks earned, and the most there were to earn."""
    sections = sheet.sections.items()
    most = sum(_most(name, question) for name, one in sections for question in one.marks)
    return sum(one.total for _, one in sections), most


def _row(sheet: Sheet) -> dict[str, str]:
    row, contest, problems = {"student": as_text(sheet.student)}, {}, list(sheet.notes)
    for section, marked in sheet.sections.items():
        prefix = "" if section == pages.SECTION else "".join(section.split("_")[:2]) + "/"
        lost: dict[str, None] = {}
        for question, (points, remark) in marked.marks.items():
            row[prefix + question] = f"{points:g}"
            if question == Contest.name:
                errors = errors_in(remark)
                contest["contest_errors"] = "" if errors is None else str(errors)
            if points < _most(section, question):
                lost[remark.partition("\n")[0].partition(" The smallest")[0][:120]] = None
        if lost:
            problems.append(f"{section}: {' '.join(lost)}")
    summary = as_text(printable(" | ".join(problems)).replace("\n", " ")[:2000])
    return row | {"total": f"{totals(sheet)[0]:g}"} | contest | {"feedback": summary}


def _feedback(sheet: Sheet) -> str:
    lines = ["{}: {:g} of {} marks".format(sheet.student, *totals(sheet)), *sheet.notes]
    for section, marked in sheet.sections.items():
        lines += ["", section]
        for question, (points, remark) in marked.marks.items():
            lines.append(f"  {question}: {points:g} of {_most(section, question)}")
            lines += [f"      {line}" for line in remark.splitlines()]
        lines += [f"  {note}" for note in marked.notes]
    return printable("\n".join(lines)) + "\n"


def _create(path: Path, content: str, encoding: str = "utf-8") -> None:
    if not text.create_file(path, content.encode(encoding, "backslashreplace")):
        raise OSError(f"{path} appeared during marking, and is never replaced")


def write_report(table: Path, sheets: list[Sheet]) -> None:
    """Write the CSV file, and beside it a folder with a text file for each student."""
    rows, buffer = [_row(sheet) for sheet in sheets], io.StringIO()
    writer = csv.DictWriter(buffer, list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    content = buffer.getvalue()
    _create(table, content, "utf-8" if content.isascii() else "utf-8-sig")  # the mark is for Excel
    feedback_folder(table).mkdir()
    for sheet in sheets:
        _create(feedback_folder(table) / f"{sheet.student}.txt", _feedback(sheet))
