"""A decoder's LLRs on the wires of a polar circuit, and each one's arithmetic in words."""

import math
from collections.abc import Mapping, Sequence

from abs_explorer.views._kit import markup
from abs_explorer.views._kit.plotting.motion import gliding
from abs_explorer.views._kit.plotting.shapes import named
from abs_explorer.views._kit.theory.successive import Calculation, Place, chance_of_zero

from .wires import Wires, polar_circuit

LEGEND = [
    (markup.patch("page", "soft"), "LLR"),
    (markup.patch("mark", "gold"), "used just now"),
    (markup.patch("ink"), "decided bit"),
]


def llr_text(llr: float, digits: int = 2) -> str:
    """An LLR with its sign.

    >>> llr_text(2), llr_text(-0.5, 1), llr_text(-0.001)
    ('+2.00', '−0.5', '0.00')
    """
    return ("+" if round(llr, digits) > 0 else "") + markup.signed(llr, digits)


def key_of(calculation: Calculation) -> str:
    """The name of a calculation in a picture and in a link."""
    return "-".join(str(markup.shown(index)) for index in calculation.place)


def tell_rule(calculation: Calculation) -> str:
    """The arithmetic of one LLR."""
    upper, lower, result = map(llr_text, (calculation.upper, calculation.lower, calculation.llr))
    if calculation.known is not None:
        sign, verb = (("+", "add"), ("−", "subtract"))[calculation.known]
        return (
            f"<b>Better rule.</b> The XOR's upper input is {calculation.known}. So of the two LLRs "
            f"on its right, take the lower and {verb} the upper: "
            f"({lower}) {sign} ({upper}) = <b>{result}</b>."
        )
    p, q = chance_of_zero(calculation.upper), chance_of_zero(calculation.lower)
    equal = chance_of_zero(calculation.llr)
    rough = math.copysign(min(abs(calculation.upper), abs(calculation.lower)), calculation.llr)
    return (
        f"<b>Worse rule.</b> Bits with the LLRs {upper} and {lower} are 0 with the chances {p:.3f} "
        f"and {q:.3f}. Their XOR is 0 with chance {p:.3f} × {q:.3f} + {1 - p:.3f} × {1 - q:.3f} = "
        f"{equal:.3f}, an LLR of <b>{result}</b>. (The shortcut gives {llr_text(rough)}.)"
    )


class Evidence(Wires):
    """The received ``llrs``, the calculations ``done``, the bits ``known``, and one in focus.

    A ``still`` picture neither moves nor takes clicks.
    """

    def __init__(
        self,
        llrs: Sequence[float],
        done: Sequence[Calculation],
        known: Mapping[Place, int],
        focus: Calculation | None,
        width: int,
        still: bool = False,
    ) -> None:
        roomy = len(llrs) <= 4
        self.size = (54, 32) if roomy else (48, 21)
        gap = self.size[0] / 2
        super().__init__(
            polar_circuit(len(llrs)),
            width,
            row=66 if roomy else 28,
            gap=gap,
            top=54 if roomy else 16,
            margins=(gap + 26, gap + 26),
        )
        self.connect("faint")
        used: Sequence[Place] = focus.sources if focus else ()
        if focus:
            for draw in (self.route, self.gate):
                for column, wire in used:
                    draw(column, wire, "accent", 2)
        last = len(self.circuit)
        values = {(last, wire): llr for wire, llr in enumerate(llrs)}
        values |= {each.place: each.llr for each in done}
        keys = {} if still else {each.place: key_of(each) for each in done}
        for column, x in enumerate(self.columns):
            for wire in range(self.n):
                place, y = (column, wire), self.y(wire)
                if place in values:
                    fresh = focus is not None and place == focus.place
                    with gliding(self, dx=60 * (fresh and not still)):
                        self._llr(x, y, values[place], place in used, keys.get(place), column)
                        if fresh:
                            self.halo(x, y, self.size)
                else:
                    self.box(x, y, "", "quiet", self.size)
                if place in known:
                    corner = place in values
                    spot = x + (gap - 5) * corner, y - (self.size[1] / 2 + 4) * corner
                    self.box(*spot, known[place], "solid", (19, 19), part=f"bit{column}")
        for wire in range(self.n):
            self.label(self.columns[0] - gap - 7, self.y(wire), named("u", wire), "end")
            self.label(self.columns[-1] + gap + 6, self.y(wire), named("x", wire), "start")
        if roomy:
            self.text(self.columns[0], 8, "inputs", font_size=13)
            self.text(self.columns[-1], 8, "← received", font_size=13)

    def _llr(
        self, x: float, y: float, llr: float, used: bool, key: str | None, column: int
    ) -> None:
        text = llr_text(llr, 2 if abs(llr) < 9.99 else 1)
        tip = f"LLR {text}: the chance of 0 is {chance_of_zero(llr):.1%}"
        look = "message" if used else "plain"
        self.box(x, y, text, look, self.size, key=key, tip=tip, part=f"llr{column}")
