"""Stored curves without a CRC, beside the floors that their lightest words predict."""

from dataclasses import replace

import numpy as np

from abs_explorer._decoding.weights.spectrum import union_terms
from abs_explorer._paper import findings, rivals
from abs_explorer._paper.claims import GAINS, SIZES
from abs_explorer._simulation.point import setting_of
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.marks import note
from abs_explorer.views._kit.results import rate_plot, stored, wording
from abs_explorer.views._kit.results.rate_plot import RatePlot, Series
from abs_explorer.views._kit.results.stored import Comparison, Size
from abs_explorer.views._kit.theme import STYLES, Style
from abs_explorer.views._kit.view import View

CODES = {
    "polar": (rivals.PLAIN_POLAR, STYLES["polar"]),
    "abs": (rivals.PLAIN_ABS, replace(STYLES["abs"], label="Our ABS")),
    "authors": (rivals.PLAIN_AUTHORS, stored.AUTHORS),
}
_FLOOR = Style("Predicted floor: the lightest codewords' term", "ink")
_GRID = np.arange(0, 10, 0.05)


def lightest(name: str, size: Size) -> tuple[int, int] | None:
    """The distance of one of ``CODES``, and its number of words of that weight."""
    return findings.lightest_words(stored.STUDY, *size).get(CODES[name][0].name)


def floor(words: tuple[int, int], size: Size, ebn0_db: np.ndarray | float) -> np.ndarray:
    """The first term of the union bound."""
    return union_terms(dict([words]), size[1] / size[0], ebn0_db)[..., 0]


def predicted_reach(words: tuple[int, int], size: Size, fer: float) -> float:
    """The Eb/N0 at which that term meets ``fer``."""
    return float(np.interp(-np.log(fer), -np.log(floor(words, size, _GRID)), _GRID))


def _tell(words: tuple[int, int] | None) -> str:
    return f"{words[1]:,} of weight {words[0]}" if words else "not counted"


def _cell(words: tuple[int, int] | None, polar: tuple[int, int] | None) -> str:
    if not words:
        return _tell(words)
    further = polar and words[0] > polar[0]
    return f"{markup.span('mark', f'<b>{words[0]}</b>') if further else words[0]} ({words[1]:,})"


class Floor(View):
    """The polar code, measured and predicted."""

    printed = "floor_bound=1"

    def __init__(self) -> None:
        super().__init__()
        self.size = self.setting("floor_size", stored.size_choice((2048, 1024)))
        self.bound = self.setting("floor_bound", controls.checkbox("Draw the prediction"))
        self.crc = self.setting("floor_crc", controls.checkbox("Compare with a CRC", True))
        self.picture = Picture(self, "The measured curve and its floor")
        self.story = controls.html("story")
        self.show(controls.panel(self.size, self.bound, self.crc), self.picture, self.story)

    def draw(self) -> None:
        size, plain = self.size.value, replace(STYLES["polar"], label="Polar, no CRC")
        self.words = lightest("polar", size) if self.bound.value else None
        names = [("plain polar", plain), ("deep plain polar", plain)]
        if self.crc.value:
            width = setting_of(stored.curve("polar", size)[0]).crc
            names += [("polar", Style(f"Polar with {width} CRC bits", "good", "diamond"))]
        self.series = [Series(stored.curve(name, size, stored.DEEP), look) for name, look in names]
        legend = rate_plot.legend(self.series)
        legend += [(markup.swatch(_FLOOR, marker=False), _FLOOR.label)] * bool(self.words)
        self.picture.show(self._paint, legend=legend)
        last = self.series[0].points[-1]
        (ebn0,) = rate_plot.noises([last])
        told = f"Without a CRC, the counted FER at {ebn0:g} dB is <b>{wording.rate(last.fer)}</b>."
        if self.words:
            told += (
                f" The code's lightest codewords, {_tell(self.words)}, predict "
                f"<b>{wording.rate(float(floor(self.words, size, ebn0)))}</b>, with no frame sent."
            )
        removed = " A CRC rules out most light codewords, and the steep fall goes on."
        self.story.value = told + removed * self.crc.value

    def _paint(self, width: int) -> Svg:
        plot = RatePlot.around(min(width, 860), 390, self.series, 1e-6)
        labels = {0: ("floor", 1e-3, "start", 16), 2: ("waterfall", 1e-3, "end", -12)}
        for index, (words, fer, anchor, shift) in labels.items():
            if index < len(self.series) and (x := rate_plot.reach(self.series[index].points, fer)):
                note(plot, plot.x(x) + shift, plot.y(fer) - shift / 2, words, anchor)
        if self.words:
            plot.line(_GRID, floor(self.words, self.size.value, _GRID), _FLOOR, "floor")
        return plot


