"""Gaussian noise: what arrives, what one received value says, and how the noise is measured."""

import math
from typing import Any

import numpy as np
import traitlets

from abs_explorer._theory.channels import AWGN
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.circuits.evidence import llr_text
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.plotting.marks import note
from abs_explorer.views._kit.plotting.motion import gliding
from abs_explorer.views._kit.plotting.plot import Axis, Plot
from abs_explorer.views._kit.theme import Style, asset
from abs_explorer.views._kit.theory.successive import chance_of_zero
from abs_explorer.views._kit.view import View

_REACH, _MOST_BITS, _BINS = 3.5, 20_000, 70
_TONES = ("accent", "gold")
_LEGEND = [
    (markup.swatch(Style("", "gold", line="dashed"), marker=False), "1 was sent, as −1"),
    (markup.swatch(Style("", "accent"), marker=False), "0 was sent, as +1"),
]


def density(y: Any, bit: int, sigma: float) -> Any:
    """The height of the bell curve of a sent bit."""
    return np.exp(-(((y - (1 - 2 * bit)) / sigma) ** 2) / 2) / (sigma * math.sqrt(2 * math.pi))


def flip_chance(sigma: float) -> float:
    """The chance that the noise carries a value across 0.

    >>> round(flip_chance(1), 4)
    0.1587
    """
    return math.erfc(1 / sigma / math.sqrt(2)) / 2


def _ratio_text(ratio: float) -> str:
    """Three significant digits, with a power of ten only where they are hard to read without."""
    if not 1e-3 <= ratio < 1e6:
        return markup.scientific(ratio, 2)
    rounded = float(f"{ratio:.3g}")
    return f"{rounded:,.0f}" if rounded >= 100 else f"{rounded:#.3g}"


def _sigma_slider() -> Any:
    return controls.slider("Noise σ", 0.8, 0.3, 1.5, 0.05)


def _bells(width: int, sigma: float, tails: bool = False, headroom: float = 1.3) -> Plot:
    peak = headroom * float(density(1, 0, sigma))
    ticks: dict[float, str] = {y: llr_text(y, 0) for y in range(-3, 4)}
    across = Axis("Received value y", -_REACH, _REACH, ticks, grid=False)
    plot = Plot(min(width, 820), 250, across, Axis("", 0, peak, {0: ""}), 8)
    ys = np.linspace(-_REACH, _REACH, 141)
    for bit, tone in enumerate(_TONES):
        curve = plot.points(ys, density(ys, bit, sigma))
        if tails:
            tail = curve[70:] if bit else curve[:71]
            outline = [*tail, (tail[-1][0], plot.bottom), (tail[0][0], plot.bottom)]
            points = " ".join(f"{x:.1f},{y:.1f}" for x, y in outline)
            plot.add("polygon", points=points, fill="bad", fill_opacity=0.3)
        plot.lines([curve], tone, 2.5, stroke_dasharray="7 4" if bit else None)
    return plot


class Noise(View):
    """Send bits one by one, and see them pile up under the two bells."""

    printed = "sent=501"

    def __init__(self) -> None:
        super().__init__()
        self.sigma = self.setting("sigma", _sigma_slider())
        self.count = self.setting("sent", controls.Index(value=1, max=_MOST_BITS))
        self.one = self.button("Send a bit", lambda: self._add_bits(1), primary=True)
        self.many = self.button("Send 500", lambda: self._add_bits(500))
        self.picture = Picture(self, "Where the bits land")
        self.story = controls.html("story")
        random = np.random.default_rng(4)
        self.bits, self.noise = random.integers(0, 2, _MOST_BITS), random.normal(size=_MOST_BITS)
        panel = controls.panel(self.sigma, controls.row(self.one, self.many))
        self.show(panel, self.picture, self.story)

    def _add_bits(self, count: int) -> None:
        self.count.value += count

    def draw(self) -> None:
        count, sigma = self.count.value, self.sigma.value
        self.sent = self.bits[:count]
        self.values = 1 - 2 * self.sent + sigma * self.noise[:count]
        wrong = (self.values < 0) != self.sent
        self.one.disabled = self.many.disabled = count == _MOST_BITS
        pile = markup.patch("soft", opacity=0.45), "landed so far"
        self.picture.show(self._paint, legend=[*_LEGEND, pile])
        side = markup.span("bad", "✗ wrong") if wrong[-1] else markup.span("good", "✓ correct")
        self.story.value = markup.paragraphs(
            f"The latest bit was {self.sent[-1]}, sent as {llr_text(1 - 2 * self.sent[-1], 0)}. "
            f"Noise of {llr_text(sigma * self.noise[count - 1])} made it "
            f"<b>y = {llr_text(self.values[-1])}</b>, on the {side} side of 0.",
            f"Wrong side so far: {wrong.sum():,} of {count:,}, or {wrong.mean():.1%}. "
            f"In the long run it is {flip_chance(sigma):.1%}.",
        )

    def _paint(self, width: int) -> Plot:
        plot, step = _bells(width, self.sigma.value, headroom=1.5), 2 * _REACH / _BINS
        plot.rule(0)
        plot.text(plot.x(0) - 8, 8, "← read as 1", "end", font_size=13)
        plot.text(plot.x(0) + 8, 8, "read as 0 →", "start", font_size=13)
        for bit, tone in enumerate(_TONES):
            counts, edges = np.histogram(self.values[self.sent == bit], _BINS, (-_REACH, _REACH))
            # A few bits make a low pile; only many fill their bell.
            heights = np.minimum(counts / step / max(len(self.sent) / 2, 250), plot.up.high)
            for edge, height in zip(edges[:-1][counts > 0], heights[counts > 0], strict=True):
                area = plot.x(step) - plot.x(0) - 1, plot.bottom - plot.y(height)
                plot.rect(plot.x(edge), plot.y(height), *area, tone, fill_opacity=0.45)
        bit, end = int(self.sent[-1]), plot.x(self.values[-1].clip(-_REACH, _REACH))
        start, y = plot.x(1 - 2 * bit), 36
        plot.lines([[(start, y), (end, y), (end, plot.bottom)]], "ink", stroke_dasharray="2 3")
        plot.box(start, y, bit, "message", (24, 24))
        with gliding(plot, start - end, y - plot.bottom):
            plot.circle(end, plot.bottom, 7, _TONES[bit], stroke="ink")
        return plot


