"""Where the course's notebooks are, and how a student gets a copy."""

import json
import re
from pathlib import Path
from typing import Any

from abs_explorer._formats.text import create_file

PACKAGE = Path(__file__).resolve().parent.parent
START_PAGE = "index.ipynb"
NEW_START_PAGE = "00_start.ipynb"
"""The start page's name in a folder whose own start page leads to the lessons' earlier names."""

RENAMED = {
    "1_polarization.ipynb": "02_polarization.ipynb",
    "2_layers.ipynb": "06_layers.ipynb",
    "3_swap_scores.ipynb": "07_swap_scores.ipynb",
    "4_scaling.ipynb": "08_scaling.ipynb",
    "5_encoding.ipynb": "03_encoding.ipynb",
    "6_list_decoding.ipynb": "05_list_decoding.ipynb",
    "7_construction.ipynb": "09_construction.ipynb",
    "8_simulation.ipynb": "10_simulation.ipynb",
}
"""The lessons' earlier names, which are released addresses, and their present ones."""

_ANSWER = re.compile(
    r'<details(?: class="answer"[^>]*>|>\s*<summary>\s*Answers?\b).*?</details>\n*', re.DOTALL
)


def course_folder() -> Path:
    """The notebooks of the checkout this package runs from, or else those its wheel carried."""
    for folder in (PACKAGE / "_notebooks", PACKAGE.parent / "notebooks"):
        if folder.is_dir():
            return folder
    raise FileNotFoundError(f"the notebooks are missing from {PACKAGE}: install the package again")


def notebooks() -> list[Path]:
    return sorted(course_folder().glob("[!.]*.ipynb"))


def start_page(folder: Path) -> str:
    """The name of the present course's start page in a student's folder."""
    own = folder / START_PAGE
    text = own.read_bytes() if own.is_file() else b""
    return NEW_START_PAGE if any(f"]({name}".encode() in text for name in RENAMED) else START_PAGE


def drop_answers(notebook: dict[str, Any]) -> None:
    """Take the folded answers out of a notebook, and any cell that held nothing else."""
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown":
            cell["source"] = _ANSWER.sub("", "".join(cell["source"])).rstrip()
    notebook["cells"] = [cell for cell in notebook["cells"] if cell["source"]]


def _content(source: Path, answers: bool) -> bytes:
    if answers:
        return source.read_bytes()
    notebook = json.loads(source.read_bytes())
    drop_answers(notebook)
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode()


def copy_course(folder: Path, answers: bool = True) -> tuple[list[str], list[str]]:
    """Copy the notebooks that ``folder`` lacks, and touch nothing that is there.

    Returns the names of those copied, and of those kept that differ from the course's.
    """
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file, but the notebooks need a folder")
    copied, differing = [], []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for source in notebooks():
            name = start_page(folder) if source.name == START_PAGE else source.name
            target, content = folder / name, _content(source, answers)
            if create_file(target, content):
                copied.append(name)
            elif not target.is_file() or target.read_bytes() != content:
                differing.append(name)
    except OSError as error:
        raise OSError(f"cannot copy the notebooks to {folder}: {error.strerror}") from error
    return copied, differing
