"""A counted curve, extended by ``estimate`` while the reader watches."""

from collections.abc import Sequence
from dataclasses import replace

from abs_explorer._codes.code import Code
from abs_explorer._simulation.point import Point, setting_of
from abs_explorer._simulation.rare.store import Store
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.job import Job
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.marks import note
from abs_explorer.views._kit.results import rate_plot, stored, wording
from abs_explorer.views._kit.results.rate_plot import RatePlot, Series
from abs_explorer.views._kit.theme import STYLES, Style
from abs_explorer.views._kit.view import View

from .workbench.growth import descend

RUNS = 4
_SIZES = ((256, 128), (512, 256), (1024, 512))
_INVITATION = "This is as far as the curve was counted. Press the button to go on by splitting."


class Extension(View):
    """One stored code. What has been estimated is kept, and the button goes on from there."""

    def __init__(self) -> None:
        super().__init__()
        self.job = Job(self, "Stopped. The button goes on from here.")
        self._store, self._found = Store(), dict[Code, Sequence[Point]]()
        sizes = stored.size_choice(_SIZES[0], _SIZES)
        self.size = self.setting("deep_size", sizes, self.job.cancel)
        families = controls.choice("Code", {"polar": "Polar", "abs": "ABS"}, "abs")
        self.family = self.setting("deep_family", families, self.job.cancel)
        self.extend = self.button(f"Extend to {wording.rate(stored.DEEP)}", self._start, True)
        self.picture, self.note = (
            Picture(self, "The curve and its extension"),
            controls.html("note"),
        )
        self.show(
            controls.panel(self.size, self.family, self.extend),
            controls.status(self.job, self.message, self.note),
            self.picture,
        )

    def reset(self) -> None:
        self.job.cancel()
        self._store, self._found = Store(), {}
        super().reset()

    def draw(self) -> None:
        (n, k), family = self.size.value, self.family.value
        self.counted = stored.curve(family, (n, k))
        self.code = stored.STUDY.design(family, n, k).code(k, setting_of(self.counted[0]).crc)
        self.estimated = self._found.get(self.code, [])
        style = replace(STYLES[family], label=f"{STYLES[family].label}, counted")
        extended = Style("estimated just now", "ink", line="dotted")
        self.series = [Series(self.counted, style), Series(self.estimated, extended)]
        self.picture.show(self._paint, legend=rate_plot.legend(self.series))
        self.note.value = self._tell(self.estimated[-1]) if self.estimated else _INVITATION

    def _tell(self, last: Point) -> str:
        frames, pace = 100 / last.fer, self.counted[-1].seconds / self.counted[-1].frames
        return (
            f"At {last.ebn0_db:g} dB the FER is about <b>{wording.rate(last.fer)}</b> (95%: "
            f"{' to '.join(map(wording.rate, last.fer_interval))}). Counting 100 errors there "
            f"would take {float(f'{frames:.2g}'):,.0f} frames, or about "
            f"{markup.plural(max(round(frames * pace / 60), 1), 'minute')} of computing."
        )

    def _paint(self, width: int) -> Svg:
        xs = rate_plot.noises([*self.counted, *self.estimated])
        start, end = rate_plot.noises([self.counted[0], self.counted[-1]])
        across = rate_plot.ebn0_axis(min(xs) - 0.1, max(max(xs) + 0.1, 1.75 * end - 0.75 * start))
        plot = RatePlot(min(width, 860), 400, across, rate_plot.rate_axis(stored.DEEP / 10))
        plot.level(stored.DEEP)
        note(plot, plot.left + 6, plot.y(stored.DEEP) - 10, "One frame in ten million", "start")
        for index, one in enumerate(self.series):
            plot.series(one, f"curve {index}")
        return plot

    def _start(self) -> None:
        code, store = self.code, self._store

        def arrived(points: Sequence[Point]) -> None:
            self._found[code] = [point for point in points if point.fer_interval[0] > 0]
            self.draw()

        how = {"down_to": stored.DEEP, "max_runs": RUNS, "results": store}
        self.job.start(lambda run: descend(run, code, arrived, **how), text="Starting…")
