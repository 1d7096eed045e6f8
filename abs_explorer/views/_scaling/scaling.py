"""The unpolarized fraction against the length, and its fitted exponent."""

from functools import partial

import numpy as np

from abs_explorer._codes.design import Design
from abs_explorer._construction.scaling import fit_exponent
from abs_explorer._paper import claims
from abs_explorer._theory.channels import BEC
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.chart import Chart
from abs_explorer.views._kit.inputs.given import check_design
from abs_explorer.views._kit.inputs.source import ERASURE_LABEL
from abs_explorer.views._kit.job import Job, Run
from abs_explorer.views._kit.theme import STYLES
from abs_explorer.views._kit.view import View

from .designs import MARGINS, Census, erasure_census

LONGEST, AT_ONCE = 2**20, 2**14
"""Lengths up to the second are drawn at once, and the rest follow in the background."""


def _power(n: int) -> str:
    return f"2{markup.sup(n.bit_length() - 1)}"


class Scaling(View):
    """Polar, ABS and ABS+ on a BEC up to n = 2^20, or the layers of your own ``design``."""

    def __init__(self, design: Design | None = None) -> None:
        self.given = None if design is None else check_design(design)
        super().__init__()
        self.censuses = {self.given.family: Census.of(self.given)} if self.given else {}
        self.longest = self.given.n if self.given else LONGEST
        self.erasure = controls.slider(ERASURE_LABEL, 0.5, 0.0, 1.0, 0.01)
        self.plus = controls.checkbox("ABS+ too")
        own = (
            []
            if self.given
            else [self.setting("eps", self.erasure), self.setting("plus", self.plus)]
        )
        margins = {margin: np.format_float_positional(margin) for margin in MARGINS}
        self.low = self.setting("low", controls.choice("Perfect: H below", margins, 0.01))
        tops = {margin: np.format_float_positional(round(1 - margin, 6)) for margin in MARGINS}
        self.high = self.setting("high", controls.choice("Useless: H above", tops, 0.01))
        sizes = {2**m: f"{_power(2**m)} = {2**m:,}" for m in range(1, self.longest.bit_length())}
        first = 64 if self.longest > 64 else 2
        self.first = self.setting("from", controls.choice("Fit from n", sizes, first))
        self.last = self.setting("to", controls.choice("Fit up to n", sizes, self.longest))
        self.job = Job(self)
        self.resume = self.button(f"Go on to n = {_power(LONGEST)}", self._extend)
        self.chart = Chart(
            "The fraction of bits still in the middle",
            "Length n",
            "Unpolarized fraction",
            x_log=True,
            y_log=True,
            height=330,
        )
        self.stats, self.table = controls.html(), controls.html()
        self._computed: tuple[float, bool] | None = None
        panel = controls.panel(*own[:1], self.low, self.high, self.first, self.last, *own[1:])
        self.show(
            panel,
            self.chart,
            controls.stack(self.job, controls.row(self.resume), self.stats),
            self.message,
            self.table,
        )

    def draw(self) -> None:
        wanted = self.erasure.value, self.plus.value
        if not self.given and wanted != self._computed:
            kept = self.censuses if self._computed and self._computed[0] == wanted[0] else {}
            self.censuses = {
                family: kept.get(family) or erasure_census(AT_ONCE, wanted[0], family)
                for family in ["polar", "abs", *["abs+"] * wanted[1]]
            }
            self._computed = wanted
            self._extend()
        self._plot()

    def _unfinished(self) -> list[str]:
        return [family for family, census in self.censuses.items() if census.n < self.longest]

    def _extend(self) -> None:
        erasure, families = self.erasure.value, self._unfinished()

        def work(run: Run) -> None:
            run.linger()
            for done, family in enumerate(families):
                text = f"Computing {STYLES[family].label} up to n = {LONGEST:,}"

                def report(size: int, part: float, done: int = done, text: str = text) -> None:
                    run.progress((done + part) / len(families), text)

                run.publish(
                    partial(self._arrived, erasure_census(LONGEST, erasure, family, report))
                )

        self.job.start(work, text="Computing longer codes", ended=self._offer_to_resume)

    def _arrived(self, census: Census) -> None:
        self.censuses[census.family] = census
        self._plot()

    def _offer_to_resume(self) -> None:
        controls.set_visible(self.resume, bool(self._unfinished()) and not self.job.running)

    def _plot(self) -> None:
        self._offer_to_resume()
        fractions = {
            family: census.unpolarized(self.low.value, self.high.value)
            for family, census in self.censuses.items()
        }
        positive = [value for each in fractions.values() for value in each.values() if value > 0]
        floor = min([0.1, *positive]) * 0.7
        halvings = [2**m for m in range(0, 24, 1 if floor > 0.002 else 3) if 2**-m >= floor]
        self.chart.axis("y", floor, 1.2, {1 / m: f"1/{m}" if m > 1 else "1" for m in halvings})
        stride = 1 if self.longest <= 256 else 2
        sizes = [2**m for m in range(stride, self.longest.bit_length(), stride)]
        self.chart.axis("x", 1.6, 1.25 * self.longest, {size: _power(size) for size in sizes})
        with self.chart.drawing():
            tiles = [self._curve(family, points) for family, points in fractions.items()]
        self.stats.value = markup.stats(*tiles)
        self.table.value = (
            f"<details><summary>The numbers</summary>{self._tabulate(fractions)}</details>"
        )

    def _curve(self, family: str, points: dict[int, float]) -> tuple[str, str]:
        """Draw one family's points and their line, and return its tile."""
        style = STYLES[family]
        self.chart.line(
            family, list(points), list(points.values()), style, style.label, joined=False
        )
        first, last = sorted((self.first.value, self.last.value))
        fitted = {n: value for n, value in points.items() if first <= n <= last and value > 0}
        if len(set(fitted.values())) < 2:
            return f"{style.html}: a fit needs two different, positive fractions", "no exponent"
        exponent, factor = fit_exponent(fitted)
        ends = np.array([min(fitted), max(fitted)])
        self.chart.line(
            f"{family} fit", ends, factor * ends ** (-1 / exponent), style, "its fit", markers=False
        )
        printed = ""
        if self._as_in_paper() and (ends == [64, LONGEST]).all() and family in claims.EXPONENTS:
            printed = f"; the paper has {claims.EXPONENTS[family]}"
        return (
            f"{style.html}, fitted from {_power(min(fitted))} to {_power(max(fitted))}{printed}",
            f"μ = {exponent:.2f}",
        )

    def _as_in_paper(self) -> bool:
        channel = next(iter(self.censuses.values())).channel
        return channel == BEC(0.5) and self.low.value == self.high.value == 0.01

    def _tabulate(self, fractions: dict[str, dict[int, float]]) -> str:
        columns: dict[str, dict[int, float]] = {}
        for family, points in fractions.items():
            columns[STYLES[family].html] = points
            if self._as_in_paper() and family in claims.EXPONENTS:
                side = list(claims.EXPONENTS).index(family)
                printed = {n: row[side] for n, row in claims.UNPOLARIZED.items()}
                columns[f"{STYLES[family].label} in the paper"] = printed
        sizes = [2**m for m in range(6 if self.longest > 64 else 1, self.longest.bit_length())]
        rows = [
            (f"{n:,}", *(f"{each[n]:.5f}" if n in each else "…" for each in columns.values()))
            for n in sizes
        ]
        note = "The paper's table is for ε = 0.5 with thresholds 0.01 and 0.99."
        table = markup.table(("n", *columns), rows)
        return table if self._as_in_paper() else f'{table}<p class="abs-note">{note}</p>'
