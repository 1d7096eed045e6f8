"""Gains at the paper's twelve sizes, one row for each."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from abs_explorer._paper.claims import SIZES
from abs_explorer._simulation.gain import Gain
from abs_explorer.views._kit.plotting.marks import note
from abs_explorer.views._kit.plotting.motion import gliding
from abs_explorer.views._kit.plotting.plot import Axis, Plot
from abs_explorer.views._kit.theme import Style

from . import wording
from .rate_plot import ebn0_axis
from .stored import Size, size_name

Gains = Mapping[Size, Gain]


class SizeRows(Plot):
    """Axes that hold 0, the range ``claimed``, which is shaded, and all of ``shown``."""

    def __init__(
        self,
        width: float,
        height: float,
        label: str,
        shown: Iterable[Gains],
        claimed: tuple[float, float] | None = None,
    ) -> None:
        ends = [0.0, *(claimed or ()), *(one.db for gains in shown for one in gains.values())]
        rows = {float(row): size_name(size) for row, size in enumerate(SIZES)}
        up = Axis("Size (n, k)", len(SIZES) - 0.4, -1.4 if claimed else -0.6, rows)
        super().__init__(width, height, ebn0_axis(min(ends) - 0.06, max(ends) + 0.06, label), up)
        if claimed:
            left, right = map(self.x, claimed)
            self.rect(left, self.top, right - left, self.bottom - self.top, "mark", opacity=0.6)
            note(self, right, self.top + 10, "The paper's claim", "end", "gold")
        self.lines([[(self.x(0), self.top), (self.x(0), self.bottom)]], "soft", 1.5)

    def gains(
        self,
        gains: Gains,
        style: Style,
        estimated: bool,
        before: Gains | None = None,
        dy: float = 0,
    ) -> None:
        """A marker with its 95% interval in each row. It glides there from ``before``."""
        for size, gain in gains.items():
            place = gain.db, SIZES.index(size) + dy
            low, high = (
                min(max(self.x(end), self.left), self.right) for end in (gain.low, gain.high)
            )
            tip = f"{size_name(size)}: {wording.decibels(gain.db)} ({wording.interval(gain)})"
            with gliding(self, self.x((before or {}).get(size, gain).db) - self.x(gain.db)):
                self.lines([[(low, self.y(place[1])), (high, self.y(place[1]))]], style.tone, 1.5)
                self.marker(place, style, 5, tip=tip, part="gain", value=f"{gain.db:.6f}")
                if estimated:
                    self.marker(place, replace(style, tone="page"), 3, tip=tip, part="hollow")

    def choose(self, chosen: Size) -> None:
        """Make each row a button whose key is its number, and frame the chosen one."""
        height = self.y(1) - self.y(0)
        for row, size in enumerate(SIZES):
            box = 20, self.y(row) - height / 2, self.right - 18, height
            outline = "accent" if size == chosen else None
            tip = f"Show the curves of {size_name(size)}"
            self.rect(*box, "transparent", rx=5, stroke=outline, key=row, tip=tip)
