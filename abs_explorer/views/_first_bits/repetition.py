"""Erasing bits by hand, without a code and with repetition, and what repetition costs."""

import random

import numpy as np

from abs_explorer._theory.channels import BEC
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.plotting.plot import Plot, unit_axis
from abs_explorer.views._kit.plotting.shapes import Sketch, bits_of
from abs_explorer.views._kit.view import View

from .survival import LONG_MESSAGE, survival

MESSAGE = (1, 0, 1, 1)
MOST_COPIES = 20


class Bare(View):
    """Four bits sent as they are, through a channel that the reader plays."""

    copies, key = 1, "bare"
    printed = "bare=4"

    def __init__(self) -> None:
        super().__init__()
        self.n = len(MESSAGE) * self.copies
        self.erased = self.setting(self.key, controls.Index(min=0, max=2**self.n - 1, value=0))
        hint = "Click a received bit to erase it, and again to bring it back."
        self.picture = Picture(self, "A message on its way", hint, self._toggle)
        self.story = controls.html("story")
        self.coin = self.button("Erase at random", self._toss)
        self.show(self.picture, self.story, controls.row(self.coin))

    def _toggle(self, key: str) -> None:
        self.erased.value ^= 1 << int(key)

    def _toss(self) -> None:
        self.erased.value = random.getrandbits(self.n)

    def draw(self) -> None:
        self.gone = np.reshape(bits_of(self.erased.value, self.n), (-1, self.copies))
        arrived = self.copies - self.gone.sum(axis=1)
        lost, spare = np.sum(arrived == 0), np.maximum(arrived - 1, 0).sum()
        self.picture.show(self._paint)
        story = f"{arrived.sum()} of {self.n} bits arrived. "
        if lost:
            story += markup.span("bad", f"✗ {markup.plural(lost, 'message bit')} lost.")
            story += " The receiver can only guess."
        else:
            story += markup.span("good", "✓ The whole message is known.")
        if spare:
            story += f" <b>{markup.plural(spare, 'spare bit')}</b> told the receiver nothing new."
        self.story.value = story

    def _paint(self, width: int) -> Sketch:
        titles = ["Message", *["Codeword"] * (self.copies > 1), "Received", "Read as"]
        svg = Sketch(min(width, 600), 66 * len(titles) - 22)
        heights = {title: 22 + 66 * row for row, title in enumerate(titles)}
        for title, y in heights.items():
            svg.text(0, y, title, "start", font_size=13)
        group = (svg.width - 64) / len(MESSAGE)
        cell = min(group / self.copies - 3, 44)
        size, received = (cell - 3, 34), heights["Received"]
        svg.rect(62, received - 45, svg.width - 62, 22, "panel", rx=5)
        for index, bit in enumerate(MESSAGE):
            middle, gone = 64 + group * (index + 0.5), self.gone[index].tolist()
            for copy, erased in enumerate(gone):
                x, at = middle + cell * (copy - (self.copies - 1) / 2), index * self.copies + copy
                route = [(middle, 39), (x, 71), (x, received)]
                useful = not erased and all(gone[:copy])
                svg.lines([route + [(x, received + 17), (middle, received + 49)] * useful], "faint")
                if self.copies > 1:
                    svg.box(x, heights["Codeword"], bit, "plain", size)
                look = "bad" if erased else "plain" if useful else "quiet"
                tip = f"{'Bring back' if erased else 'Erase'} bit {markup.shown(at)}"
                svg.box(x, received, "?" if erased else bit, look, size, key=at, tip=tip)
                if not (erased or useful):
                    svg.text(x + 3, received + 26, "spare", font_size=11)
            svg.box(middle, 22, bit, "message", size)
            answer, look = ("?", "bad") if all(gone) else (bit, "good")
            svg.box(middle, heights["Read as"], answer, look, size, part="answer")
        svg.text(0, received - 34, "channel", "start", font_style="italic")
        return svg


class Repeated(Bare):
    """The same, with every bit sent twice."""

    copies, key = 2, "twice"
    printed = "twice=48"


class Price(View):
    """The rate and the reliability of repetition, beside the capacity."""

    def __init__(self) -> None:
        super().__init__()
        self.copies = self.setting(
            "copies", controls.slider("Copies of each bit", 2, 1, MOST_COPIES)
        )
        self.picture = Picture(self, "Reliability against rate")
        self.story = controls.html("story")
        self.channel = BEC(0.5)
        self.show(controls.panel(self.copies), self.picture, self.story)

    def draw(self) -> None:
        copies = self.copies.value
        self.picture.show(self._paint, f"A message of {LONG_MESSAGE} bits, with ε = 0.5")
        self.story.value = (
            f"The rate is 1/{copies} = <b>{1 / copies:.3f}</b>. One bit is lost with chance "
            f"0.5{markup.sup(copies)}, so all {LONG_MESSAGE} get through with chance "
            f"(1 − 0.5{markup.sup(copies)}){markup.sup(LONG_MESSAGE)} = "
            f"<b>{markup.number(survival(0.5, copies))}</b>."
        )

    def _paint(self, width: int) -> Plot:
        axes = unit_axis("Rate"), unit_axis("Chance that all of it gets through")
        plot, capacity = Plot(min(width, 760), 300, *axes), self.channel.capacity
        wall = plot.x(capacity)
        plot.rect(wall, plot.top, plot.right - wall, plot.bottom - plot.top, "faint", opacity=0.18)
        plot.rule(capacity)
        for row, words in enumerate(("Above the capacity:", "too few bits arrive")):
            plot.text((wall + plot.right) / 2, plot.y(0.62) + 17 * row, words, font_size=13)
        counts = range(1, MOST_COPIES + 1)
        spots = plot.points((1 / each for each in counts), (survival(0.5, each) for each in counts))
        plot.lines([spots], "faint")
        plot.dots(spots, "soft", 6)
        plot.label(wall, plot.y(1), "★", fill="gold", font_size=24)
        plot.label(wall + 12, plot.y(0.93), "The goal", "start", fill="gold", font_weight=600)
        x, y = spots[self.copies.value - 1]
        plot.circle(x, y, 7, "accent")
        side = -1 if self.copies.value == 1 else 1
        plot.label(
            x + 10 * side,
            y + (15 if y < plot.y(0.9) else -14),
            "sent once" if side < 0 else f"{self.copies.value} copies",
            "start" if side > 0 else "end",
            fill="accent",
            font_weight=600,
        )
        return plot
