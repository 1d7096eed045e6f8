"""Two counted curves, and the gain between them as an arrow."""

from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.results import rate_plot, stored, wording
from abs_explorer.views._kit.results.rate_plot import RatePlot, Series
from abs_explorer.views._kit.results.stored import Comparison
from abs_explorer.views._kit.theme import STYLES
from abs_explorer.views._kit.view import View


class Reading(View):
    """The whole curves, beside a close-up of where the gain is read."""

    def __init__(self) -> None:
        super().__init__()
        levels = controls.choice_slider("Read the gain at FER", wording.rates(1, 2, 3, 4), 1e-4)
        self.fer = self.setting("read_fer", levels)
        self.size = self.setting("read_size", stored.size_choice())
        self.whole = Picture(self, "The two curves", half=True)
        self.detail = Picture(self, "The gain, magnified", half=True)
        self.stats = controls.html()
        pictures = controls.columns(self.whole, self.detail)
        self.show(controls.panel(self.fer, self.size), pictures, self.stats)

    def draw(self) -> None:
        size, fer = self.size.value, self.fer.value
        comparison = Comparison("polar", "abs", fer)
        self.pair = list(map(Series, comparison.curves(size), (STYLES["polar"], STYLES["abs"])))
        legend = rate_plot.legend(self.pair)
        self.whole.show(self._paint, "The whole curves", legend)
        self.detail.show(
            lambda width: rate_plot.magnified(width, 340, self.pair, fer),
            "The box, magnified",
            legend,
        )
        if not (gain := comparison.gain(size)):
            self.stats.value = "These curves were not both counted at so high an error rate."
            return
        polar, own = (rate_plot.reach(one.points, fer) for one in self.pair)
        self.stats.value = markup.stats(
            ("Polar needs", f"{polar:.2f} dB"),
            ("ABS needs", f"{own:.2f} dB"),
            (f"Gain (95%: {wording.interval(gain)})", wording.decibels(gain.db)),
            ("Energy that ABS needs", wording.energy(gain.db)),
        )

    def _paint(self, width: int) -> Svg:
        plot = RatePlot.around(width, 340, self.pair, stored.SHALLOW / 4)
        plot.level(self.fer.value)
        across, up = rate_plot.close_up(self.pair, self.fer.value)
        (left, top), (right, bottom) = plot.at(across.low, up.high), plot.at(across.high, up.low)
        with plot.clipped():
            right = min(right, plot.right - 1)
            plot.rect(left, top, right - left, bottom - top, "none", stroke="ink")
        return plot
