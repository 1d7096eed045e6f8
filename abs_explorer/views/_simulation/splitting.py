"""Splitting, on a code so small that its noise can be drawn and its true rate is known."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from abs_explorer._decoding.weights.spectrum import union_terms
from abs_explorer._theory.channels import AWGN
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.source import erasure_design
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.plotting.marks import note
from abs_explorer.views._kit.plotting.motion import appearing, gliding
from abs_explorer.views._kit.plotting.plot import Axis, Plot
from abs_explorer.views._kit.results import rate_plot, wording
from abs_explorer.views._kit.results.rate_plot import RatePlot
from abs_explorer.views._kit.sharing.prepared import prepared_cache
from abs_explorer.views._kit.theme import Style
from abs_explorer.views._kit.view import View

RUNGS = (0.0, 3.0, 5.0, 6.5, 7.5, 8.5, 9.3, 10.0, 10.7, 11.3)
"""Eb/N0 in dB."""
DOTS, _MOVES, _SPREAD = 1000, 30, 0.4
_SLOW_RUNGS = 2
"""For this many rungs, refilling is a step of its own."""
_ESTIMATE, _TRUTH = Style("Estimate", "polar"), Style("True rate", "soft", line="dotted")
_TICKS: dict[float, str] = {tick: f"{tick}".replace("-", "−") for tick in range(-6, 4, 2)}
Noise = NDArray[np.float64]


def fails(noise: Noise, ebn0_db: float) -> NDArray[np.bool_]:
    """Whether the decoder errs when a 0 is sent twice, with this noise in units of σ."""
    sigma, code = AWGN(ebn0_db, 0.5).sigma, erasure_design(2, 0.5, "polar").code(1)
    return code.decode(2 * (1 + sigma * noise) / sigma**2, list_size=1).messages[:, 0] == 1


def true_rate(ebn0_db: NDArray[np.float64] | float) -> NDArray[np.float64]:
    """With only one wrong codeword, the union bound is exact."""
    return union_terms({2: 1}, 0.5, ebn0_db)[..., 0]


def refill(survivors: Noise, ebn0_db: float, rng: np.random.Generator) -> Noise:
    """Copy the failing noise, and shake it: a move is kept only if the frame still fails."""
    noise = survivors[np.arange(DOTS) % len(survivors)]
    for _ in range(_MOVES):
        moved = math.sqrt(1 - _SPREAD**2) * noise + _SPREAD * rng.standard_normal(noise.shape)
        noise = np.where(fails(moved, ebn0_db)[:, None], moved, noise)
    return noise


class Stage(NamedTuple):
    """The dots at one rung, and how many failed at each rung so far."""

    noise: Noise
    counts: tuple[int, ...]
    refilled: bool = False

    @property
    def ebn0_db(self) -> float:
        return RUNGS[len(self.counts) - 1]

    @property
    def rates(self) -> list[float]:
        return np.cumprod(np.divide(self.counts, DOTS)).tolist()


def _climb(rng: np.random.Generator) -> Iterator[Stage]:
    noise, counts = rng.standard_normal((DOTS, 2)), []
    for rung, ebn0_db in enumerate(RUNGS):
        failing = fails(noise, ebn0_db)
        counts.append(int(failing.sum()))
        yield Stage(noise, tuple(counts))
        noise = refill(noise[failing], ebn0_db, rng)
        if rung < _SLOW_RUNGS:
            yield Stage(noise, tuple(counts), refilled=True)


@prepared_cache
def stages(run: int) -> list[Stage]:
    """One run, from common errors to rare ones."""
    return list(_climb(np.random.default_rng(run)))


class Splitting(View):
    """The dots of noise, beside the curve that they give."""

    def __init__(self) -> None:
        super().__init__()
        stepper = controls.Stepper(max=len(RUNGS) + _SLOW_RUNGS - 1, interval=1600)
        self.step = self.setting("split_step", stepper)
        self.run = self.setting("split_run", controls.slider("Independent run", 1, 1, 6))
        self.dots = Picture(self, "The noise of each frame", half=True)
        self.curve = Picture(self, "The estimated curve", half=True)
        self.story = controls.html("story")
        pictures = controls.columns(self.dots, self.curve)
        self.show(self.step, pictures, self.story, controls.panel(self.run))

    def draw(self) -> None:
        self.stage = stage = stages(self.run.value)[self.step.value]
        self.step.caption = f"Eb/N0 = {stage.ebn0_db:g} dB"
        kinds = ("bad", "decoded wrongly"), ("faint", "decoded rightly")
        legend = [(markup.swatch(Style("", tone), line=False), words) for tone, words in kinds]
        self.dots.show(self._paint_dots, legend=legend)
        truth = markup.swatch(_TRUTH, marker=False), "true FER, from a formula"
        self.curve.show(self._paint_curve, legend=[("○ ", "found by splitting"), truth])
        self.story.value = self._tell(stage)

    def _tell(self, stage: Stage) -> str:
        count, estimate = stage.counts[-1], f"<b>{wording.rate(stage.rates[-1])}</b>"
        if stage.refilled:
            return (
                f"<b>Refill.</b> Keep only the {count} failures, and copy them until there are "
                f"{DOTS:,} again. Shake each copy {_MOVES} times: mix in a little fresh noise, in "
                "a way that keeps the bell's width, decode it, and undo the shake if it now "
                "succeeds. Identical copies would tell us nothing new; these are typical failures."
            )
        if len(stage.counts) == 1:
            return (
                f"<b>Count where errors are common.</b> Of {DOTS:,} frames, {count} have noise "
                f"that turns the sum of their two signals negative. The FER is {estimate}."
            )
        action = "Raise" if len(stage.counts) <= _SLOW_RUNGS + 1 else "Refill, and raise"
        told = (
            f"<b>{action} Eb/N0 to {stage.ebn0_db:g} dB.</b> The same dots now do less harm, so "
            f"the border retreats, and only {count} still fail. The FER is "
            f"{wording.rate(stage.rates[-2])} × {count}/{DOTS:,} = {estimate}."
        )
        if stage.ebn0_db == RUNGS[-1]:
            truth, decoded = (
                float(true_rate(RUNGS[-1])),
                DOTS * (len(RUNGS) * (1 + _MOVES) - _MOVES),
            )
            told += (
                f" The truth is {wording.rate(truth)}. This took {decoded:,} decodings, with "
                "the shakes; counting "
                f"100 errors would take about {float(f'{100 / truth:.1g}'):,.0f}."
            )
        return told

    def _paint_dots(self, width: int) -> Svg:
        across, up = (Axis(f"Noise on signal {at}, in σ", -7, 3.5, _TICKS) for at in (1, 2))
        plot, stage = RatePlot(min(width, 400), 350, across, up), self.stage
        border, before = (
            -2 / AWGN(RUNGS[max(len(stage.counts) - back, 0)], 0.5).sigma for back in (1, 2)
        )
        corners = [plot.at(x, y) for x, y in ((-30, border + 30), (border + 30, -30), (-30, -30))]
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in corners)
        failing = fails(stage.noise, stage.ebn0_db)
        with plot.clipped():
            with gliding(plot, 0 if stage.refilled else plot.x(before) - plot.x(border)):
                plot.add("polygon", points=points, fill="bad", fill_opacity=0.1, stroke="bad")
            with appearing(plot, stage.refilled):
                for tone, chosen in (("faint", ~failing), ("bad", failing)):
                    places = (plot.at(x, y) for x, y in stage.noise[chosen].tolist())
                    plot.dots(places, tone, 3.5, part=tone, value=int(chosen.sum()))
        note(plot, plot.left + 6, plot.bottom - 12, "The decoder errs", "start", "bad")
        return plot

    def _paint_curve(self, width: int) -> Plot:
        plot = RatePlot(width, 350, rate_plot.ebn0_axis(-0.5, 12), rate_plot.rate_axis(1e-8))
        grid = np.arange(-0.5, 12.1, 0.25)
        plot.line(grid, true_rate(grid), _TRUTH)
        for point in zip(RUNGS, self.stage.rates, strict=False):
            plot.marker(point, _ESTIMATE, 5.5, part="estimate", value=f"{point[1]:.6g}")
            plot.marker(point, replace(_ESTIMATE, tone="page"), 3.5)
        return plot
