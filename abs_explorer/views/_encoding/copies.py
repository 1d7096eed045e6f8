"""The interleaved copies inside a circuit, and what they make of a swap."""

from abs_explorer._codes.design import structure_of
from abs_explorer._theory.structure import Structure
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.circuits.copies import Copies, Phase, legend
from abs_explorer.views._kit.circuits.wires import Wires, polar_circuit
from abs_explorer.views._kit.inputs.source import erasure_design
from abs_explorer.views._kit.markup import shown
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.plotting.motion import appearing
from abs_explorer.views._kit.plotting.shapes import named
from abs_explorer.views._kit.theory.circuit import Stage, stages
from abs_explorer.views._kit.view import View

_N = 16


def _headings(svg: Wires, first: int = 0) -> None:
    for column, stage in enumerate(svg.circuit[first:], first):
        x = (svg.columns[column] + svg.columns[column + 1]) / 2
        svg.text(x, svg.top - 36, "swap" if stage.action == "rearrange" else "XOR", fill="ink")
        roomy = svg.columns[column + 1] - svg.columns[column] > 44
        svg.text(x, svg.top - 22, f"{'size ' * roomy}{stage.size}")


class Nested(View):
    """One copy of a smaller circuit, lit inside the circuit of 16 wires."""

    printed = "size=4"

    def __init__(self) -> None:
        super().__init__()
        self.size = self.setting("size", controls.choice_slider("Size of a copy", (2, 4, 8, _N), 2))
        self.wire = self.setting("wire", controls.Index(max=_N))
        hint = "Click a wire to light the copy that it belongs to."
        self.picture = Picture(self, "The copies inside the circuit", hint, self._choose)
        self.story = controls.html()
        self.show(controls.panel(self.size), self.story, self.picture)

    def _choose(self, key: str) -> None:
        self.wire.value = shown(int(key))

    def draw(self) -> None:
        size = self.size.value
        span = _N // size
        self.wires = range((self.wire.value - 1) % span, _N, span)
        self.picture.show(self._paint)
        self.story.value = (
            f"There are <b>{span} copies</b> of size {size}. This one has the wires "
            f"{markup.positions(self.wires)}, so its neighbours are <b>{span} wires apart</b>."
            if span > 1
            else f"The whole circuit is the one copy of size {size}: its neighbours are adjacent."
        )

    def _paint(self, width: int) -> Wires:
        svg = Wires(polar_circuit(_N), width, row=22, gap=0, top=46, margins=(30, 34))
        svg.connect("faint")
        _headings(svg)
        first = next(at for at, stage in enumerate(svg.circuit) if stage.size == self.size.value)
        with appearing(svg):
            for draw in (svg.route, svg.gate):
                for column in range(first + 1, len(svg.columns)):
                    for wire in self.wires:
                        draw(column, wire, "other", 2)
        for wire in range(_N):
            y, ink = svg.y(wire), "ink" if wire in self.wires else "soft"
            svg.label(svg.columns[0] - 6, y, named("u", wire), "end", fill=ink)
            svg.label(svg.columns[-1] + 6, y, named("x", wire), "start", fill=ink)
            about = {"key": wire, "tip": f"Wire {shown(wire)}", "part": "lit"}
            svg.rect(1, y - 10, svg.width - 2, 20, "transparent", **about, value=int(ink == "ink"))
        return svg


class Swap(View):
    """The swap of size 8 in the paper's code, followed into the circuit of 16 wires."""

    def __init__(self) -> None:
        super().__init__()
        design = erasure_design(_N, 0.5, "abs")
        self.whole = stages(structure_of(design))
        half = stages(Structure.from_positions(8, {8: design.swaps[8]}, None))
        (first,) = map(shown, design.swaps[8])
        low, high = 2 * first - 1, 2 * first + 1
        outer = " and ".join(f"{shown(at)} ↔ {shown(at) + 1}" for at in design.swaps[_N])
        pair = f"{first} ↔ {first + 1}"
        self.steps: list[tuple[list[Stage], Phase, str]] = [
            (polar_circuit(8), "single", "The polar circuit of size 8."),
            (half, "single", f"A <b>swap</b> crosses two neighbouring inputs: here {pair}."),
            (self.whole, "apart", f"Build the circuit twice. Each copy swaps its own {pair}."),
            (
                self.whole,
                "interleaved",
                f"Interleave. The same two swaps now cross the wires <b>{low} ↔ {high}</b> "
                f"(copy A) and <b>{low + 1} ↔ {high + 1}</b> (copy B).",
            ),
            (
                self.whole,
                "joined",
                f"Join with the layer of size 16. It has swaps of its own, chosen afresh: {outer}.",
            ),
        ]
        stepper = controls.Stepper(max=len(self.steps) - 1, interval=2500)
        self.step = self.setting("swap_step", stepper)
        self.picture = Picture(self, "A swap inside the copies")
        self.story = controls.html()
        self.show(self.step, self.story, self.picture)

    def draw(self) -> None:
        circuit, phase, self.story.value = self.steps[self.step.value]
        self.step.caption = f"{len(circuit[0].sources)} wires"
        self.picture.show(self._paint, legend=legend(phase))

    def _paint(self, width: int) -> Copies:
        circuit, phase, _ = self.steps[self.step.value]
        layout = {"row": 24, "gap": 0, "top": 46, "margins": (30, 28), "within": self.whole}
        svg = Copies(circuit, phase, width, **layout)

        def marks(wire: int) -> None:
            own = f"{'AB'[wire % 2]}{shown(wire // 2)}"
            y = svg.y(wire)
            name = own if svg.first else named("u", wire)
            svg.label(svg.columns[svg.first] - 5, y, name, "end")
            svg.label(svg.columns[-1] + 6, y, own if phase == "apart" else shown(wire), "start")

        svg.paint(marks)
        _headings(svg, svg.first)
        svg.text(svg.width, svg.top - 18, "wire", "end")
        return svg
