"""Marks: for a question, for a lab, and for a student."""

from dataclasses import dataclass, field
from typing import NamedTuple

from abs_explorer._labs.notebooks import Lab


class Mark(NamedTuple):
    points: float
    remark: str


@dataclass
class Marked:
    """The marks for a lab or for the pages, by question."""

    marks: dict[str, Mark] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @classmethod
    def nothing(cls, lab: Lab, remark: str) -> "Marked":
        return cls({question.name: Mark(0, remark) for question in lab.questions})

    @property
    def total(self) -> float:
        return sum(mark.points for mark in self.marks.values())


class Sheet(NamedTuple):
    """One student's marks. Every sheet of a class has the same sections and questions."""

    student: str
    sections: dict[str, Marked]
    notes: list[str]
