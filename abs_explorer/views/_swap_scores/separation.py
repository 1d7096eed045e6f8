"""Why swaps keep their distance: between two that touch, a pair has no parent."""

from abs_explorer.views._kit import controls
from abs_explorer.views._kit.markup import shown
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.marks import note
from abs_explorer.views._kit.view import View

_N = 8
_CHOICES = {
    (0,): "none",
    (4,): "one, at 4",
    (2, 6): "two, at 2 and 6",
    (2, 4): "two that touch, at 2 and 4",
}


def wiring(swaps: tuple[int, ...]) -> list[int]:
    """The wire that each 0-based position is led to, for swaps at these 1-based positions."""
    wires = list(range(_N))
    for first in filter(None, swaps):
        wires[first - 1], wires[first] = wires[first], wires[first - 1]
    return wires


def parent_of(swaps: tuple[int, ...], pair: int) -> int | None:
    """The parent whose two old bits hold both bits of a pair, if there is one. All 0-based.

    >>> [parent_of((2, 4), pair) for pair in range(4)]
    [0, 0, None, 1]
    """
    low, high = sorted(wire // 2 for wire in wiring(swaps)[pair : pair + 2])
    return min(low, _N // 2 - 2) if high - low <= 1 else None


class Separation(View):
    """Each pair of the layer of size 8, traced to the bits of the layer before."""

    printed = "touch=2,4"

    def __init__(self) -> None:
        super().__init__()
        self.swaps = self.setting("touch", controls.choice("Swaps", _CHOICES, (0,)))
        self.pair = self.setting("touch_pair", controls.Index(max=_N - 1, value=3))
        hint = "Click a mark in the top row to trace the pair under it."
        self.picture = Picture(self, "Pairs and their parents", hint, self._choose)
        self.story = controls.html("story")
        self.show(controls.panel(self.swaps), self.picture, self.story)

    def _choose(self, key: str) -> None:
        self.pair.value = shown(int(key))

    def draw(self) -> None:
        i = self.pair.value
        self.wires, self.parent = wiring(self.swaps.value), parent_of(self.swaps.value, i - 1)
        self.old = sorted({wire // 2 for wire in self.wires[i - 1 : i + 1]})
        reached = " and ".join(f"old bit {shown(each)}" for each in self.old)
        if self.parent is None:
            ending = (
                "Those are <b>not neighbours</b>, and no parent holds both. We know how old bit 1 "
                "goes with 2, and 2 with 3, but not how 1 goes with 3. This pair's five chances "
                "cannot be computed."
            )
        elif self.old == [self.parent] and self.parent:
            j = shown(self.parent)
            ending = f"The parents ({j - 1}, {j}) and ({j}, {j + 1}) both hold it. Either will do."
        else:
            j = shown(self.parent)
            ending = f"The parent ({j}, {j + 1}) covers that, and its grid gives the five chances."
        self.story.value = f"Bits {i} and {i + 1} lead to <b>{reached}</b>. {ending}"
        self.picture.show(self._paint)

    def _paint(self, width: int) -> Svg:
        svg, chosen = Svg(min(width, 720), 352), self.pair.value - 1
        cell = svg.width / _N
        svg.text(0, 8, "Pairs of the new layer: ✓ has a parent, ✗ has none", "start", font_size=13)
        for pair in range(_N - 1):
            x, sound = cell * (pair + 1), parent_of(self.swaps.value, pair) is not None
            tip = f"Bits {shown(pair)} and {shown(pair + 1)}: {'a' if sound else 'no'} parent"
            fill = "mark" if pair == chosen else "panel"
            svg.rect(x - 17, 24, 34, 28, fill, rx=6, stroke="faint", key=pair, tip=tip)
            mark, tone = ("✓", "good") if sound else ("✗", "bad")
            svg.text(
                x,
                38,
                mark,
                fill=tone,
                font_size=17,
                font_weight=700,
                part="sound",
                value=int(sound),
            )
        for position, wire in enumerate(self.wires):
            start, end, lit = (
                cell * (position + 0.5),
                cell * (wire + 0.5),
                position - chosen in (0, 1),
            )
            line = [(start, 92), (start, 106), (end, 156), (end, 180)]
            svg.lines([line], "ink" if lit else "faint", 3 if lit else 1.5)
            svg.circle(start, 78, 14, "mark" if lit else "panel", stroke="ink" if lit else "faint")
            svg.text(start, 78, shown(position), fill="ink", font_size=15)
        for old in range(_N // 2):
            lit, x = old in self.old, cell * (2 * old + 1)
            look = {"rx": 8, "stroke": "ink" if lit else "faint"}
            svg.rect(x - cell + 4, 180, 2 * cell - 8, 48, "mark" if lit else "panel", **look)
            svg.text(x, 196, f"old bit {shown(old)}", fill="ink", font_size=14, font_weight=600)
            svg.text(x, 214, "both copies")
        for parent in range(_N // 2 - 1):
            left, right, y = cell * 2 * parent + 6, cell * (2 * parent + 4) - 6, 246 + 40 * parent
            holds = {parent, parent + 1} >= set(self.old)
            tone = "ink" if holds else "soft"
            bracket = [(left, y - 10), (left, y), (right, y), (right, y - 10)]
            svg.lines([bracket], tone, 3 if holds else 1)
            note(
                svg,
                (left + right) / 2,
                y + 11,
                f"parent ({shown(parent)}, {shown(parent + 1)})",
                tone=tone,
            )
        return svg
