"""The weights of a code's rows, and what its lightest rows cost."""

from functools import lru_cache, partial

import numpy as np

from abs_explorer._codes.code import Code
from abs_explorer._codes.design import Design
from abs_explorer._construction.build import construct
from abs_explorer._simulation.point import Point
from abs_explorer._simulation.simulate import simulate
from abs_explorer._theory.channels import AWGN
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.chart import Chart, count_ticks, decades
from abs_explorer.views._kit.inputs.given import check_design
from abs_explorer.views._kit.inputs.source import family_choice, keep_rate, message_bits
from abs_explorer.views._kit.job import Job, Run
from abs_explorer.views._kit.theme import STYLES, Style
from abs_explorer.views._kit.theory.circuit import minimum_distance
from abs_explorer.views._kit.workbench import Workbench

EBN0_DB = (1.5, 2.0, 2.5, 3.0)
_BARRED = Style("light rows barred", "gold", "diamond", "dotted")


@lru_cache(maxsize=8)
def _design(n: int, family: str) -> Design:
    return construct(n, AWGN(2.0, 0.5), family, quantizer="draft")


class RowWeights(Workbench):
    """A code with and without its light rows: for Gaussian noise, or from your own ``design``."""

    def __init__(self, design: Design | None = None) -> None:
        self.given = None if design is None else check_design(design, 2048, layers=False)
        super().__init__("Unfold the experiment on light rows")
        n = self.given.n if self.given else 256
        self.length, self.family = (
            controls.choice("Length n", (32, 64, 128, 256), 256),
            family_choice(),
        )
        self.k = message_bits(n // 2, n)
        offered = (
            []
            if self.given
            else [
                self.setting("rows_n", self.length, lambda: keep_rate(self.k, self.length.value)),
                self.setting("rows_family", self.family),
            ]
        )
        self.setting("rows_k", self.k)
        self.lightest = self.setting("lightest", controls.choice("Least weight", [16], 16))
        counts = {count: f"{count:,}" for count in (2000, 20_000, 100_000)}
        self.frames = self.setting("rows_frames", controls.choice("Frames per point", counts, 2000))
        self.weights = Chart("The rows that carry the message", "Row weight", "Rows")
        self.errors = Chart(
            "The share of frames decoded wrongly", "Eb/N0 in dB", "Frame error rate", y_log=True
        )
        self.stats, self.job = controls.html(), Job(self)
        self.again = self.button("Run again", lambda: None)
        self.points: list[dict[float | None, Point]] = []
        panel = controls.panel(*offered, self.k, self.lightest, self.frames)
        self.show(
            panel,
            controls.columns(self.weights, self.errors),
            controls.stack(self.stats, self.job, controls.row(self.again)),
        )

    def adjust(self) -> None:
        if not self.unfolded.value:
            return
        self.design = self.given or _design(self.length.value, self.family.value)
        self.k.max = self.design.n
        heaviest = np.sort(self.design.row_weights)[-self.k.value]
        possible = [w for w in np.unique(self.design.row_weights).tolist() if w <= heaviest]
        controls.set_options(self.lightest, possible, possible[-1])

    def draw(self) -> None:
        codes = [
            self.design.code(self.k.value, min_row_weight=least)
            for least in (1, self.lightest.value)
        ]
        own = STYLES[self.design.family]
        self.styles = Style("most reliable rows", own.tone, own.marker, own.line), _BARRED
        weights = np.unique(np.concatenate([code.row_weights for code in codes]))
        stride = 1 + len(weights) // 10
        self.weights.axis(
            "x",
            -0.5,
            len(weights) - 0.5,
            {at: str(weights[at]) for at in range(0, len(weights), stride)},
        )
        counts = [(code.row_weights[:, None] == weights).sum(axis=0) for code in codes]
        ticks = count_ticks(int(np.max(counts)))
        self.weights.axis("y", 0, max(ticks), ticks)
        with self.weights.drawing():
            for side, style in enumerate(self.styles):
                places = np.arange(len(weights)) + 0.4 * side - 0.2
                label = f"{style.label} ({('left', 'right')[side]})"
                self.weights.bars(style.label, places, counts[side], style, label, width=0.36)
        self.stats.value = markup.stats(*map(_distance_tile, self.styles, codes))
        self.points = [{}, {}]
        self._plot_errors()
        controls.set_visible(self.again, False)
        work = partial(self._simulate, codes, self.frames.value)
        self.job.start(work, text="Simulating", ended=self._ended)

    def _ended(self) -> None:
        counted = sum(point.frames for curve in self.points for point in curve.values())
        controls.set_visible(self.again, counted < 2 * len(EBN0_DB) * self.frames.value)

    def _simulate(self, codes: list[Code], frames: int, run: Run) -> None:
        run.linger()
        for index, (ebn0, side) in enumerate((ebn0, side) for ebn0 in EBN0_DB for side in (0, 1)):

            def report(point: Point, index: int = index) -> None:
                run.progress((index + point.frames / frames) / (2 * len(EBN0_DB)), "Simulating")

            run.progress(index / (2 * len(EBN0_DB)), "Simulating")
            (point,) = simulate(
                codes[side],
                ebn0_db=[ebn0],
                list_size=32,
                max_errors=frames,
                max_frames=frames,
                workers=1,
                progress=report,
            )
            run.publish(self._arrived, side, point)

    def _arrived(self, side: int, point: Point) -> None:
        self.points[side][point.ebn0_db] = point
        self._plot_errors()

    def _plot_errors(self) -> None:
        ticks = decades(1 / self.frames.value, 1)
        floor = min(ticks)
        self.errors.axis("x", EBN0_DB[0], EBN0_DB[-1], {ebn0: f"{ebn0:g}" for ebn0 in EBN0_DB})
        self.errors.axis("y", floor, 1, ticks)
        with self.errors.drawing():
            for style, curve in zip(self.styles, self.points, strict=True):
                x, fer = np.array(list(curve), float), np.array([p.fer for p in curve.values()])
                low, high = np.array([p.fer_interval for p in curve.values()]).reshape(-1, 2).T
                self.errors.band(f"{style.label} band", x, low.clip(floor), high, style)
                self.errors.line(style.label, x, fer, style, style.label)
                none = fer == 0
                bound = Style("", style.tone, "triangle-down")
                self.errors.line(
                    f"{style.label} bound",
                    x[none],
                    high[none],
                    bound,
                    "no error: upper bound" * bool(none.any()),
                    joined=False,
                )


def _distance_tile(style: Style, code: Code) -> tuple[str, str]:
    low, high = minimum_distance(code)
    lightest = code.row_weights.min()
    rows = markup.plural(int(np.sum(code.row_weights == lightest)), "row")
    distance = low if low == high else f"at most {high}"
    return f"{style.html}: {rows} of weight {lightest}", f"minimum distance {distance}"
