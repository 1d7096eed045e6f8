"""Which bits carry the message, and which are frozen."""

import numpy as np

from abs_explorer._codes.design import Design
from abs_explorer._theory.channels import BEC
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.given import check_design
from abs_explorer.views._kit.inputs.source import Source, keep_rate, message_bits
from abs_explorer.views._kit.markup import number
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.plotting.plot import Plot, position_axis, unit_axis
from abs_explorer.views._kit.theme import STYLES, Style
from abs_explorer.views._kit.theory.erasures import failure_bounds
from abs_explorer.views._kit.view import View

_MOST_DOTS, _BANDS = 2048, 10


class InformationSet(View):
    """The k most reliable bits of a polar code on a BEC, or of your own ``design``."""

    def __init__(self, design: Design | None = None) -> None:
        given = None if design is None else check_design(design)
        super().__init__()
        self.source = Source(
            self, given, 64, (8, 16, 32, 64, 128, 256, 512, 1024), "code_", self._keep_rate
        )
        n = self.source.n
        self.k = self.setting("k", message_bits(max(1, n // 4), n))
        self.picture = Picture(self, "The entropy of every bit")
        self.stats = controls.html()
        self.show(controls.panel(*self.source.controls, self.k), self.picture, self.stats)

    def _keep_rate(self) -> None:
        keep_rate(self.k, self.source.n)

    def adjust(self) -> None:
        self.k.max = self.source.n

    def draw(self) -> None:
        self.design = design = self.source.design("polar")
        code, self.tone = design.code(self.k.value), STYLES[design.family].tone
        self.used = np.isin(np.arange(design.n), code.information_set)
        legend = [
            (markup.swatch(Style("", self.tone), line=False), "information bit"),
            (markup.swatch(Style("", "faint", "square"), line=False), "frozen bit"),
        ]
        title = f"The H of all {design.n:,} bits. The bars count them by height"
        self.picture.show(self._paint, title, legend)
        assert design.channel is not None  # a design with layers knows its channel
        tiles = [("Rate k/n", f"{code.rate:.3f}"), ("Capacity", f"{design.channel.capacity:.3f}")]
        if isinstance(design.channel, BEC):
            low, high = failure_bounds(design.entropies[self.used])
            tiles += [
                ("Chance of failure: at least", number(low, 5)),
                ("and at most", number(high, 5)),
            ]
        self.stats.value = markup.stats(*tiles)

    def _paint(self, width: int) -> Plot:
        n, entropies, bars = self.design.n, self.design.entropies, max(width // 6, 60)
        plot = Plot(width, 300, position_axis(n), unit_axis("Entropy H"), bars + 16)
        groups = (
            ("frozen", ~self.used, "faint", "square"),
            ("information", self.used, self.tone, "round"),
        )
        for name, chosen, tone, shape in groups:
            spots = np.array([np.flatnonzero(chosen) + 1, entropies[chosen]])
            if n > _MOST_DOTS:  # dots that would cover each other are drawn once
                grid = np.array([[n / 256], [1 / 64]])
                spots = np.unique(np.rint(spots / grid), axis=1) * grid
            size = 8 if n <= 64 else 4
            plot.dots(plot.points(*spots), tone, size, stroke_linecap=shape, part=name)
        bands = np.minimum(entropies.clip(0, 1) * _BANDS, _BANDS - 1).astype(int)
        every, used = (np.bincount(each, minlength=_BANDS) for each in (bands, bands[self.used]))
        left, unit = width - bars, (bars - 7 * len(str(n))) / max(every.max(), n / 2)
        for band, count in enumerate(every.tolist()):
            top, height = plot.y((band + 1) / _BANDS) + 1, (plot.bottom - plot.top) / _BANDS - 2
            plot.rect(left, top, unit * count, height, "faint", part="band", value=count)
            plot.rect(left, top, unit * used[band], height, self.tone)
            plot.text(left + unit * count + 3, top + height / 2, count, "start", font_size=11)
        plot.text(left + bars / 2, plot.height - 9, "Count", font_size=13)
        return plot
