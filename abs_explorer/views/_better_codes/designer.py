"""Design a code, and have it scored on noise of its own."""

from collections.abc import Mapping

import numpy as np

from abs_explorer._codes.code import blueprint_of
from abs_explorer._codes.design import record_of
from abs_explorer._decoding.weights.search import WORK_PER_SECOND, Search
from abs_explorer._formats.writing import WRITERS
from abs_explorer._runtime.cores import spare_cores
from abs_explorer._simulation.point import Point, exact_interval
from abs_explorer._theory.structure import FAMILY_NAMES
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.job import Job, Run
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.marks import note
from abs_explorer.views._kit.plotting.plot import Axis, Plot
from abs_explorer.views._kit.results import stored
from abs_explorer.views._kit.theme import STYLES
from abs_explorer.views._kit.view import View

from . import contest
from .contest import Counts, Recipe

_DISTANCE_SECONDS = 0.08
_KEPT_SCORES = 5
_RIVALS = {"5G": stored.NR, "best": stored.BEST}
_ROLES = {"message": "accent", "check": "other", "free dynamic": "q", "frozen to 0": "rule"}
_SIGNS = {"check": "+", "free dynamic": "·"}


class Designer(View):
    """Four choices, the positions that they give, and a board of scores."""

    def __init__(self) -> None:
        super().__init__()
        self.job = Job(self)
        choices = {
            "own_family": controls.choice("Layers", FAMILY_NAMES, "polar"),
            "own_test": controls.choice("Checks", contest.TESTS, "none"),
            "own_bits": controls.choice_slider("Check bits", contest.CHECK_BITS, 16),
            "own_favour": controls.slider("Favour heavy rows", 0, 0, contest.MOST_FAVOUR),
        }
        self.family, self.test, self.bits, self.favour = (
            self.setting(key, control, self.job.cancel) for key, control in choices.items()
        )
        self.scores: dict[str, Counts] = {}
        self.rivals: Mapping[str, Counts] = {}
        self.go = self.button("Score it", self._start, primary=True)
        self.download = self.button("Download", self._download)
        self.map = Picture(self, "What each input carries", half=True)
        self.board = Picture(self, "The scores", half=True)
        self.stats, self.note = controls.html(), controls.html("note")
        self.note.value = "Each design is scored on noise of its own, which no other design meets."
        self.show(
            controls.panel(*choices.values(), self.go, self.download),
            controls.status(self.job, self.message, self.note),
            controls.columns(controls.stack(self.map, self.stats), self.board),
        )

    def reset(self) -> None:
        self.job.cancel()
        self.scores, self.rivals = {}, {}
        super().reset()

    def adjust(self) -> None:
        self.bits.disabled = self.test.value == "none"

    def draw(self) -> None:
        bits = 0 if self.test.value == "none" else self.bits.value
        self.recipe = Recipe(self.family.value, self.test.value, bits, self.favour.value)
        self.code = code = contest.make(self.recipe)
        self.roles = ["frozen to 0"] * code.n
        tied, checks = list(code.dynamic), contest.checks_of(self.recipe)
        for role, places in (
            ("message", code.information_set),
            ("free dynamic", tied),
            ("check", checks),
        ):
            for at in places:
                self.roles[at] = role
        legend = [
            (markup.patch(tone), f"{count} {role}" + f" ({_SIGNS.get(role)})" * (role in _SIGNS))
            for role, tone in _ROLES.items()
            if (count := self.roles.count(role))
        ]
        self.map.show(self._paint_map, "The inputs u₁ to u₂₅₆, 32 to a line", legend)
        self.stats.value = markup.stats(
            ("Name of this design", self.recipe.name), ("Minimum distance", self._distance())
        )
        self.board.show(self._paint_board, "Results: further left is better")

    def _distance(self) -> str:
        """As far as a moment's work shows it. A budget of work gives the same on any computer."""
        search = Search(blueprint_of(self.code), max_work=_DISTANCE_SECONDS * WORK_PER_SECOND)
        lightest = next(search.levels(enough=1), None)
        return str(lightest.weight) if lightest else f"at least {search.proved}"

    def _paint_map(self, width: int) -> Svg:
        cell = min(width / 32, 18)
        svg = Svg(32 * cell, cell * self.code.n / 32)
        for at, role in enumerate(self.roles):
            x, y = cell * (at % 32), cell * (at // 32)
            svg.rect(x, y, cell - 1.5, cell - 1.5, _ROLES[role], part=role)
            if role in _SIGNS:
                middle, ink = (cell - 1.5) / 2, "page" if role == "check" else "night"
                svg.text(x + middle, y + middle, _SIGNS[role], fill=ink, font_weight=700)
        return svg

    def _paint_board(self, width: int) -> Svg:
        rows = [(_RIVALS[name].label, _RIVALS[name], one) for name, one in self.rivals.items()]
        rows += [(name, STYLES[name.split("/")[0]], one) for name, one in self.scores.items()]
        ticks = {rate: f"{rate:g}" for rate in (0.001, 0.003, 0.01, 0.03, 0.1)}
        across = Axis(f"FER at {contest.EBN0_DB:g} dB", 8e-4, 0.15, ticks, log=True)
        plot = Plot(width, 300, across, Axis("", _KEPT_SCORES + 1.4, -0.8, {}))
        if not rows:
            plot.label(width / 2, 110, "Press “Score it”.")
        for row, (name, style, (errors, frames)) in enumerate(rows):
            ends = np.clip(
                [errors / frames, *exact_interval(errors, frames)], across.low, across.high
            )
            plot.lines([plot.points(ends[1:], [row] * 2)], style.tone, 2)
            plot.marker((ends[0], row), style, 5, part=name, value=f"{errors / frames:.6g}")
            if name == stored.NR.label:
                plot.rule(ends[0])
            side = "end" if ends[0] > 0.012 else "start"
            x = plot.x(ends[0]) + (8 if side == "end" else -8)
            note(plot, x, plot.y(row) - 14, name, side, style.tone)
        return plot

    def _download(self) -> None:
        name = self.recipe.name.replace("/", "_").replace("+", "_plus") + ".json"
        self.page.send({"download": name}, [WRITERS["json"](record_of(self.code)).encode()])
        self.message.say(f"{name} holds this code. The workbench of lesson 10 and load() open it.")

    def _start(self) -> None:
        recipe = self.recipe

        def work(run: Run) -> tuple[Counts, Mapping[str, Counts]]:
            def progress(point: Point) -> None:
                done = max(point.frames / contest.FRAMES, point.frame_errors / contest.MOST_ERRORS)
                run.progress(done, f"{point.frame_errors} wrong in {point.frames:,} frames")

            counts = contest.score(recipe, progress, spare_cores())
            run.progress(None, "Scoring the rivals")
            return counts, contest.rivals()

        def done(result: tuple[Counts, Mapping[str, Counts]]) -> None:
            counts, self.rivals = result
            earlier = [one for one in self.scores.items() if one[0] != recipe.name]
            self.scores = dict([*earlier, (recipe.name, counts)][-_KEPT_SCORES:])
            won, told = contest.verdict(counts, self.rivals)
            self.message.say(told, "success" if won else "info")
            self.draw()

        self.job.start(work, done, "Scoring…")
