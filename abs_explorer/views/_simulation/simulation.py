"""Lesson 8: error-rate curves that grow while you watch."""

import time
from typing import Any

from abs_explorer._codes.code import Code
from abs_explorer._files import figure
from abs_explorer._files.figure import plot
from abs_explorer._formats import results_csv
from abs_explorer._formats.result_records import NOISE_NAMES
from abs_explorer._runtime.cores import spare_cores
from abs_explorer._simulation.ledger import Ledger, entries_of
from abs_explorer._simulation.point import Point, curves, has_rate, setting_of
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.chart import Chart
from abs_explorer.views._kit.inputs.files import Files
from abs_explorer.views._kit.inputs.given import check_code
from abs_explorer.views._kit.job import Job, Run
from abs_explorer.views._kit.view import View

from .charts import Shown, counts, draw_curves, summary
from .codes import CodeChoice
from .growth import Goal, Line, grow

MAX_SECONDS = 600
MAX_N = 2**14
MAX_CURVES, MAX_POINTS = 12, 400

_RATES = {float(f"1e-{power}"): f"10{markup.sup(-power)}" for power in range(1, 7)}
_FRAMES = {10**power: f"10{markup.sup(power)}" for power in range(3, 9)}
_FORMATS = {"csv": "Counts (CSV)"} | {name: f"Figure ({name.upper()})" for name in figure.FORMATS}
_NEW_GOAL, _STORED_GOAL = (1e-3, 100), (1e-4, 300)
_REDRAW_SECONDS = 0.4
_ENDINGS = {
    "errors": "Done: every curve is below the target, with enough errors at each point.",
    "frames": "Done, but a point reached the frame limit before it had enough errors.",
    "time": f"Paused at the page's limit of {MAX_SECONDS // 60} minutes. Run goes on from here.",
}