class ThreeFloors(View):
    """Polar, our ABS and the authors' ABS, with the gains that their counts predict."""

    def __init__(self) -> None:
        super().__init__()
        self.size = self.setting("three_size", stored.size_choice((2048, 1024)))
        levels = controls.choice("Read the gain at FER", wording.rates(3, 4, 5, 6), 1e-5)
        self.fer = self.setting("three_fer", levels)
        self.picture, self.table = Picture(self, "Three codes without a CRC"), controls.html()
        self.show(controls.panel(self.size, self.fer), self.picture, self.table)

    def draw(self) -> None:
        size, fer = self.size.value, self.fer.value
        self.words = {name: lightest(name, size) for name in CODES}
        self.series = [
            Series(stored.curve(f"deep plain {name}", size, stored.DEEP), style)
            for name, (_, style) in CODES.items()
        ]
        floors = (
            markup.swatch(Style("", "faint"), marker=False),
            "thin lines: their predicted floors",
        )
        self.picture.show(self._paint, legend=[*rate_plot.legend(self.series), floors])
        rows, polar = [], self.words["polar"]
        for (name, own), one in zip(self.words.items(), self.series, strict=True):
            found = findings.gain_or_none(list(self.series[0].points), list(one.points), fer)
            gains = ["–", wording.decibels(found.db) if found else "–"]
            if polar and own:
                saved = predicted_reach(polar, size, fer) - predicted_reach(own, size, fer)
                gains[0] = wording.decibels(saved)
            rows.append([one.style.html, _tell(own), *(["–"] * 2 if name == "polar" else gains)])
        head = (
            "Code",
            "Lightest codewords",
            "Gain predicted from them",
            "Gain estimated by decoding",
        )
        self.table.value = markup.table(head, rows)

    def _paint(self, width: int) -> Svg:
        size, known = self.size.value, {name: one for name, one in self.words.items() if one}
        ends = [predicted_reach(one, size, fer) for one in known.values() for fer in (1e-2, 1e-7)]
        ends = rate_plot.noises(p for one in self.series for p in one.points) or ends or [1, 4]
        across = rate_plot.ebn0_axis(min(ends) - 0.1, max(ends) + 0.1)
        plot = RatePlot(min(width, 860), 310, across, rate_plot.rate_axis(stored.DEEP, 0.1))
        with plot.clipped():
            for name, words in known.items():
                rates = floor(words, size, _GRID).clip(1e-30)
                plot.lines([plot.points(_GRID, rates)], CODES[name][1].tone, 1, part="floor")
        for index, one in enumerate(self.series):
            plot.series(one, f"curve {index}")
        plot.gain(self.series[0].points, self.series[2].points, self.fer.value)
        return plot


class Census(View):
    """The lightest words of the three codes, at every size."""

    FER = 1e-5

    def __init__(self) -> None:
        super().__init__()
        self.table, self.story = controls.html(), controls.html()
        self.show(self.table, self.story)

    def draw(self) -> None:
        gains = {
            name: Comparison("deep plain polar", f"deep plain {name}", self.FER).gains()
            for name in ("abs", "authors")
        }
        words = {size: {name: lightest(name, size) for name in CODES} for size in SIZES}
        rows = [
            [
                stored.size_name(size),
                *(_cell(one, own["polar"]) for one in own.values()),
                *(markup.signed(one[size].db) if size in one else "–" for one in gains.values()),
            ]
            for size, own in words.items()
        ]
        head = ["(n, k)", *(style.html for _, style in CODES.values())]
        self.table.value = markup.table([*head, "Our gain (dB)", "Their gain (dB)"], rows)
        pairs = [(one["polar"], one["abs"]) for one in words.values()]
        same = [(polar[1], own[1]) for polar, own in pairs if polar and own and polar[0] == own[0]]
        told = (
            f"Our ABS code has the polar code's distance at <b>{len(same)} of {len(SIZES)}</b> "
            f"sizes. At {sum(own < polar for polar, own in same)} of those it has fewer codewords "
            f"of that weight. Gains are over polar, estimated at a FER of {wording.rate(self.FER)}."
        )
        if gains["abs"] and gains["authors"]:
            ours, theirs = (max(gain.db for gain in one.values()) for one in gains.values())
            told += (
                f" The largest is <b>{wording.decibels(ours)}</b> for our codes and "
                f"<b>{wording.decibels(theirs)}</b> for the authors'. The paper says: up to "
                f"{GAINS['plain'][1]:g} dB."
            )
        self.story.value = told
