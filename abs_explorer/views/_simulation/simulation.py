"""The workbench: error-rate curves that grow while you watch."""

import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from abs_explorer._codes.code import Code
from abs_explorer._files import figure
from abs_explorer._files.figure import plot
from abs_explorer._formats import estimates_csv, results_csv
from abs_explorer._runtime.cores import spare_cores
from abs_explorer._simulation.ledger import Ledger, entries_of
from abs_explorer._simulation.point import Point, curves, has_rate, setting_of
from abs_explorer._simulation.rare.point import MARK, merged, records_of
from abs_explorer._simulation.rare.store import Store
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.files import Files
from abs_explorer.views._kit.inputs.given import check_code
from abs_explorer.views._kit.job import Job, Run
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.results import wording
from abs_explorer.views._kit.workbench import Workbench

from .charts import Drawing, Shown, counts, summary
from .codes import CodeChoice
from .growth import Goal, Line, descend, grow

MAX_SECONDS = 600
MAX_N = 2**14
MAX_CURVES, MAX_POINTS = 12, 400

_RATES = wording.rates(*range(1, 8))
_FRAMES = {10**power: f"10{markup.sup(power)}" for power in range(3, 9)}
_FORMATS = {"csv": "Counts (CSV)", "estimates": "Estimates (CSV)"} | {
    name: f"Figure ({name.upper()})" for name in figure.FORMATS
}
_NEW_GOAL, _STORED_GOAL = (1e-3, 100), (1e-4, 300)
_REDRAW_SECONDS = 0.4
_RUNS = 8
_ENDINGS = {
    "estimated": f"Done: every curve is estimated down to the target, from up to {_RUNS} runs.",
    "errors": "Done: every curve is below the target, with enough errors at each point.",
    "frames": "Done, but a point reached the frame limit before it had enough errors.",
    "time": f"Paused at the page's limit of {MAX_SECONDS // 60} minutes. Press again to go on.",
}


