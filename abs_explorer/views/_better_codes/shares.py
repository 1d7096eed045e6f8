"""What the layers buy and what the dynamic bits buy, alone and together."""

from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.results import rate_plot, stored, wording
from abs_explorer.views._kit.results.size_rows import SizeRows
from abs_explorer.views._kit.results.stored import SHALLOW, Comparison, Size
from abs_explorer.views._kit.theme import Style
from abs_explorer.views._kit.view import View

LAYERS, DYNAMIC, BOTH = (
    Comparison("best polar with a CRC", name, SHALLOW)
    for name in ("abs+", "searched polar", "searched")
)
_STYLES = {
    LAYERS: Style("Swaps and additions, with a CRC", "plus", "triangle-up"),
    DYNAMIC: Style("Dynamic bits, on polar layers", "polar"),
    BOTH: Style("Both: our best code", stored.BEST.tone, stored.BEST.marker),
}


def _complete() -> set[Size]:
    return set.intersection(*(set(one.gains()) for one in _STYLES))


def averages() -> list[float]:
    """The three mean gains, over the sizes that have all three; none if no size has."""
    sizes = _complete()
    return [sum(one.gains()[size].db for size in sizes) / len(sizes) for one in _STYLES if sizes]


class Shares(View):
    """Gains over the best polar code with a CRC."""

    printed = "with_dynamic=1"

    def __init__(self) -> None:
        super().__init__()
        self.layers = self.setting("with_layers", controls.checkbox("Swaps and additions", True))
        self.dynamic = self.setting("with_dynamic", controls.checkbox("Dynamic bits"))
        self.picture, self.story = Picture(self, "The gain at each size"), controls.html("story")
        self.show(controls.panel(self.layers, self.dynamic), self.picture, self.story)

    def draw(self) -> None:
        layers, dynamic = self.layers.value, self.dynamic.value
        self.shown = [LAYERS] * layers + [DYNAMIC] * dynamic + [BOTH] * (layers and dynamic)
        entries = [(markup.swatch(_STYLES[x], line=False), _STYLES[x].label) for x in self.shown]
        self.picture.show(self._paint, legend=entries + [rate_plot.HOLLOW] * dynamic)
        self.story.value = self._tell() + wording.covered(len(_complete()))

    def _tell(self) -> str:
        if not self.shown:
            return "With neither idea, this is the polar code with its best CRC: the line at 0."
        if not averages():
            return wording.MISSING
        layers, dynamic, both = (round(db, 2) for db in averages())
        if BOTH not in self.shown:
            name, db = (
                ("Dynamic bits", dynamic) if self.dynamic.value else ("Swaps and additions", layers)
            )
            return f"{name} alone gain <b>{wording.decibels(db)}</b> on average."
        return (
            f"On average, swaps and additions alone gain {wording.decibels(layers)}, dynamic "
            f"bits alone {wording.decibels(dynamic)}, and both <b>{wording.decibels(both)}</b>. "
            "So on top of the dynamic bits, the better layers still add "
            f"<b>{wording.decibels(both - dynamic)}</b>."
        )

    def _paint(self, width: int) -> Svg:
        label = f"Gain in dB, at {wording.rate(SHALLOW)}"
        plot = SizeRows(min(width, 860), 410, label, [one.gains() for one in _STYLES])
        for one in self.shown:
            shift = 0.22 * (list(_STYLES).index(one) - 1)
            plot.gains(one.gains(), _STYLES[one], one is not LAYERS, dy=shift)
        return plot
