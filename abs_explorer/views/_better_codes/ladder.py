"""One idea at a time, and the Eb/N0 that the code then needs, beside 5G and the limit."""

from typing import Any

from abs_explorer._paper import findings
from abs_explorer._simulation.bounds import best_ebn0
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.marks import arrow, note
from abs_explorer.views._kit.plotting.motion import gliding
from abs_explorer.views._kit.plotting.plot import Axis, Plot
from abs_explorer.views._kit.results import rate_plot, stored, wording
from abs_explorer.views._kit.results.stored import SHALLOW, Size
from abs_explorer.views._kit.sharing.prepared import prepared_cache
from abs_explorer.views._kit.view import View

_IDEAS = {
    "one path": ("polar", "The polar code, decoded by successive cancellation."),
    "list": (
        "polar",
        "The same code, decoded with a list of 32. Its light codewords now set a floor.",
    ),
    "CRC": ("polar", "A CRC rules out most light codewords, and picks the sent one from the list."),
    "swaps": ("abs", "Swaps polarize the bits a little further. This is the ABS code."),
    "additions": ("plus", "Additions give each layer one more choice. This is the ABS+ code."),
    "dynamic bits": (
        stored.BEST.tone,
        "Dynamic bits replace the CRC, and a search picks layers and inputs to suit them.",
    ),
}


@prepared_cache
def rungs(size: Size) -> list[tuple[str, float, bool]]:
    """Each idea that was measured, the Eb/N0 that it needs, and whether that is an estimate."""
    found = findings.ladder(stored.STUDY, *size)
    return [(rung.idea, rung.reach.db, rung.points[0].estimated) for rung in found]


@prepared_cache
def yardsticks(size: Size) -> tuple[float, float | None]:
    """The Eb/N0 of the normal approximation, and that of the 5G code if there is one."""
    return best_ebn0(*size, SHALLOW), rate_plot.reach(stored.curve("5G", size), SHALLOW)


class Ladder(View):
    """A row for each idea so far."""

    def __init__(self) -> None:
        super().__init__()
        self.size = self.setting("ladder_size", stored.size_choice())
        self.step = self.setting("ladder_step", controls.Stepper(max=1, interval=3500))
        self.picture, self.story = Picture(self, "What each idea buys"), controls.html("story")
        self.show(self.step, self.picture, self.story, controls.panel(self.size))

    def adjust(self) -> None:
        self.rungs, (self.limit, self.nr) = rungs(self.size.value), yardsticks(self.size.value)
        self.step.resize(len(self.rungs) - 1)

    def draw(self) -> None:
        step = self.step.value
        idea, needs = self.rungs[step][0], [round(db, 2) for _, db, _ in self.rungs]
        self.step.caption = f"+ {idea}" if step else idea
        told, db = f"It needs <b>{wording.decibels(needs[step])}</b>", needs[step]
        if step:
            told += f", a gain of <b>{wording.decibels(needs[step - 1] - db)}</b>"
        told += f". This code is {wording.decibels(db - round(self.limit, 2))} from the limit"
        if self.nr is not None:
            lead = round(self.nr, 2) - db
            told += f", and {wording.decibels(abs(lead))} {'ahead of' if lead > 0 else 'behind'} 5G"
        self.story.value = markup.paragraphs(_IDEAS[idea][1], told + ".")
        legend = [("● ", "counted"), ("○ ", "estimated; so is the 5G line")]
        self.picture.show(self._paint, legend=legend)

    def _paint(self, width: int) -> Svg:
        label = f"Eb/N0 in dB for a FER of {wording.rate(SHALLOW)}"
        most = max(self.nr or 0, *(db for _, db, _ in self.rungs))
        names = {float(row): "+ " * bool(row) + one[0] for row, one in enumerate(self.rungs)}
        up = Axis("", len(names) - 0.5, -1, names)
        plot = Plot(width, 360, rate_plot.ebn0_axis(self.limit - 0.25, most + 0.25, label), up)
        wall = plot.left, plot.top, plot.x(self.limit) - plot.left, plot.bottom - plot.top
        plot.rect(*wall, "faint", opacity=0.35)
        for name, db, anchor in (("limit", self.limit, "start"), ("5G", self.nr, "start")):
            if db is not None:
                plot.rule(db, "ink")
                note(plot, plot.x(db) + 4, plot.top + 8, name, anchor, part=name, value=f"{db:.4f}")
        for row, (idea, db, estimated) in enumerate(self.rungs[: self.step.value + 1]):
            before, tone = self.rungs[max(row - 1, 0)][1], _IDEAS[idea][0]
            (x, y), start = plot.at(db, row), plot.x(before)
            if row:
                plot.lines([[(start, plot.y(row - 1) + 6), (start, y)]], "faint")
                if abs(x - start) > 9:
                    arrow(plot, (start, y), (x + (7 if x < start else -7), y), tone)
                words = wording.decibels(round(before, 2) - round(db, 2))
                right = max(x, start, plot.x(self.nr or db))
                if right + 70 < width:
                    note(plot, right + 10, y, words, "start", tone)
                else:
                    note(plot, (x + start) / 2 - 6, y + 15, words, tone=tone)
            look: dict[str, Any] = {"stroke": tone, "stroke_width": 2.5, "value": f"{db:.4f}"}
            with gliding(plot, (start - x) * (row == self.step.value)):
                plot.circle(x, y, 5, "page" if estimated else tone, part="rung", **look)
        return plot
