"""The workbench: error-rate curves that grow while you watch."""

import time
from collections.abc import Callable, Container, Sequence
from functools import partial
from typing import Any

from abs_explorer._codes.code import Code
from abs_explorer._runtime.cores import spare_cores
from abs_explorer._simulation.point import Point
from abs_explorer._simulation.rare.point import records_of
from abs_explorer._simulation.rare.store import Store
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.files import Files
from abs_explorer.views._kit.inputs.given import check_code
from abs_explorer.views._kit.job import Job, Run
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.results import wording
from abs_explorer.views._kit.workbench import Workbench

from . import downloads, reports
from .charts import Drawing, counts, summary
from .codes import CodeChoice
from .collection import FILE, STORED, Collection, Curve, Key, key_of
from .growth import Goal, Line, descend, grow
from .resuming import settings_for
from .shown import shown

MAX_SECONDS = 600
MAX_N = 2**14

_RATES = wording.rates(*range(1, 8))
_FRAMES = {10**power: f"10{markup.sup(power)}" for power in range(3, 9)}
_NEW_GOAL, _STORED_GOAL = (1e-3, 100), (1e-4, 300)
_REDRAW_SECONDS = 0.4
_RUNS = 8
_PAUSED = f"Paused at the page's limit of {MAX_SECONDS // 60} minutes. Press again to go on."


