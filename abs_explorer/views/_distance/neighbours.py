"""Every codeword of a tiny code, and how far each lies from the one that was sent."""

from collections import Counter

import numpy as np

from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.source import erasure_design
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.view import View

_N, _CELL, _ROW = 8, 15, 27


class Neighbours(View):
    """The polar codes of length 8."""

    def __init__(self) -> None:
        super().__init__()
        self.k = self.setting("near_k", controls.slider("Message bits k", 4, 1, 5))
        self.sent = self.setting("near_sent", controls.Index(min=0, value=0))
        hint = "Click a codeword to send it instead."
        self.picture = Picture(self, "Every codeword", hint, self._choose)
        self.stats, self.story = controls.html(), controls.html("story")
        self.show(controls.panel(self.k), self.picture, self.stats, self.story)

    def _choose(self, key: str) -> None:
        self.sent.value = int(key)

    def adjust(self) -> None:
        self.sent.max = 2**self.k.value - 1

    def draw(self) -> None:
        k = self.k.value
        messages = np.arange(2**k)[:, None] >> np.arange(k)[::-1] & 1
        self.words = erasure_design(_N, 0.5, "polar").code(k).encode(messages)
        self.differs = self.words != self.words[self.sent.value]
        counts = Counter(self.differs.sum(axis=1).tolist())
        del counts[0]
        self.stats.value = markup.stats(
            *((f"At distance {w}", markup.plural(counts[w], "codeword")) for w in sorted(counts))
        )
        self.story.value = (
            f"The minimum distance of this (8, {k}) code is <b>{min(counts)}</b>. "
            + (
                "Another codeword is sent, and other bits are marked. The counts stay."
                if self.sent.value
                else "All 0s are sent, so each codeword's distance is just its weight."
            )
        )
        legend = [(markup.patch("mark", "gold"), "a bit that differs from the sent codeword")]
        self.picture.show(self._paint, legend=legend)

    def _paint(self, width: int) -> Svg:
        across = min(max(width // 160, 1), 4, len(self.words))
        step = min(width / across, 200)
        svg = Svg(step * across, _ROW * -(-len(self.words) // across) + 4)
        for index, (word, differs) in enumerate(zip(self.words, self.differs, strict=True)):
            left, middle = 4 + step * (index % across), 2 + _ROW * (index // across + 0.5)
            sent, distance = index == self.sent.value, int(differs.sum())
            tip = f"{''.join(map(str, word))}: distance {distance} from the sent one"
            look = {"rx": 5, "stroke": "accent" if sent else "rule", "stroke_width": 1 + sent}
            svg.rect(left - 2, middle - 11, _N * _CELL + 4, 22, "page", key=index, tip=tip, **look)
            for at, bit in enumerate(word.tolist()):
                x, bold = left + _CELL * at, 700 if differs[at] else None
                if differs[at]:
                    svg.rect(x + 1, middle - 9, _CELL - 2, 18, "mark", pointer_events="none")
                svg.text(x + _CELL / 2, middle, bit, fill="ink", font_size=14, font_weight=bold)
            label, tone = ("sent", "accent") if sent else (distance, "soft")
            end = left + _N * _CELL + 7
            svg.text(end, middle, label, "start", fill=tone, font_size=13, part="d", value=distance)
        return svg
