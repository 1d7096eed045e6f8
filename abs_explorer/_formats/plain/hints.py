"""What a user can say about a file that does not say it itself."""

from dataclasses import dataclass

from abs_explorer._runtime import checks

MEANINGS = ("best-first", "worst-first", "information", "frozen", "fer-table")


@dataclass(frozen=True)
class Hints:
    """The options of ``load``; None leaves a question to the file's contents."""

    read_as: str | None = None
    base: int | None = None
    n: int | None = None
    column: str | int | None = None

    def __post_init__(self) -> None:
        if self.read_as is not None:
            checks.choice("read_as", self.read_as, MEANINGS)
        if self.base is not None:
            checks.integer("base", self.base, 0, 1)
        if self.n is not None:
            checks.code_length(self.n)
        if not isinstance(self.column, str | None):
            checks.integer("column", self.column, 1, 2**31)

    def __bool__(self) -> bool:
        return any(value is not None for value in vars(self).values())


def option(name: str, *values: object) -> str:
    """How to give one of the hints, in Python, at the shell and on a page.

    >>> option("base", 0, 1)
    "base=0 or 1 (--base at the shell, 'First position' on a page)"
    """
    flag = "-n" if name == "n" else "--" + name.replace("_", "-")
    choices = " or ".join(map(checks.show, values)) or "…"
    return f"{name}={choices} ({flag} at the shell, {LABELS[name]!r} on a page)"


LABELS = {"read_as": "Read as", "base": "First position", "n": "Its length n", "column": "Column"}