class Simulation(Workbench):
    """The paper's sizes, new codes, or your own ``codes`` (the first is the reference)."""

    def __init__(self, *codes: Code) -> None:
        given = [check_code(code, MAX_N) for code in codes]
        super().__init__("Unfold the workbench")
        self.collection = Collection()
        """All that the reader has measured or opened."""
        self.curves: list[Curve] = []
        """What is drawn: the chosen curves first, with what is stored of them, then the others."""
        self._lines: list[Line] = []
        self._removed = Collection()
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
        self.watch(self.detail)
        self.run = self.button("Run", partial(self._start, self._count), primary=True)
        self.estimate = self.button("Estimate", partial(self._start, self._estimate))
        self.chart = Picture(self, "Frame error rates, with 95% bands")
        self.summary, self.counts = controls.html(), controls.html()
        self.note, self.remarks = controls.html("note"), controls.html("note")
        self.resume = self.button("Choose its settings", self._resume)
        self.remove = self.button("Remove this curve", self._remove_selected)
        self.clear = self.button(
            "Remove all my curves", lambda: self._remove(self.collection.curves())
        )
        self.restore = self.button("Put back what was removed", self._restore)
        self.forget = self.button("Close the file's code", self._close_code)
        selection = controls.panel(self.detail, self.resume, self.remove)
        self.tables = controls.stack(self.summary, selection, self.counts)
        more = self.forget, self.clear, self.restore
        self.files = Files(
            self, "results or code", downloads.FORMATS, self._write, self._open, *more
        )
        self.show(
            controls.panel(*self.choice.controls),
            controls.panel(self.target, self.errors, self.frames, self.run, self.estimate),
            controls.status(self.job, self.message, self.note),
            self.chart,
            controls.panel(self.gain_at, self.ml_bound, self.deep),
            self.remarks,
            self.tables,
            self.files,
        )

    def reset(self) -> None:
        """The opening settings, with no file's code. What was measured or opened is kept."""
        with self.guard():
            self.job.cancel()
            self._close_code()
        super().reset()
        if kept := self.collection.curves():
            self.message.say(
                f"Reset has kept {markup.plural(len(kept), 'curve')} of yours. "
                f"“{self.clear.description}” is below the tables."
            )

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

    def _stored(self, lines: Sequence[Line], estimated: bool) -> list[Point]:
        keys = {line.key(estimated) for line in lines}
        points = self.choice.stored("estimates" if estimated else "results")
        return [point for point in points if key_of(point) in keys]

    def _everything(self) -> Collection:
        """The collection, and the stored curves that are on the page."""
        whole = self.collection.only()
        whole.add(self._stored(self._lines, False), STORED)
        whole.add(self._stored(self._lines, True) * self.deep.value, STORED)
        return whole

    def _gather(self) -> list[Curve]:
        return shown(self._everything(), self._lines, self.deep.value)

    def draw(self) -> None:
        if self._key != self.choice.key:
            self._key = self.choice.key
            self.job.cancel()
        self._lines = []
        try:
            self._lines = self.choice.lines()
        finally:  # impossible settings leave no chosen curve on the figure, not the last ones
            self.curves = self._gather()
            self._plot()

    def _plot(self) -> None:
        fer = self.gain_at.value
        limits = self.choice.dimensions() if self.choice.channel == "awgn" else None
        drawing = Drawing(self.curves, limits, fer, self.ml_bound.value)
        self.chart.show(drawing.paint, legend=drawing.legend())
        self.summary.value = summary(self.curves, fer)
        labels = dict(enumerate(curve.label for curve in self.curves))
        controls.set_options(self.detail, labels or {0: ""}, 0)
        self._draw_counts()
        controls.set_visible(self.tables, any(curve.points for curve in self.curves))
        controls.set_visible(self.forget, self.choice.from_file)
        controls.set_visible(self.clear, bool(self.collection.points()))
        controls.set_visible(self.restore, bool(self._removed.points()))
        self.note.value = reports.advice(self.curves, fer)
        differences = partial(self.choice.differences, lines=self._lines)
        remarks = [*self._absent(), *reports.not_resumed(self.curves, differences)]
        self.remarks.value = "<br>".join(map(markup.escape, remarks))

    def _absent(self) -> list[str]:
        """Why a curve that was chosen, measured or opened is not on the figure."""
        drawn = {curve.key for curve in self.curves if curve.points}
        said = self.choice.missing()
        for line in self._lines if drawn and not self.job.running else ():
            if not drawn & {line.key(), line.key(True)}:
                estimates = ", or tick “Show estimates”" * bool(self._stored([line], True))
                said.append(f"{line.label} has no counts yet: press Run{estimates}.")
        if not self.deep.value and any(key.estimated for key in self.collection.curves()):
            said.append("Your estimates are hidden: tick “Show estimates”.")
        return said

    def _selected(self) -> Curve | None:
        index = self.detail.value or 0
        return self.curves[index] if index < len(self.curves) else None

    def _draw_counts(self) -> None:
        curve = self._selected()
        self.counts.value = counts(curve) if curve else ""
        controls.set_visible(self.remove, bool(curve and curve.key in self.collection.curves()))
        controls.set_visible(self.resume, bool(curve and not curve.code and self._settings(curve)))

    def _settings(self, curve: Curve) -> dict[str, Any]:
        """The values of the controls that choose a curve; none if they cannot."""
        if not curve.ours or curve.key.decoder != "fast":
            return {}
        settings = settings_for(curve, [one for one in self.curves if one.ours])
        return settings if self.choice.offers(settings) else {}

    def _choose(self, curve: Curve | None) -> bool:
        if not (settings := self._settings(curve) if curve else {}):
            return False
        self.choice.take(settings)
        self._chosen()
        return True

    def _resume(self) -> None:
        self._choose(self._selected())
        self.detail.value = 0

    def _remove_selected(self) -> None:
        if curve := self._selected():
            self._remove({curve.key})

    def _remove(self, keys: Container[Key]) -> None:
        """A run that is ending still records into the old collection, so this makes a new one."""
        self.job.stop("Stopped, because curves were removed.")
        self.job.cancel()
        self._removed.update(self.collection, keys)
        kept = [key for key in self.collection.curves() if key not in keys]
        self.collection = self.collection.only(kept)
        self.files.message.clear()

    def _restore(self) -> None:
        self.collection.update(self._removed)
        self._removed = Collection()

    def _start(self, measure: Callable[[list[Line]], None]) -> None:
        self.files.message.clear()  # a download no longer holds all that the page has
        if unbuilt := self.choice.unbuilt():
            build = partial(self.choice.build, unbuilt)
            self.job.start(build, lambda _: self._start(measure), "Building…", self.draw)
        else:
            measure(self.choice.lines())

    def _measure(
        self, work: Callable[[Run], bool], estimated: bool, report: Callable[[list[Curve]], str]
    ) -> None:
        """Run ``work``, which is false if its time ran out, and report on the chosen curves."""

        def done(finished: bool) -> None:
            self.draw()
            curves = [one for one in self.curves if one.code and one.key.estimated == estimated]
            self.message.say(report(curves) if finished else _PAUSED)

        self.job.start(work, done, "Starting…", self.draw)

    def _add(self, points: Sequence[Point]) -> None:
        self.collection.add(points)
        self.draw()

    def _estimate(self, lines: list[Line]) -> None:
        self.deep.value, fer, deadline = True, self.target.value, time.monotonic() + MAX_SECONDS
        self.collection.add(self._stored(lines, True), STORED)
        store = Store(records_of(self.collection.points()))

        def follow(run: Run, line: Line) -> bool:
            points = descend(
                run,
                line.code,
                self._add,
                down_to=fer,
                list_size=line.list_size,
                max_runs=_RUNS,
                max_seconds=max(deadline - time.monotonic(), 0.001),
                results=store,
                label=line.label,
            )
            return bool(points) and points[-1].stopped_by != "time"

        report = partial(reports.after_estimating, fer=fer, runs=_RUNS)
        self._measure(lambda run: all(follow(run, line) for line in lines), True, report)

    def _count(self, lines: list[Line]) -> None:
        self.collection.add(self._stored(lines, False), STORED)
        goal = Goal(self.target.value, self.errors.value, self.frames.value, MAX_SECONDS)
        ledger, drawn = self.collection.ledger, 0.0

        def work(run: Run) -> bool:
            def progress(point: Point) -> None:
                nonlocal drawn
                done = max(point.frame_errors / goal.errors, point.frames / goal.frames)
                tally = f"{markup.plural(point.frame_errors, 'error')} in {point.frames:,} frames"
                run.progress(done, f"{point.label} at {point.ebn0_db:g} dB: {tally}")
                if time.monotonic() - drawn > _REDRAW_SECONDS:
                    run.publish(self._add, [point])
                    drawn = time.monotonic()

            return grow(lines, ledger, goal, spare_cores(), progress)

        self._measure(work, False, partial(reports.after_counting, goal=goal))

    def _open(self, name: str, loaded: Any) -> str:
        if not isinstance(loaded, list):
            return self._open_code(name, loaded)
        downloads.check_opened(loaded, self.collection)
        fresh = self.choice.untouched and not self.job.running
        self.collection.add(loaded, FILE + name)
        self.deep.value |= any(point.estimated for point in loaded)
        self.curves, keys = self._gather(), list(dict.fromkeys(map(key_of, loaded)))
        said = f"{name}: {markup.plural(len(keys), 'curve')} opened."
        unchosen = {curve.key: curve for curve in self.curves if curve.code is None}
        latest_counts_first = sorted(keys, key=lambda key: not key.estimated)[::-1]
        for key in latest_counts_first if fresh else ():
            if self._choose(unchosen.get(key)):
                return f"{said} The controls now have the settings of {unchosen[key].label}."
        return said

    def _open_code(self, name: str, loaded: Any) -> str:
        if loaded.n > MAX_N:
            raise ValueError(f"this page measures codes with n up to {MAX_N}, not {loaded.n}")
        self.choice.open(loaded)
        self._chosen()
        first = "Press" if isinstance(loaded, Code) else "Choose a rate and a CRC above, and press"
        return f"{name}: opened. {first} Run to measure its code."

    def _close_code(self) -> None:
        if self.choice.from_file:
            self.choice.open(None)
            self._chosen()
        self.files.forget()

    def _write(self, format: str) -> tuple[str, bytes]:
        name, content, said = downloads.write(self._everything(), self.curves, self.chart, format)
        self.files.message.say(said)
        return name, content
