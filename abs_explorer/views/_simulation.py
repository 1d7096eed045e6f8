"""Lesson 8: error-rate curves that grow while you watch."""

import time
from collections import defaultdict
from typing import Any

from .. import Code, Point, plot
from .._cores import spare_cores
from .._formats import figure, results_csv
from .._reproduction.growth import Goal, Line, grow
from .._simulation.ledger import Ledger, entries_of
from .._simulation.point import curves
from .._simulation.setting import Setting
from ._file_input import FileInput
from ._given import check_code
from ._kit import controls, markup
from ._kit.chart import Chart
from ._kit.job import Job, Run
from ._kit.view import View
from ._simulation_charts import Shown, counts, draw_curves, summary
from ._simulation_codes import CodeChoice

MAX_SECONDS = 600
MAX_N = 2**14
MAX_CURVES, MAX_POINTS = 12, 400

_RATES = {float(f"1e-{power}"): f"10{markup.sup(-power)}" for power in range(1, 7)}
_FRAMES = {10**power: f"10{markup.sup(power)}" for power in range(3, 9)}
_REDRAW_SECONDS = 0.4
_ENDINGS = {
    "errors": "Done: every curve is below the target, with enough errors at each point.",
    "frames": "Done, but a point reached the frame limit before it had enough errors.",
    "time": f"Paused at the page's time limit of {MAX_SECONDS // 60} minutes. Run goes on from here.",
}


