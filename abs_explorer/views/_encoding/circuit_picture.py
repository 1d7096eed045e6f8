"""Drawing the encoder's circuit, with the value on every wire that has been reached."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from abs_explorer._codes.code import Code
from abs_explorer.views._kit.circuits.wires import Wires
from abs_explorer.views._kit.markup import positions, shown, sub
from abs_explorer.views._kit.plotting.motion import gliding
from abs_explorer.views._kit.theme import STYLES
from abs_explorer.views._kit.theory.circuit import Stage

Bits = NDArray[np.uint8]
_LEFT, _RADIUS = 48, 9
_LONGEST_SUM = 12


class CircuitPicture(Wires):
    """``values`` are the wires after each column, ``sums`` the inputs that each one adds up."""

    def __init__(
        self,
        code: Code,
        circuit: Sequence[Stage],
        values: Sequence[Bits],
        sums: Sequence[Bits],
        reached: int,
        width: int,
    ) -> None:
        row = 34 if code.mother_length <= 8 else 22
        super().__init__(circuit, width, row=row, gap=_RADIUS, top=50, margins=(_LEFT, 44))
        self.code, self.values, self.sums, self.reached = code, values, sums, reached
        self.tone = STYLES[code.family].tone
        for column, stage in enumerate(circuit, 1):
            self._heading(column, stage)
        for column, stage in enumerate(circuit, 1):
            for wire, sources in enumerate(stage.sources):
                self._wire(column, stage, wire, sources)
        for wire in range(code.mother_length):
            self._ends(wire)

    def _heading(self, column: int, stage: Stage) -> None:
        start, end = self.columns[column - 1 : column + 1]
        if column == self.reached:
            # At the end a narrow screen stays where it is, since the message bits are at the left.
            follow = 1 if column < len(self.columns) - 1 else None
            self.rect(start, 0, end - start, self.height, "panel", rx=6, centre=follow)
        moves = stage.action == "rearrange"
        name = ("swap" if self.code.family == "abs" else "swap/add") if moves else "XOR"
        self.text((start + end) / 2, 12, name, fill=self.tone if moves else "ink", font_weight=600)
        self.text((start + end) / 2, 27, f"{'size ' * (end - start > 46)}{stage.size}")

    def _wire(self, column: int, stage: Stage, wire: int, sources: tuple[int, ...]) -> None:
        start, end = self.columns[column - 1] + _RADIUS, self.columns[column] - _RADIUS
        y, plain = self.y(wire), "soft" if column <= self.reached else "faint"
        special = stage.action == "rearrange" and sources != (wire,)
        tone, weight = (self.tone, 2.2) if special else (plain, 1.2)
        self.begin(
            node=f"{column}-{wire}",
            sources=" ".join(f"{column - 1}-{at}" for at in sources),
            tip=self._tip(column, wire),
        )
        self.route(column, wire, tone, weight)
        if len(sources) == 2 or not special:
            self.rect(start, y - 6, end - start, 12, "transparent")
        self.gate(column, wire, tone if special else "soft")
        with gliding(self, dx=(start - end) * (column == self.reached < len(self.circuit))):
            self._bit(column, wire)
        self.end()

    def _bit(self, column: int, wire: int) -> None:
        x, y, bit = self.columns[column], self.y(wire), int(self.values[column][wire])
        if column > self.reached:
            self.lines([[(x - _RADIUS, y), (x + _RADIUS, y)]], "faint", 1.2)
            return
        self.circle(
            x,
            y,
            _RADIUS,
            "ink" if bit else "page",
            stroke="faint",
            part=f"column{column}",
            value=bit,
        )
        self.text(x, y, bit, fill="page" if bit else "soft")

    def _tip(self, column: int, wire: int) -> str:
        used = np.sort([*self.code.information_set, *self.code.dynamic])
        terms = [f"u{sub(shown(at))}" for at in used[self.sums[column][wire, used] == 1]]
        name = f"x{sub(shown(wire))}" if column == len(self.values) - 1 else "This wire"
        if not terms:
            return f"{name} depends only on frozen bits, so it is always 0."
        if len(terms) > _LONGEST_SUM:
            kinds = "information and dynamic" if self.code.dynamic else "information"
            return f"{name} is the XOR of {len(terms)} {kinds} bits."
        return f"{name} = {' ⊕ '.join(terms)} (frozen bits left out)"

    def _ends(self, wire: int) -> None:
        y, name = self.y(wire), f"u{sub(shown(wire))}"
        used = self.code.information_set.tolist()
        rank = used.index(wire) if wire in used else None
        self.begin(node=f"0-{wire}")
        self.text(_LEFT - 18, y, name, "end", fill="soft" if rank is None else "ink", font_size=14)
        if rank is not None:
            message = rank < self.code.k
            self.rect(
                _LEFT - 13,
                y - 10.5,
                26,
                21,
                "mark" if message else "page",
                rx=5,
                stroke="gold",
                stroke_dasharray=None if message else "3 2",
            )
        self._bit(0, wire)
        self.end()
        unsent = {"fill": "soft", "text_decoration": "line-through"}
        style = {"fill": "ink"} if wire in self.code.sent_positions else unsent
        self.text(self.columns[-1] + 14, y, f"x{sub(shown(wire))}", "start", font_size=14, **style)
        carried = "message" if self.code.message_positions is None else "information"
        if rank is not None and rank < self.code.k:
            self.rect(
                _LEFT - 13,
                y - 10.5,
                26,
                21,
                "transparent",
                rx=5,
                key=rank,
                tip=f"Flip {carried} bit {shown(rank)}, which is {name}",
            )
        else:
            role = "frozen to 0" if rank is None else "a CRC bit, computed from the message"
            if wire in self.code.dynamic:
                role = f"the XOR of the inputs at {positions(self.code.dynamic[wire])}"
            self.circle(_LEFT, y, _RADIUS, "transparent", tip=f"{name} is {role}")