class Simulation(View):
    """The paper's sizes, new codes, or your own ``codes`` (the first is the reference) on AWGN."""

    def __init__(self, *codes: Code) -> None:
        given = [check_code(code, MAX_N) for code in codes]
        super().__init__()
        self.curves: list[Shown] = []
        self._ledgers: dict[str, Ledger] = {}
        self._opened: list[Shown] = []
        self._live: Point | None = None
        self._key: tuple[Any, ...] = ()
        self.job = Job(self, "Stopped. The counts are kept, and Run goes on from here.")
        self.choice = CodeChoice(self, given, self._chosen)
        fer, errors = _NEW_GOAL if given else _STORED_GOAL
        self.target = self.setting("fer", controls.choice("Go down to FER", _RATES, fer))
        self.errors = self.setting(
            "errors", controls.choice("Errors per point", (20, 100, 300, 1000), errors)
        )
        self.frames = self.setting(
            "frames", controls.choice("Frame limit per point", _FRAMES, 10**7)
        )
        self.gain_at = self.setting("gain", controls.choice("Read the gain at FER", _RATES, fer))
        self.ml_bound = self.setting("ml", controls.checkbox("Show the ML lower bound"))
        self.detail = controls.choice("The counts behind", {0: ""}, 0)
        self.detail.observe(lambda _: self._draw_counts(), "value")
        self.run = self.button("Run", self._start, primary=True)
        self.chart = Chart(
            "Frame error rate, with 95% bands",
            "Eb/N0 in dB",
            "Frame error rate (FER)",
            y_log=True,
            height=400,
        )
        self.summary, self.counts = controls.html(), controls.html()
        self.note = controls.html("note")
        self.tables = controls.stack(self.summary, controls.panel(self.detail), self.counts)
        self.forget = self.button("Remove the file's curves", self._forget)
        self.files = Files(self, "results or code", _FORMATS, self._write, self._open, self.forget)
        self.show(
            controls.panel(*self.choice.controls),
            controls.panel(self.target, self.errors, self.frames, self.run),
            controls.status(self.job, self.message, self.note),
            self.chart,
            controls.panel(self.gain_at, self.ml_bound),
            self.tables,
            self.files,
        )

    def _ledger(self) -> Ledger:
        """All that is known for the chosen size. Your own codes start from nothing."""
        size = self.choice.size.value
        if size not in self._ledgers:
            self._ledgers[size] = Ledger(entries_of(self.choice.stored()))
        return self._ledgers[size]

    def _chosen(self) -> None:
        """Propose a goal that suits the new codes, and a gain that their stored curves reach."""
        if self.choice.own != self._was_own:
            self.target.value, self.errors.value = _NEW_GOAL if self.choice.own else _STORED_GOAL
            self.gain_at.value = self.target.value
        if not self.choice.own:
            stored = self.choice.stored()
            ends = [
                min((point.fer for point in stored if line.owns(point)), default=0.0)
                for line in self.choice.lines()
            ]
            reached = (fer for fer in _RATES if fer >= max(*ends, _STORED_GOAL[0]))
            self.gain_at.value = min(reached, default=max(_RATES))

    def adjust(self) -> None:
        self.choice.adjust()
        self._was_own = self.choice.own

    def _shown(self, line: Line, recorded: list[Point]) -> Shown:
        known: dict[float, Point] = {}
        candidates = [*recorded, *filter(None, [self._live])]
        for point in sorted(filter(line.owns, candidates), key=lambda point: point.frames):
            if point.frames:
                known[setting_of(point).noise] = point
        points = [known[noise] for noise in sorted(known)]
        stored = sum(point.frames for point in self.choice.stored() if line.owns(point))
        added = sum(point.frames for point in points) - stored
        origin = "yours" if not stored else f"stored + {added:,} of yours" if added else "stored"
        return Shown(line.label, points, origin, line.code)

    def draw(self) -> None:
        if self._key != self.choice.key:
            self._key, self._live = self.choice.key, None
            self.job.cancel()
        self.curves = []
        try:
            lines = self.choice.lines()
            others = self._join(lines)
            recorded = self._ledger().points()
            self.curves = [*(self._shown(line, recorded) for line in lines), *others]
        finally:  # impossible settings leave an empty figure, not the last one
            self._plot()

    def _join(self, lines: list[Line]) -> list[Shown]:
        """Count an opened file's frames towards the chosen curves, and return its other curves."""
        others = []
        for curve in self._opened:
            if any(line.owns(curve.points[0]) for line in lines):
                self._ledger().record(entries_of(curve.points))
            else:
                others.append(curve)
        return others

    def _plot(self) -> None:
        fer, measured = self.gain_at.value, any(curve.points for curve in self.curves)
        draw_curves(self.chart, self.curves, *self.choice.dimensions(), fer, self.ml_bound.value)
        self.summary.value = summary(self.curves, fer)
        labels = dict(enumerate(curve.label for curve in self.curves))
        controls.set_options(self.detail, labels or {0: ""}, 0)
        self._draw_counts()
        controls.set_visible(self.tables, measured)
        foreign = any(curve.code is None for curve in self.curves)
        controls.set_visible(self.forget, foreign or self.choice.from_file)
        if any(curve.code and curve.origin.startswith("stored") for curve in self.curves):
            command = "<code>abs-explorer reproduce --preset full</code>"
            self.note.value = f"These curves are stored: {command} made them. Run adds to them."
        elif any(curve.code and curve.points for curve in self.curves):
            self.note.value = "Run goes on from these counts. Download them to keep them."
        else:
            self.note.value = "Nothing is measured yet. <b>Press Run</b> to build and measure."

    def _draw_counts(self) -> None:
        index = self.detail.value or 0
        self.counts.value = counts(self.curves[index]) if index < len(self.curves) else ""

    def _start(self) -> None:
        if unbuilt := self.choice.unbuilt():
            self.job.start(
                lambda run: self.choice.build(unbuilt, run), lambda _: self._start(), "Building…"
            )
            return
        lines, ledger = self.choice.lines(), self._ledger()
        self._join(lines)
        goal = Goal(self.target.value, self.errors.value, self.frames.value, MAX_SECONDS)
        drawn = 0.0

        def work(run: Run) -> str:
            def progress(point: Point) -> None:
                nonlocal drawn
                done = max(point.frame_errors / goal.errors, point.frames / goal.frames)
                tally = f"{markup.plural(point.frame_errors, 'error')} in {point.frames:,} frames"
                run.progress(done, f"{point.label} at {point.ebn0_db:g} dB: {tally}")
                if time.monotonic() - drawn > _REDRAW_SECONDS:
                    run.publish(self._update, point)
                    drawn = time.monotonic()

            return grow(lines, ledger, goal, spare_cores(), progress)

        self.job.start(
            work, lambda ending: self.message.say(_ENDINGS[ending]), "Starting…", self.draw
        )

    def _update(self, point: Point) -> None:
        self._live = point
        self.draw()

    def _open(self, name: str, loaded: Any) -> str:
        if not isinstance(loaded, list):
            return self._open_code(name, loaded)
        found = curves(filter(has_rate, loaded))
        if not found or any(
            setting_of(point).noise_name != NOISE_NAMES["awgn"] for point in loaded
        ):
            raise ValueError("this page draws curves on the AWGN channel, and no others")
        if len(found) > MAX_CURVES or len(loaded) > MAX_POINTS:
            raise ValueError(
                f"a page draws at most {MAX_CURVES} curves and {MAX_POINTS} points from a file; "
                "use abs-explorer plot"
            )
        self._opened = [Shown(points[0].label, points, f"file {name}") for points in found]
        resumes = " With the same codes and decoder chosen, Run goes on from the file's counts."
        opened = f"{name}: {markup.plural(len(found), 'curve')} opened."
        return opened + resumes * bool(entries_of(loaded))

    def _open_code(self, name: str, loaded: Any) -> str:
        if loaded.n > MAX_N:
            raise ValueError(f"this page measures codes with n up to {MAX_N}, not {loaded.n}")
        self.choice.open(loaded)
        self._chosen()
        first = "Press" if isinstance(loaded, Code) else "Choose a rate and a CRC above, and press"
        return f"{name}: opened. {first} Run to measure its code."

    def _forget(self) -> None:
        self._opened = []
        if self.choice.from_file:
            self.choice.open(None)
            self._chosen()
        self.files.forget()

    def _write(self, format: str) -> tuple[str, bytes]:
        points = [point for curve in self.curves for point in curve.points]
        entries = entries_of(points)  # another tool's curve has none
        if not (entries if format == "csv" else points):
            raise ValueError("There is nothing to download yet. Press Run first.")
        if format == "csv":
            return "results.csv", results_csv.HEADER + results_csv.dumps(entries)
        return f"curves.{format}", figure.render(plot(points), format)