class Simulation(View):
    """The paper's sizes, new codes, or your own ``codes`` (the first is the reference) on AWGN."""

    def __init__(self, *codes: Code) -> None:
        given = [check_code(code, MAX_N) for code in codes]
        super().__init__()
        self.ledgers: dict[str, Ledger] = defaultdict(Ledger)
        self.curves: list[Shown] = []
        self.uploaded: list[Shown] = []
        self._live: dict[Setting, Point] = {}
        self._key: tuple[Any, ...] = ()
        self.job = Job(self)
        self.choice = CodeChoice(self, given, self._chosen)
        deep = 1e-3 if given else 1e-4
        self.target = self.setting("fer", controls.choice("Go down to FER", _RATES, deep))
        self.errors = self.setting(
            "errors", controls.choice("Errors a point", (20, 100, 300, 1000), 100 if given else 300)
        )
        self.frames = self.setting("frames", controls.choice("Most frames a point", _FRAMES, 10**7))
        self.gain_at = self.setting("gain", controls.choice("Read the gain at FER", _RATES, 1e-3))
        self.ml_bound = self.setting("ml", controls.checkbox("ML lower bound"))
        self.detail = controls.choice("Counts of", {0: ""}, 0)
        self.detail.observe(lambda _: self.draw_counts(), "value")
        self.run = self.button("Run", self._start, primary=True)
        self.chart = Chart(
            "Frame error rate, with 95% bands",
            "Eb/N0 (dB)",
            "Frame error rate",
            y_log=True,
            height=380,
        )
        self.summary, self.counts, self.note = (
            controls.html(),
            controls.html(),
            controls.html("note"),
        )
        self.format = controls.choice(
            "File",
            {"csv": "Counts (CSV)"} | {name: f"Figure ({name.upper()})" for name in figure.FORMATS},
            "csv",
        )
        self.upload = FileInput(self, "Or add a results file", self._open)
        self.show(
            controls.panel(*self.choice.controls),
            self.chart,
            self.note,
            controls.panel(self.target, self.errors, self.frames, self.run),
            self.job,
            self.message,
            controls.panel(self.gain_at, self.detail, self.ml_bound),
            self.summary,
            self.counts,
            controls.panel(self.format, self.download("Download", self.file), self.upload),
        )

    @property
    def ledger(self) -> Ledger:
        """All that is known for the chosen size. Your own codes start from nothing."""
        if self.choice.size.value not in self.ledgers:
            self.ledgers[self.choice.size.value].record(entries_of(self.choice.stored()))
        return self.ledgers[self.choice.size.value]

    def _chosen(self) -> None:
        """On moving between stored and new codes, propose a goal that suits them."""
        if self._key[:1] != self.choice.key[:1] and "own" in (self._key[0], self.choice.key[0]):
            self.target.value, self.errors.value = (1e-3, 100) if self.choice.own else (1e-4, 300)

    def adjust(self) -> None:
        self.choice.adjust()

    def _points(self, line: Line) -> list[Point]:
        known = {point._setting: point for point in self.ledger.points()}
        for setting, point in self._live.items():
            if setting not in known or point.frames > known[setting].frames:
                known[setting] = point
        own = [point for point in known.values() if line.owns(point) and point.frames]
        return sorted(own, key=lambda point: point._setting.noise)

    def _shown(self, line: Line) -> Shown:
        points = self._points(line)
        stored = sum(point.frames for point in self.choice.stored() if line.owns(point))
        added = sum(point.frames for point in points) - stored
        origin = "your run" if not stored else f"stored + {added:,} of yours" if added else "stored"
        return Shown(line.label, points, origin, line.code)

    def draw(self) -> None:
        if self._key != self.choice.key:
            self._key, self._live = self.choice.key, {}
            self.job.cancel()
        self.curves = []
        try:
            lines = self.choice.lines()
            others = [
                one for one in self.uploaded if not any(line.owns(one.points[0]) for line in lines)
            ]
            self.curves = [*map(self._shown, lines), *others]
        finally:  # impossible settings leave an empty figure, not the last one
            self._plot()

    def _plot(self) -> None:
        draw_curves(self.chart, self.curves, *self.choice.dimensions(), self.ml_bound.value)
        self.summary.value = summary(self.curves, self.gain_at.value)
        controls.set_options(
            self.detail, dict(enumerate(one.label for one in self.curves)) or {0: "–"}, 0
        )
        self.draw_counts()
        if self.choice.own:
            self.note.value = "Nothing is stored for your own codes. Run builds and measures them, and goes on from where it stopped."
        else:
            self.note.value = "Stored curves come from <code>abs-explorer reproduce --preset full</code>. Run adds new frames to them."

    def draw_counts(self) -> None:
        """Fill the table of one curve's points."""
        index = self.detail.value or 0
        self.counts.value = counts(self.curves[index]) if index < len(self.curves) else ""

    def _start(self) -> None:
        if unbuilt := self.choice.unbuilt():
            self.job.start(
                lambda run: self.choice.build(unbuilt, run), lambda _: self._start(), "Building…"
            )
            return
        lines, ledger = self.choice.lines(), self.ledger
        goal = Goal(self.target.value, self.errors.value, self.frames.value, MAX_SECONDS)
        drawn = 0.0

        def work(run: Run) -> str:
            def progress(point: Point) -> None:
                nonlocal drawn
                done = max(point.frame_errors / goal.errors, point.frames / goal.frames)
                tally = f"{point.frame_errors} errors in {point.frames:,} frames"
                run.progress(done, f"{point.label} at {point.ebn0_db:g} dB: {tally}")
                if time.monotonic() - drawn > _REDRAW_SECONDS:
                    run.publish(self._update, point)
                    drawn = time.monotonic()

            return grow(lines, ledger, goal, spare_cores(), progress)

        self.job.start(
            work, lambda ending: self.message.say(_ENDINGS[ending]), "Starting…", self.draw
        )

    def _update(self, point: Point) -> None:
        self._live = {point._setting: point}
        self.draw()

    def _open(self, name: str, loaded: Any) -> None:
        if not isinstance(loaded, list):
            raise ValueError("this is a design or a code, not results; lesson 7 opens designs")
        if not loaded or any(point.ebn0_db is None for point in loaded):
            raise ValueError(
                "this page draws curves on the AWGN channel, and the file has other or no points"
            )
        lines = self.choice.lines()
        ours = [point for point in loaded if any(line.owns(point) for line in lines)]
        others = curves(point for point in loaded if not any(line.owns(point) for line in lines))
        if len(others) > MAX_CURVES or len(loaded) > MAX_POINTS:
            raise ValueError(
                f"a page draws at most {MAX_CURVES} curves and {MAX_POINTS} points from a file; "
                "use abs-explorer plot"
            )
        self.ledger.record(entries_of(loaded))  # a curve chosen later resumes from these too
        self.uploaded = [Shown(points[0].label, points, name) for points in others]
        self.message.say(
            f"{name}: {len(ours)} points joined the chosen curves, and {len(others)} other curves are drawn.",
            "success",
        )

    def file(self) -> tuple[str, bytes]:
        """The counts or the figure of the curves on the page."""
        points, format = (
            [point for curve in self.curves for point in curve.points],
            self.format.value,
        )
        if not points:
            raise ValueError("There is nothing to download yet. Press Run first.")
        if format == "csv":
            return "results.csv", results_csv.HEADER + results_csv.dumps(entries_of(points))
        return f"curves.{format}", figure.render(plot(points), format)
