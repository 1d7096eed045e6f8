"""The wires, XORs and crossings of a circuit, with u on the left and x on the right."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from abs_explorer._theory.structure import Structure
from abs_explorer.views._kit.plotting.marks import xor_gate
from abs_explorer.views._kit.plotting.shapes import Sketch
from abs_explorer.views._kit.theory.circuit import Stage, stages

_WIDEST_COLUMN = 190


def polar_circuit(n: int) -> list[Stage]:
    """The columns of a circuit without swaps."""
    return stages(Structure.from_positions(n, None, None))


class Wires(Sketch):
    """Column c of ``circuit`` (from 1) runs from ``columns[c - 1]`` to ``columns[c]``.

    Wires stop ``gap`` short of those places, where a subclass draws values. ``within`` is a larger
    circuit whose last columns lend their places, so that a growing circuit stays put.
    """

    def __init__(
        self,
        circuit: Sequence[Stage],
        width: int,
        *,
        row: float,
        gap: float,
        top: float = 40,
        margins: tuple[float, float] = (48, 44),
        within: Sequence[Stage] = (),
    ) -> None:
        frame = within or circuit
        rows = len(frame[0].sources)
        needs = np.array([2 * gap + 16 + 8 * (rows // stage.size) for stage in frame], float)
        spare = min(width - sum(margins), _WIDEST_COLUMN * len(frame)) - needs.sum()
        needs += max(0, spare) / len(frame)
        places = (margins[0] + np.append(0, needs.cumsum())).tolist()
        super().__init__(places[-1] + margins[1], top + row * (rows - 1) + min(row, 40) / 2 + 4)
        self.circuit, self.n = circuit, len(circuit[0].sources)
        self.columns: list[float] = places[-len(circuit) - 1 :]
        self.row, self.gap, self.top = row, gap, top + row * (rows - self.n) / 2

    def y(self, wire: int) -> float:
        """The height of a wire."""
        return self.top + self.row * wire

    def lane(self, wire: int, span: int) -> float:
        """How far through its column the XOR of a wire stands, clear of its neighbours'."""
        return (wire % span + 1) / (span + 1)

    def _between(self, column: int) -> tuple[float, float]:
        return self.columns[column - 1] + self.gap, self.columns[column] - self.gap

    def route(self, column: int, wire: int, tone: str, weight: float = 1.4, **more: Any) -> None:
        """The line that leaves a column as ``wire``."""
        (start, end), y = self._between(column), self.y(wire)
        before = self.y(self.circuit[column - 1].sources[wire][0])
        line = [(start, before), (start + 4, before), (end - 4, y), (end, y)]
        self.lines([line], tone, weight, **more)

    def gate(self, column: int, wire: int, tone: str, weight: float = 1.4) -> None:
        """The XOR on that line, if it has one."""
        sources = self.circuit[column - 1].sources[wire]
        if len(sources) == 2:
            start, end = self._between(column)
            x, y = start + (end - start) * self.lane(wire, sources[1] - wire), self.y(wire)
            xor_gate(self, x, y, self.y(sources[1]), tone, 9 if self.row > 40 else 5.5, weight)

    def connect(self, tone: str = "soft") -> None:
        """All the lines and XORs in one tone."""
        for draw in (self.route, self.gate):
            for column in range(1, len(self.columns)):
                for wire in range(self.n):
                    draw(column, wire, tone)
