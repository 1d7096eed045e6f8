"""Where the course's notebooks are, and how a student gets a copy."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
START_PAGE = "index.ipynb"


def course_folder() -> Path:
    """The notebooks of the checkout this package runs from, or else those its wheel carried."""
    for folder in (PACKAGE / "_notebooks", PACKAGE.parent / "notebooks"):
        if folder.is_dir():
            return folder
    raise FileNotFoundError(f"the notebooks are missing from {PACKAGE}: install the package again")


def notebooks() -> list[Path]:
    return sorted(course_folder().glob("[!.]*.ipynb"))


def copy_course(folder: Path) -> tuple[list[str], list[str]]:
    """Copy the notebooks that ``folder`` lacks, and touch nothing that is there.

    Returns the names of those copied, and of those kept that differ from the course's.
    """
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file, but the notebooks need a folder")
    copied, differing = [], []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for source in notebooks():
            target, content = folder / source.name, source.read_bytes()
            if _create(target, content):
                copied.append(source.name)
            elif not target.is_file() or target.read_bytes() != content:
                differing.append(source.name)
    except OSError as error:
        raise OSError(f"cannot copy the notebooks to {folder}: {error.strerror}") from error
    return copied, differing


def _create(path: Path, content: bytes) -> bool:
    """Write a new file, unless its name is taken."""
    if path.is_symlink() or path.exists():
        return False
    try:
        file = path.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content)
    except BaseException:
        path.unlink()  # half a notebook would be kept for ever as the student's own
        raise
    return True