class Simulation(Workbench):
    """The paper's sizes, new codes, or your own ``codes`` (the first is the reference)."""

    def __init__(self, *codes: Code) -> None:
        given = [check_code(code, MAX_N) for code in codes]
        super().__init__("Unfold the workbench")
        self.curves: list[Shown] = []
        self._ledgers: dict[str, Ledger] = {}
        self._opened: list[Shown] = []
        self._estimates: list[Point] = []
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
        self.deep = self.setting("estimates", controls.checkbox("Show estimates"))
        self.detail = controls.choice("The counts behind", {0: ""}, 0)
        self.detail.observe(lambda _: self._draw_counts(), "value")
        self.run = self.button("Run", partial(self._start, self._count), primary=True)
        self.estimate = self.button("Estimate", partial(self._start, self._estimate))
        self.chart = Picture(self, "Frame error rates, with 95% bands")
        self.summary, self.counts = controls.html(), controls.html()
        self.note = controls.html("note")
        self.tables = controls.stack(self.summary, controls.panel(self.detail), self.counts)
        self.forget = self.button("Remove the file's curves", self._forget)
        self.files = Files(self, "results or code", _FORMATS, self._write, self._open, self.forget)
        self.show(
            controls.panel(*self.choice.controls),
            controls.panel(self.target, self.errors, self.frames, self.run, self.estimate),
            controls.status(self.job, self.message, self.note),
            self.chart,
            controls.panel(self.gain_at, self.ml_bound, self.deep),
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
        """Propose a goal that suits the new codes, and say so."""
        goal = _NEW_GOAL if self.choice.own else _STORED_GOAL
        if self.choice.own != self._was_own and goal != (self.target.value, self.errors.value):
            self.target.value, self.errors.value = goal
            self.gain_at.value = self.target.value
            self.message.say(
                f"To suit these codes, the goal is now a FER of {wording.rate(goal[0])} with "
                f"{goal[1]} errors a point, and the gain is read there."
            )

    def adjust(self) -> None:
        self.choice.adjust()
        self._was_own = self.choice.own
        controls.set_visible(self.estimate, self.choice.channel == "awgn")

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

    def _estimated(self, line: Line) -> list[Point]:
        known = filter(line.owns, [*self.choice.stored("estimates"), *self._estimates])
        points = [point for point in merged(records_of(known)) if point.fer_interval[0] > 0]
        return sorted(points, key=lambda point: setting_of(point).noise)

    def _extensions(self, lines: list[Line]) -> list[Shown]:
        found = [(line, self._estimated(line)) for line in lines if self.deep.value]
        return [
            Shown(line.label + MARK, points, "estimated", line.code)
            for line, points in found
            if points
        ]

    def draw(self) -> None:
        if self._key != self.choice.key:
            self._key, self._live = self.choice.key, None
            self.job.cancel()
        self.curves = []
        try:
            lines = self.choice.lines()
            others = self._join(lines)
            recorded = self._ledger().points()
            self.curves = [self._shown(line, recorded) for line in lines]
            self.curves += [*self._extensions(lines), *others]
        finally:  # impossible settings leave an empty figure, not the last one
            self._plot()

    def _join(self, lines: list[Line]) -> list[Shown]:
        """Count an opened file's frames towards the chosen curves, and return its other curves."""
        others = []
        for curve in self._opened:
            if not curve.points[0].estimated and any(line.owns(curve.points[0]) for line in lines):
                self._ledger().record(entries_of(curve.points))
            else:
                others.append(curve)
        return others

    def _plot(self) -> None:
        fer, measured = self.gain_at.value, any(curve.points for curve in self.curves)
        limits = self.choice.dimensions() if self.choice.channel == "awgn" else None
        drawing = Drawing(self.curves, limits, fer, self.ml_bound.value)
        self.chart.show(drawing.paint, legend=drawing.legend())
        self.summary.value = summary(self.curves, fer)
        labels = dict(enumerate(curve.label for curve in self.curves))
        controls.set_options(self.detail, labels or {0: ""}, 0)
        self._draw_counts()
        controls.set_visible(self.tables, measured)
        foreign = any(curve.code is None for curve in self.curves)
        controls.set_visible(self.forget, foreign or self.choice.from_file)
        self.note.value = " ".join([*map(markup.escape, self.choice.missing()), self._advice()])

    def _advice(self) -> str:
        own, fer = [curve for curve in self.curves if curve.code], self.gain_at.value
        if not (ends := [curve.points[-1].fer for curve in own if curve.points]):
            return "Nothing is measured yet. <b>Press Run</b> to build and measure."
        if min(ends) > fer:
            return (
                f"These curves end above {wording.rate(fer)}, where the gain is to be read. "
                "<b>Read it at a higher FER</b>, below the figure, or go further down."
            )
        if any(curve.origin.startswith("stored") for curve in own):
            return "These curves are stored. Run counts more frames, and Estimate uses splitting."
        return "Run goes on from these counts. Download them to keep them."

    def _draw_counts(self) -> None:
        index = self.detail.value or 0
        self.counts.value = counts(self.curves[index]) if index < len(self.curves) else ""

    def _start(self, measure: Callable[[list[Line]], None]) -> None:
        if unbuilt := self.choice.unbuilt():
            build = partial(self.choice.build, unbuilt)
            self.job.start(build, lambda _: self._start(measure), "Building…")
        else:
            measure(self.choice.lines())

    def _estimate(self, lines: list[Line]) -> None:
        self.deep.value, fer, deadline = True, self.target.value, time.monotonic() + MAX_SECONDS
        store = Store(records_of([*self.choice.stored("estimates"), *self._estimates]))

        def follow(run: Run, line: Line) -> str | None:
            points = descend(
                run,
                line.code,
                self._extend,
                down_to=fer,
                list_size=line.list_size,
                max_runs=_RUNS,
                max_seconds=max(deadline - time.monotonic(), 0.001),
                results=store,
                label=line.label,
            )
            return points[-1].stopped_by if points else "time"

        def work(run: Run) -> str:
            return "time" if any(follow(run, line) == "time" for line in lines) else "estimated"

        self.job.start(work, lambda ending: self.message.say(_ENDINGS[ending]), "Starting…")

    def _extend(self, points: Sequence[Point]) -> None:
        self._estimates = merged(records_of([*self._estimates, *points]))
        self.draw()

    def _count(self, lines: list[Line]) -> None:
        ledger = self._ledger()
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
        if not found or any(point.ebn0_db is None for point in loaded):
            raise ValueError(
                "this page draws curves against Eb/N0, for AWGN or fading, and no others"
            )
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
        entries, records = entries_of(points), records_of(points)  # other tools' curves have none
        if not {"csv": entries, "estimates": records}.get(format, points):
            button = "Estimate" if format == "estimates" else "Run"
            raise ValueError(f"There is nothing to download yet. Press {button} first.")
        if format == "csv":
            return "results.csv", results_csv.HEADER + results_csv.dumps(entries)
        if format == "estimates":
            return "estimates.csv", estimates_csv.dumps(records)
        return f"curves.{format}", figure.render(plot(points), format)