class Track(Picture):
    """A picture in which the reader drags along the element whose part is "track"."""

    _esm = asset("picture.js").replace("export default", "const picture =") + asset("drag.js")
    dragged = traitlets.Float(-1).tag(sync=True)


class Likelihood(View):
    """Drag a received value between the bells, and read its LLR."""

    def __init__(self) -> None:
        super().__init__()
        self.value = self.setting("y", controls.slider("Received value y", 0.4, -3.0, 3.0, 0.05))
        self.sigma = self.setting("y_sigma", _sigma_slider())
        self.picture = Track(self, "A received value between two bells", "Drag the handle.")
        self.picture.observe(lambda _: self.act(self._follow), "dragged")
        self.stats = controls.html()
        self.show(controls.panel(self.value, self.sigma), self.picture, self.stats)

    def _follow(self) -> None:
        self.value.value = round((2 * self.picture.dragged - 1) * _REACH * 20) / 20

    def draw(self) -> None:
        y, sigma = self.value.value, self.sigma.value
        self.heights = zero, one = [float(density(y, bit, sigma)) for bit in (0, 1)]
        llr = math.log(zero / one)
        self.picture.show(self._paint, legend=_LEGEND)
        self.stats.value = markup.stats(
            ("Height for 0 ÷ height for 1", _ratio_text(zero / one)),
            ("Its logarithm, the LLR", llr_text(llr)),
            ("Chance that 0 was sent", f"{chance_of_zero(llr):.1%}"),
        )

    def _paint(self, width: int) -> Plot:
        plot = _bells(width, self.sigma.value)
        x = plot.x(self.value.value)
        plot.rect(plot.left, 0, plot.right - plot.left, plot.bottom, "transparent", part="track")
        plot.lines([[(x, plot.bottom), (x, 20)]], "ink", 1.5)
        plot.box(x, 14, "◂ y ▸", "solid", (46, 24))
        for bit, (tone, height) in enumerate(zip(_TONES, self.heights, strict=True)):
            side, y = 1 - 2 * bit, plot.y(height)
            plot.lines([[(x + 4 * side, plot.bottom), (x + 4 * side, y)]], tone, 5)
            plot.circle(x, y, 5, tone, stroke="page")
            at = min(max(x + 34 * side, 24), plot.width - 24)
            note(plot, at, y - 10, f"{height:.3f}", tone=tone, font_size=14)
        return plot


class Decibels(View):
    """From Eb/N0 and the rate to σ."""

    def __init__(self) -> None:
        super().__init__()
        self.level = self.setting("db", controls.slider("Eb/N0 in dB", 0.0, -3.0, 10.0, 0.5))
        rates = {1: "1 (no code)", 2: "1/2", 4: "1/4"}
        self.uses = self.setting("uses", controls.choice("Rate", rates, 1))
        self.picture = Picture(self, "The bells at this Eb/N0")
        self.stats = controls.html()
        self.show(controls.panel(self.level, self.uses), self.picture, self.stats)

    def draw(self) -> None:
        level, uses = self.level.value, self.uses.value
        sigma, ratio = AWGN(level, 1 / uses).sigma, 10 ** (level / 10)
        legend = [*_LEGEND, (markup.patch("bad", opacity=0.3), "wrong side of 0")]
        self.picture.show(lambda width: _bells(width, sigma, True, 1.05), legend=legend)
        self.stats.value = markup.stats(
            (f"Eb/N0 = 10<sup>{markup.signed(level / 10)}</sup>", f"{ratio:.3f}"),
            (f"Es/N0 = {ratio:.3f} × {f'1/{uses}' if uses > 1 else 1}", f"{ratio / uses:.3f}"),
            (f"σ = 1 / √(2 × {ratio / uses:.3f})", f"{sigma:.3f}"),
            ("Code bits on the wrong side", markup.number(100 * flip_chance(sigma), 2) + "%"),
        )
