"""A circuit as two copies of the next smaller one: apart, interleaved, and joined by a layer."""

from collections.abc import Callable, Sequence
from typing import Any, Literal

from abs_explorer.views._kit import markup
from abs_explorer.views._kit.plotting.motion import appearing, gliding
from abs_explorer.views._kit.theme import Style
from abs_explorer.views._kit.theory.circuit import Stage

from .wires import Wires

Phase = Literal["single", "apart", "interleaved", "joined"]
COPY_TONES = ("other", "gold")


def legend(phase: Phase) -> list[tuple[str, str]]:
    """The key to the copies' lines."""
    names = ["one circuit"] if phase == "single" else ["copy A", "copy B"]
    return [
        (markup.swatch(Style("", tone, line=line), marker=False), name)
        for tone, line, name in zip(COPY_TONES, ("solid", "dashed"), names, strict=False)
    ]


class Copies(Wires):
    """Copy A has the wires 1, 3, 5, … and copy B the others. A single circuit is all copy A.

    ``first`` is the index in ``columns`` of the inputs: the largest layer shows only once joined.
    """

    def __init__(self, circuit: Sequence[Stage], phase: Phase, width: int, **layout: Any) -> None:
        super().__init__(circuit, width, **layout)
        self.phase = phase
        self.newest = 0 if phase == "single" else sum(stage.size == self.n for stage in circuit)
        self.first = 0 if phase == "joined" else self.newest

    def _stacked(self, wire: int) -> float:
        return super().y(wire // 2 + wire % 2 * self.n // 2)

    def y(self, wire: int) -> float:
        return self._stacked(wire) if self.phase == "apart" else super().y(wire)

    def lane(self, wire: int, span: int) -> float:
        copies = 2 if self.phase == "apart" else 1
        return super().lane(wire // copies, span // copies)

    def tone(self, column: int, wire: int) -> str:
        """The tone of a wire where it leaves a column."""
        if self.phase == "single":
            return COPY_TONES[0]
        return "ink" if column <= self.newest else COPY_TONES[wire % 2]

    def paint(self, marks: Callable[[int], None], moving: bool = True) -> None:
        """Draw the circuit, and ``marks(wire)`` on each wire. What the phase changed moves."""
        weaving = moving and self.phase == "interleaved"
        pieces = [
            (column, wire, self.circuit[column - 1].sources[wire][0] != wire)
            for column in range(self.first + 1, len(self.columns))
            for wire in range(self.n)
        ]
        for column, wire, crosses in pieces:
            new = moving and (column <= self.newest or (weaving and crosses))
            dashes = "6 3" if self.tone(column, wire) == COPY_TONES[1] else None
            with gliding(self, dy=self._shift(wire) * moving), appearing(self, new, 0.5 * weaving):
                weight = 3 if crosses else 1.5
                self.route(column, wire, self.tone(column, wire), weight, stroke_dasharray=dashes)
        for column, wire, _ in pieces:
            with (
                gliding(self, dy=self._shift(wire) * (moving and not weaving)),
                appearing(self, weaving or (moving and column <= self.newest), 0.5 * weaving),
            ):
                self.gate(column, wire, self.tone(column, wire))
        for wire in range(self.n):
            with gliding(self, dy=self._shift(wire) * moving):
                marks(wire)

    def _shift(self, wire: int) -> float:
        """Where a wire stood in the phase before, from where it is now."""
        if self.phase == "apart":
            return self.row * self.n / 4 * (-1 if wire % 2 else 1)
        return self._stacked(wire) - self.y(wire) if self.phase == "interleaved" else 0
