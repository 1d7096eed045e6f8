"""What the lab notebooks import. It needs no widgets and no grader."""

from ._labs.checking import check

__all__ = ["check"]
