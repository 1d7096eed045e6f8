"""The terms of the course.

A lesson defines those it introduces in its module ``terms``, as ``TERMS = {"term": "plain text"}``.
A notebook links one as ``[any words](glossary.ipynb#the-term)``.
"""

import re
from dataclasses import dataclass

from . import outline


@dataclass(frozen=True)
class Term:
    """A word, its meaning in plain text, and the lesson that introduces it."""

    word: str
    meaning: str
    lesson: outline.Lesson


def anchor(word: str) -> str:
    """What follows ``glossary.ipynb#`` in a link to a term.

    >>> anchor("Frozen bit"), anchor("ABS+ code"), anchor("Eb/N0")
    ('frozen-bit', 'abs-plus-code', 'eb-n0')
    """
    return "-".join(re.findall(r"[^\W_]+", word.lower().replace("+", " plus ")))


def all_terms() -> list[Term]:
    """Every definition, in the order of the course."""
    defining = outline.offering("terms")
    return [
        Term(word, meaning, lesson)
        for lesson in (outline.START, *outline.LESSONS)
        if lesson.name in defining
        for word, meaning in outline.table(lesson.name, "terms", "TERMS").items()
    ]


def by_anchor() -> dict[str, Term]:
    """The terms by their anchors. The first lesson to define a word introduces it."""
    return {anchor(term.word): term for term in reversed(all_terms())}
