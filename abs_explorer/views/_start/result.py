"""The result of the course: the energy that each code needs for the same reliability."""

from abs_explorer._simulation.bounds import best_ebn0
from abs_explorer.views._kit import controls
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.results import stored
from abs_explorer.views._kit.results.rate_plot import reach
from abs_explorer.views._kit.sharing.prepared import prepared_cache
from abs_explorer.views._kit.view import View

SIZE = 1024, 512
_BARS = {
    "polar": ("Our starting point: a polar code", "polar"),
    "5G": ("The polar code of 5G, about as good", "faint"),
    "abs": ("With swaps: the ABS code", "abs"),
    "searched": ("With all three ideas: our best code", stored.BEST.tone),
    "limit": ("About the least that any code could need", "soft"),
}


@prepared_cache
def needs() -> dict[str, float]:
    """The energy that each stored code needs, and the limit, as a share of the polar code's."""
    found = {name: reach(stored.curve(name, SIZE), stored.SHALLOW) for name in list(_BARS)[:-1]}
    known = {name: db for name, db in found.items() if db is not None}
    known["limit"] = best_ebn0(*SIZE, stored.SHALLOW)
    return {name: 10 ** ((db - known["polar"]) / 10) for name, db in known.items()}


def _less(before: str, after: str) -> str:
    return f"<b>{1 - needs()[after] / needs()[before]:.0%}</b>"


class Result(View):
    """One sentence, and its bars."""

    def __init__(self) -> None:
        super().__init__()
        self.story, self.picture = controls.html(), Picture(self, "The energy that each code needs")
        self.note = controls.html("note")
        self.show(self.story, self.picture, self.note)

    def draw(self) -> None:
        told = (
            f"With {SIZE[0]} signals to a block, swaps alone save {_less('polar', 'abs')} of the "
            "sender's energy"
        )
        if {"5G", "searched"} <= needs().keys():
            told += (
                f", and our best code needs {_less('5G', 'searched')} less than that of 5G, "
                f"where no code could save more than about {_less('5G', 'limit')}"
            )
        self.story.value = f'<p style="font-size:1.25em">{told}.</p>'
        self.picture.show(self._paint)
        self.note.value = (
            f"The energy needed to lose only one block in {round(1 / stored.SHALLOW):,}, with "
            f"{SIZE[1]} message bits in {SIZE[0]} signals. Lessons 10 and 12 have other sizes, "
            "and say how an error rate is estimated."
        )

    def _paint(self, width: int) -> Svg:
        svg, most = Svg(min(width, 760), 44 * len(needs())), max(needs().values())
        for row, (name, share) in enumerate(needs().items()):
            label, tone = _BARS[name]
            label += " (estimated)" * (name in ("5G", "searched"))
            length = share / most * (svg.width - 68)
            svg.text(0, 44 * row + 9, label, "start", fill="ink", font_size=13)
            svg.rect(0, 44 * row + 19, length, 16, tone, rx=3, part=name, value=f"{share:.6f}")
            look = {"fill": "ink", "font_size": 14, "font_weight": 600}
            svg.text(length + 6, 44 * row + 27, f"{share:.1%}", "start", **look)
        return svg
