"""The gain at all twelve sizes beside the paper's claim, as one thing after another changes."""

import math
from typing import NamedTuple

from abs_explorer._paper.claims import GAINS, SIZES
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.results import rate_plot, stored, wording
from abs_explorer.views._kit.results.rate_plot import Series
from abs_explorer.views._kit.results.size_rows import SizeRows
from abs_explorer.views._kit.results.stored import DEEP, SHALLOW, SOURCES, Comparison
from abs_explorer.views._kit.view import View

CLAIM = GAINS["crc"]


class Stage(NamedTuple):
    """A comparison, its short name, and what is new in it."""

    comparison: Comparison
    name: str
    change: str


STAGES = (
    Stage(
        Comparison("polar", "abs", SHALLOW),
        "Our ABS code, at 10⁻⁴",
        "These are the counted curves from above.",
    ),
    Stage(
        Comparison("deep polar", "deep abs", DEEP),
        "Our ABS code, at 10⁻⁷",
        "Now we read the gain at the paper's far lower FER. That takes splitting, and each code "
        "gets the CRC that is best there.",
    ),
    Stage(
        Comparison("deep polar", "deep authors", DEEP),
        "The authors' ABS code, at 10⁻⁷",
        "Now we take the authors' own designs. Their quantizer is not ours, so their swaps and "
        "information bits differ, and so does their luck with the CRC. The polar code stays ours, "
        "as they published none. This is as near as we can get to the paper's comparison.",
    ),
    Stage(
        Comparison("best polar with a CRC", "best abs with a CRC", DEEP),
        "Both at their best, at 10⁻⁷",
        "So far every design was made for 2 dB. Now both of our codes may instead be designed for "
        "the Eb/N0 at which they are used, if that serves them better.",
    ),
)


def _spread(comparison: Comparison) -> str:
    found = [gain.db for gain in comparison.gains().values()]
    return f"{markup.signed(min(found))} to {wording.decibels(max(found))}"


def _average(comparison: Comparison) -> str:
    """With the half width of its 95% interval. The sizes are measured independently."""
    halves = [(gain.high - gain.low) / 2 for gain in comparison.gains().values()]
    half = math.hypot(*halves) / len(halves)
    return f"<b>{markup.signed(comparison.mean())}&nbsp;±&nbsp;{half:.2f}&nbsp;dB</b>"


def _reaching(comparison: Comparison) -> str:
    gains = comparison.gains().values()
    return f"{sum(gain.db >= CLAIM[0] for gain in gains)} of {len(gains)}"


class Sizes(View):
    """A row for each size, beside the curves of the chosen one."""

    def __init__(self) -> None:
        super().__init__()
        self.step = self.setting("sizes_step", controls.Stepper(max=len(STAGES) - 1, interval=5000))
        self.row = self.setting("sizes_row", controls.Index(min=0, max=len(SIZES) - 1, value=7))
        hint = "Click a row for its curves."
        self.rows = Picture(self, "The gain at each size", hint, self._choose, half=True)
        self.curves = Picture(self, "The curves of one size", half=True)
        self.story = controls.html("story")
        self.show(self.step, controls.columns(self.rows, self.curves), self.story)

    def _choose(self, key: str) -> None:
        self.row.value = int(key)

    def draw(self) -> None:
        self.stage = comparison, name, change = STAGES[self.step.value]
        self.step.caption = f"Step {self.step.value + 1} of {len(STAGES)}"
        self.size, self.style = SIZES[self.row.value], SOURCES[comparison.rival].style
        how = "estimated" if comparison.fer < SHALLOW else "counted"
        self.rows.show(self._paint, name, [("", f"{how}, with 95% intervals")])
        styles = SOURCES[comparison.reference].style, self.style
        pair = list(map(Series, comparison.curves(self.size), styles))
        self.curves.show(
            lambda width: rate_plot.magnified(width, 380, pair, comparison.fer),
            f"Close-up of {stored.size_name(self.size)}",
            rate_plot.legend(pair),
        )
        found = wording.MISSING
        if comparison.gains():
            found = (
                f"The gain averages {_average(comparison)}, and runs from "
                f"{_spread(comparison)}. <b>{_reaching(comparison)}</b> sizes reach the claimed "
                f"{CLAIM[0]:g} dB.{wording.covered(len(comparison.gains()))}"
            )
        self.story.value = markup.paragraphs(change, found)

    def _paint(self, width: int) -> Svg:
        every, now = [stage.comparison.gains() for stage in STAGES], self.step.value
        plot = SizeRows(width, 380, "Gain over polar in dB", every, CLAIM)
        plot.choose(self.size)
        estimated = self.stage.comparison.fer < SHALLOW
        plot.gains(every[now], self.style, estimated, every[max(now - 1, 0)])
        return plot


class Answer(View):
    """The four comparisons in one table, and what they come to."""

    def __init__(self) -> None:
        super().__init__()
        self.table, self.story = controls.html(), controls.html()
        self.show(self.story, self.table)

    def draw(self) -> None:
        rows = [
            [
                name + (" (estimated)" if one.fer < SHALLOW else " (counted)"),
                _average(one),
                wording.energy(one.mean()),
                _spread(one),
                _reaching(one),
            ]
            for one, name, _ in STAGES
            if one.gains()
        ]
        head = (
            "With a CRC and L = 32",
            "Average gain",
            "Energy",
            "Range",
            "Sizes that reach the claim",
        )
        self.table.value = markup.table(head, rows)
        self.story.value = markup.paragraphs(*self._conclusions())

    def _conclusions(self) -> list[str]:
        counted, _, paper, fair = (stage.comparison for stage in STAGES)
        told = [
            f"<b>At error rates that can be counted, swaps gain on average "
            f"{wording.decibels(counted.mean())}:</b> {wording.energy(counted.mean())} energy."
        ]
        if paper.gains():
            verdict = "is within" if CLAIM[0] <= round(paper.mean(), 2) else "falls short of"
            told.append(
                f"With the paper's ABS designs, at its FER, against our polar code, the average is "
                f"<b>{wording.decibels(paper.mean())}</b>. That {verdict} the claimed "
                f"{CLAIM[0]:g} to {CLAIM[1]:g} dB, which {_reaching(paper)} sizes reach."
            )
        redesign = Comparison("deep polar", "best polar with a CRC", DEEP)
        if fair.gains():
            told.append(
                f"At that depth it also matters which noise a code is designed for. Polar gains "
                f"{wording.decibels(redesign.mean())} just by being designed for the noise that "
                f"it meets. When both codes are designed that way, swaps gain {_average(fair)}."
            )
        return told
