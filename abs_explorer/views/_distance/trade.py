"""Trading a code's lightest rows for heavier ones, one at a time, with no swap involved."""

from functools import cache

import numpy as np

from abs_explorer._codes.code import Code
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.marks import note
from abs_explorer.views._kit.plotting.plot import Axis, Plot
from abs_explorer.views._kit.results import stored, wording
from abs_explorer.views._kit.sharing.prepared import prepared_cache
from abs_explorer.views._kit.theme import STYLES
from abs_explorer.views._kit.view import View

from .floors import predicted_reach

SIZE, FER = (2048, 1024), 1e-5


@cache
def traded(family: str) -> list[Code]:
    """The stored code, and then with ever more of its least reliable light rows frozen."""
    design, k = stored.STUDY.design(family, *SIZE), SIZE[1]
    used, spare = design.order[:k], design.order[k:]
    weight = design.row_weights[used].min()
    light = used[design.row_weights[used] == weight][::-1]
    heavy = spare[design.row_weights[spare] > weight]
    return [
        design.code(information_set=[*np.setdiff1d(used, light[:count]), *heavy[:count]])
        for count in range(len(light))
    ]


@prepared_cache
def trades(family: str) -> list[tuple[int, int, float]]:
    """For each of those codes: its distance, its words of that weight, and its sum of H."""
    entropies, found = stored.STUDY.design(family, *SIZE).entropies, []
    for code in traded(family):
        weight = int(code.row_weights.min())
        count = code.weight_spectrum(weight, workers=1)[weight]
        found.append((weight, count, float(entropies[code.information_set].sum())))
    return found


class Trade(View):
    """The exact number of lightest words after each trade."""

    printed = "trade_rows=9"

    def __init__(self) -> None:
        super().__init__()
        families = {"polar": "Polar (no swaps)", "abs": "Our ABS"}
        self.tables = {family: trades(family) for family in families}
        self.family = self.setting("trade_family", controls.choice("Code", families, "polar"))
        self.count = self.setting("trade_rows", controls.slider("Light rows traded", 0, 0, 1))
        self.picture, self.stats = Picture(self, "Lightest words after each trade"), controls.html()
        self.show(controls.panel(self.count, self.family), self.picture, self.stats)

    def adjust(self) -> None:
        self.trades = self.tables[self.family.value]
        self.count.max = len(self.trades) - 1

    def draw(self) -> None:
        first, now = trades("polar")[0], self.trades[self.count.value]
        before, after = (predicted_reach((one[0], one[1]), SIZE, FER) for one in (first, now))
        self.stats.value = markup.stats(
            (f"Rows of weight {now[0]} left", str(len(self.trades) - self.count.value)),
            (f"Codewords of weight {now[0]}", f"{now[1]:,}"),
            (
                f"Predicted gain over plain polar at {wording.rate(FER)}",
                wording.decibels(before - after),
            ),
            ("The price: the message bits' sum of H", f"{now[2] / self.trades[0][2] - 1:+.1%}"),
        )
        self.picture.show(self._paint)

    def _paint(self, width: int) -> Svg:
        longest, (weight, most, _) = len(trades("polar")), trades("polar")[0]
        across = Axis("Light rows traded", -0.6, longest - 0.4, {x: str(x) for x in range(longest)})
        ticks = {float(count): f"{count:,}" for count in range(0, most, 4000)}
        up = Axis(f"Codewords of weight {weight}", 0, most * 1.1, ticks)
        plot, tone = Plot(min(width, 820), 300, across, up), STYLES[self.family.value].tone
        for x, (_, count, _) in enumerate(self.trades[: self.count.value + 1]):
            left, right, top = plot.x(x - 0.38), plot.x(x + 0.38), plot.y(count)
            last = x == self.count.value
            look = {"opacity": 1 if last else 0.4, "part": "words", "value": count}
            plot.rect(left, top, right - left, plot.bottom - top, tone, **look)
            if last or right - left > 40:
                note(plot, plot.x(x), top - 10, f"{count:,}")
        return plot
