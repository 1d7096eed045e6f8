"""Drawing the encoder's circuit, with the value on every wire that has been reached."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from abs_explorer._codes.code import Code
from abs_explorer.views._kit.markup import shown, sub
from abs_explorer.views._kit.picture import Svg
from abs_explorer.views._kit.theme import STYLES
from abs_explorer.views._kit.theory.circuit import Stage

Bits = NDArray[np.uint8]
_LEFT, _RIGHT, _TOP, _ROW, _RADIUS = 48, 44, 52, 25, 9
_LONGEST_SUM = 12


class CircuitPicture(Svg):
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
        needs = np.array([52 + 9 * (code.n // stage.size - 1) for stage in circuit], float)
        needs += max(0, min(width, 260 * len(needs)) - _LEFT - _RIGHT - needs.sum()) / len(needs)
        self.columns = (_LEFT + np.append(0, needs.cumsum())).tolist()
        super().__init__(self.columns[-1] + _RIGHT, _TOP + _ROW * code.n - 6)
        self.code, self.values, self.sums, self.reached = code, values, sums, reached
        self.tone = STYLES[code.family].tone
        for column, stage in enumerate(circuit, 1):
            self._heading(column, stage)
        for column, stage in enumerate(circuit, 1):
            for wire, sources in enumerate(stage.sources):
                self._wire(column, stage, wire, sources)
        for wire in range(code.n):
            self._ends(wire)

    def _y(self, wire: int) -> float:
        return _TOP + _ROW * wire

    def _heading(self, column: int, stage: Stage) -> None:
        start, end = self.columns[column - 1 : column + 1]
        if column == self.reached:
            # At the end a narrow screen stays where it is, since the message bits are at the left.
            follow = 1 if column < len(self.columns) - 1 else None
            self.rect(start, 0, end - start, self.height, "panel", rx=6, centre=follow)
        moves = stage.action == "rearrange"
        name = ("swap" if self.code.family == "abs" else "swap/add") if moves else "XOR"
        self.text((start + end) / 2, 12, name, fill=self.tone if moves else "ink", font_weight=600)
        self.text((start + end) / 2, 27, f"size {stage.size}")

    def _wire(self, column: int, stage: Stage, wire: int, sources: tuple[int, ...]) -> None:
        start, end = self.columns[column - 1] + _RADIUS, self.columns[column] - _RADIUS
        y, plain = self._y(wire), "soft" if column <= self.reached else "faint"
        special = stage.action == "rearrange" and sources != (wire,)
        tone, weight = (self.tone, 2.2) if special else (plain, 1.2)
        self.begin(
            node=f"{column}-{wire}",
            sources=" ".join(f"{column - 1}-{at}" for at in sources),
            tip=self._tip(column, wire),
        )
        route = [
            (start, self._y(sources[0])),
            (start + 5, self._y(sources[0])),
            (end - 5, y),
            (end, y),
        ]
        self.lines([route], tone, weight)
        if (len(sources) == 1 and not special) or len(sources) == 2:
            self.rect(start, y - 6, end - start, 12, "transparent")
        if len(sources) == 2:
            span = sources[1] - wire
            x = start + (end - start) * (wire % span + 1) / (span + 1)
            self.circle(x, y, 5.5, "page", stroke=tone, stroke_width=1.2)
            self.lines(
                [[(x - 5.5, y), (x + 5.5, y)], [(x, y - 5.5), (x, self._y(sources[1]))]], tone, 1.2
            )
            self.circle(x, self._y(sources[1]), 2.5, tone)
        self._bit(column, wire)
        self.end()

    def _bit(self, column: int, wire: int) -> None:
        x, y, bit = self.columns[column], self._y(wire), int(self.values[column][wire])
        if column > self.reached:
            self.circle(x, y, _RADIUS, "page", stroke="rule")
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
        used = self.code.information_set
        terms = [f"u{sub(shown(at))}" for at in used[self.sums[column][wire, used] == 1]]
        name = f"x{sub(shown(wire))}" if column == len(self.values) - 1 else "This wire"
        if not terms:
            return f"{name} depends only on frozen bits, so it is always 0."
        if len(terms) > _LONGEST_SUM:
            return f"{name} is the XOR of {len(terms)} information bits."
        return f"{name} = {' ⊕ '.join(terms)} (frozen bits left out)"

    def _ends(self, wire: int) -> None:
        y, name = self._y(wire), f"u{sub(shown(wire))}"
        used = self.code.information_set.tolist()
        rank = used.index(wire) if wire in used else None
        self.begin(node=f"0-{wire}")
        self.text(_LEFT - 18, y, name, "end", fill="soft" if rank is None else "ink", font_size=14)
        if rank is not None:
            message = rank < self.code.k
            self.rect(
                _LEFT - 13,
                y - 11,
                26,
                22,
                "mark" if message else "page",
                rx=5,
                stroke="gold",
                stroke_dasharray=None if message else "3 2",
            )
        self._bit(0, wire)
        self.end()
        self.text(
            self.columns[-1] + 14, y, f"x{sub(shown(wire))}", "start", fill="ink", font_size=14
        )
        if rank is not None and rank < self.code.k:
            self.rect(
                _LEFT - 13,
                y - 11,
                26,
                22,
                "transparent",
                rx=5,
                key=rank,
                tip=f"Flip message bit {shown(rank)}, which is {name}",
            )
        else:
            role = "frozen to 0" if rank is None else "a CRC bit, computed from the message"
            self.circle(_LEFT, y, _RADIUS, "transparent", tip=f"{name} is {role}")
