"""The circuit growing from 2 wires to 8, with the entropy of every wire."""

from abs_explorer._runtime import checks
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.circuits.copies import Copies, Phase, legend
from abs_explorer.views._kit.circuits.wires import polar_circuit
from abs_explorer.views._kit.inputs.source import erasure_design
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.plotting.motion import appearing
from abs_explorer.views._kit.plotting.shapes import named
from abs_explorer.views._kit.view import View

_STEPS: tuple[tuple[int, Phase, str], ...] = (
    (2, "single", "The two-bit circuit makes a worse and a better bit-channel out of two uses."),
    (4, "apart", "Build it twice. Now there are two equal worse ones, and two equal better ones."),
    (4, "interleaved", "<b>Interleave</b> the copies, A, B, A, B, so that equals are neighbours."),
    (
        4,
        "joined",
        "Join each pair of equals with an XOR. This new <b>layer</b> splits them again: "
        "from 0.75 come 1 − (1 − 0.75)² = 0.938 and 0.75² = 0.562.",
    ),
    (8, "apart", "Once more. Build the whole circuit of four wires twice."),
    (8, "interleaved", "Interleave the two copies. Again every wire has its equal next to it."),
    (8, "joined", "A third layer gives eight bit-channels. u₈ is almost safe, u₁ almost hopeless."),
)
_SIZE = (44, 26)


class Growth(View):
    """Copy, interleave, join."""

    def __init__(self) -> None:
        super().__init__()
        stepper = controls.Stepper(max=len(_STEPS) - 1, interval=2200)
        self.step = self.setting("grow", stepper, lambda: self._choose(""))
        self.chosen = self.setting("wire", controls.State())
        hint = "Each number is the H of its wire. Click one for its arithmetic."
        self.picture = Picture(self, "The growing circuit", hint, self._choose)
        self.story = controls.html("story")
        layers = erasure_design(8, 0.5, "polar").layers
        self.levels = [[0.5], *(layer.entropies.tolist() for layer in layers)]
        self.show(self.step, self.story, self.picture)

    def _choose(self, key: str) -> None:
        self.chosen.value = key.partition(" ")[0]  # equal wires share a bit-channel

    def _place(self) -> tuple[int, int] | None:
        """The number of layers behind the chosen wire, and its bit-channel there."""
        if not self.chosen.value:
            return None
        places = {f"{d}-{i + 1}": (d, i) for d in range(len(self.levels)) for i in range(2**d)}
        return places[checks.choice("wire", self.chosen.value, list(places))]

    def draw(self) -> None:
        n, phase, story = _STEPS[self.step.value]
        self.step.caption = f"{n} wires"
        if place := self._place():
            story = self._tell(*place)
        self.picture.show(self._paint, legend=legend(phase))
        self.story.value = story

    def _tell(self, depth: int, index: int) -> str:
        if not depth:
            return "This wire goes straight into the channel, so <b>H = ε = 0.5</b>."
        parent = markup.number(self.levels[depth - 1][index // 2])
        formula = (f"1 − (1 − {parent})²", f"{parent}²")[index % 2]
        needs = ("upper input, and needs both", "lower input, and needs only one")[index % 2]
        return (
            f"This is an XOR's {needs} of the two wires to its right: "
            f"<b>H = {formula} = {markup.number(self.levels[depth][index])}</b>."
        )

    def _paint(self, width: int) -> Copies:
        n, phase, _ = _STEPS[self.step.value]
        layout = {"row": 38, "gap": 22, "top": 52, "margins": (47, 47), "within": polar_circuit(8)}
        svg, chosen = Copies(polar_circuit(n), phase, width, **layout), self._place()

        def marks(wire: int) -> None:
            y = svg.y(wire)
            for column in range(svg.first, len(svg.columns)):
                depth, index, x = len(svg.circuit) - column, wire >> column, svg.columns[column]
                value = self.levels[depth][index]
                look = "message" if column == svg.first else "plain"
                if chosen == (depth, index):
                    svg.halo(x, y, _SIZE)
                about = {"tip": f"H = {markup.number(value)}", "part": f"depth{depth}"}
                about["key"] = f"{depth}-{markup.shown(index)} {wire}"
                with appearing(svg, column < svg.newest and not chosen):
                    svg.box(x, y, f"{value:.3f}", look, _SIZE, **about)
            name = "AB"[wire % 2] if svg.first else named("u", wire)
            svg.label(svg.columns[svg.first] - 28, y, name, "end")
            svg.label(
                svg.columns[-1] + 27, y, "AB"[wire % 2] if svg.first else named("x", wire), "start"
            )

        svg.paint(marks, moving=not chosen)
        if phase == "single":
            svg.text(svg.columns[0] - 64, svg.y(0) + 19, "← it will grow", "end", font_size=13)
        for column in range(svg.first, len(svg.circuit)):
            x = (svg.columns[column] + svg.columns[column + 1]) / 2
            svg.text(x, svg.top - 24, f"layer {len(svg.circuit) - column}")
        svg.text(svg.width, svg.top - 42, "to the channel →", "end", font_size=13)
        return svg
