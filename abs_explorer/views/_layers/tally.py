"""Why a swap keeps the sum: count the erasure patterns that lose each bit."""

from abs_explorer.views._kit import controls
from abs_explorer.views._kit.markup import number, shown, sub
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.marks import note
from abs_explorer.views._kit.plotting.motion import gliding
from abs_explorer.views._kit.view import View

from .neighbours import ONLY_XOR, PAIRS, TONES, N, losses, lost, patterns

_GROUPS = ("both A and B", "only A", "only A ⊕ B", "only B", "nothing about them")


class Tally(View):
    """The 256 patterns of length 8, grouped by what they reveal about two neighbours."""

    printed = "sum_swap=1"

    def __init__(self) -> None:
        super().__init__()
        self.pair = self.setting("sum_pair", controls.choice("A and B are bits", PAIRS, 4))
        self.swapped = self.setting("sum_swap", controls.checkbox("Swap: decode B first"))
        self.chosen = self.setting("sum_pattern", controls.Index(min=0, max=2**N, value=0))
        hint = "Each square is one pattern of erasures. Click one to look inside."
        self.picture = Picture(self, "Every erasure pattern", hint, self._choose)
        self.story = controls.html("story")
        self.show(controls.panel(self.pair, self.swapped), self.picture, self.story)

    def _choose(self, key: str) -> None:
        self.chosen.value = shown(int(key))

    def draw(self) -> None:
        self.patterns = patterns(self.pair.value - 1)
        example = next(each for each in reversed(self.patterns) if each.group == ONLY_XOR)
        self.pattern = self.patterns[self.chosen.value - 1] if self.chosen.value else example
        self.picture.show(self._paint)
        bits = "&nbsp;".join(
            f"<b>x{sub(shown(j))}</b>" if self.pattern.arrived >> j & 1 else "?" for j in range(N)
        )
        found = [
            f"{' ⊕ '.join(f'x{sub(shown(j))}' for j in columns)} gives <b>{name}</b>"
            for name, columns in sorted(self.pattern.recipes.items(), key=lambda item: len(item[0]))
        ][:2]
        first, second = "BA" if self.swapped.value else "AB"
        ending = (
            "Neither is lost, in either order.",
            "B is lost, in either order.",
            f"{first} comes first, and is lost. Given {first}, the XOR then reveals {second}.",
            "A is lost, in either order.",
            "Both are lost, in either order.",
        )[self.pattern.group]
        earlier = (
            "Take away the earlier bits, which are known, and " if self.pair.value > 1 else "Here "
        )
        self.story.value = (
            f"In the ringed pattern the receiver gets &nbsp;{bits}&nbsp; (? is an erasure).<br>"
            f"{earlier}{', and '.join(found) or 'no XOR of these gives A, B or A ⊕ B'}. {ending}"
        )

    def _paint(self, width: int) -> Svg:
        svg, swapped = Svg(min(width, 760), 0), self.swapped.value
        column = 80 if width > 600 else 58
        room = svg.width - 2 * column
        side = 15 if room > 500 else 12
        across = int(room // side)
        places = {"A": room + 0.5 * column, "B": room + 1.5 * column}
        svg.text(0, 10, "What arrives reveals…", "start", font_size=13)
        for name, x in places.items():
            svg.text(x, 10, f"{name} lost", fill=TONES[name], font_size=14, font_weight=700)
        top = 24
        for group, label in enumerate(_GROUPS):
            members = [each for each in reversed(self.patterns) if each.group == group]
            height = 26 + side * -(-len(members) // across)
            if group == ONLY_XOR:
                svg.rect(0, top, svg.width, height, "mark")
            svg.lines([[(0, top), (svg.width, top)]], "rule")
            svg.text(4, top + 12, f"{label}: {len(members)}", "start", fill="ink", font_size=14)
            for index, each in enumerate(members):
                x, y = 4 + side * (index % across), top + 23 + side * (index // across)
                bits = " ".join(
                    f"x{sub(shown(j))}" if each.arrived >> j & 1 else "?" for j in range(N)
                )
                svg.rect(x, y, side - 3, side - 3, "faint", rx=2, key=each.arrived, tip=bits)
                if each is self.pattern:
                    svg.rect(
                        x - 1, y - 1, side - 1, side - 1, "none", stroke="ink", stroke_width=2.5
                    )
            for name in lost(group, swapped):
                with gliding(svg, -column * (swapped and group == ONLY_XOR)):
                    svg.text(places[name], top + height / 2, len(members), fill="ink", font_size=16)
            top += height
        svg.lines([[(0, top), (svg.width, top)]], "ink")
        counts = losses(self.pair.value - 1, swapped)
        total = "Patterns in which it is lost:"
        svg.text(room - 4, top + 15, total, "end", fill="ink", font_size=14)
        svg.text(room - 4, top + 37, f"Divided by {2**N}, that is H:", "end", font_size=14)
        for name, x in places.items():
            count, tone = counts[name], TONES[name]
            note(svg, x, top + 15, count, tone=tone, font_size=16, part="lost", value=count)
            note(svg, x, top + 37, number(count / 2**N), tone=tone)
        svg.height = top + 50
        return svg
