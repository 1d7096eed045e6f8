"""The five parameters of every pair, and the arithmetic behind one score."""

import numpy as np
from numpy.typing import NDArray

from abs_explorer._codes.design import Design
from abs_explorer._theory.transforms import PLAIN, SWAP
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.given import check_design, erasure_channel
from abs_explorer.views._kit.inputs.source import Source, layer_choice
from abs_explorer.views._kit.markup import number, shown, sub
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.view import View

from . import pairs
from .deduction import MEANINGS, ink, polynomial, primed
from .polynomials import CHIPS, LETTERS, formula

Floats = NDArray[np.float64]
_LEFT = 4
_CASES = {
    "i": "the parent's middle child is swapped",
    "ii": "no swap here, but one on either side",
    "iii": "no swap here, but one just to the left",
    "iv": "no swap here, but one just to the right",
    "v": "no swap here or next door",
}


class SwapScores(View):
    """Every pair of a layer of an ABS code on a BEC, or of your own ``design`` for a BEC."""

    def __init__(self, design: Design | None = None) -> None:
        given = None if design is None else check_design(design)
        if given:
            erasure_channel(given)
        super().__init__()
        self.source = Source(self, given, 256)
        self.size = self.setting("layer", layer_choice(given, 8))
        self.pair = self.setting("pair", controls.Index(max=4, value=4))
        hint = "Click a pair in the lower row."
        self.picture = Picture(self, "The pairs of two layers", hint, self._choose)
        self.origin, self.score = controls.html(), controls.html()
        panel = controls.panel(self.size, *self.source.controls)
        self.show(panel, controls.stack(self.picture, controls.columns(self.origin, self.score)))

    def _choose(self, key: str) -> None:
        self.pair.value = shown(int(key))

    def adjust(self) -> None:
        self.pair.max = self.size.value - 1

    def draw(self) -> None:
        depth = self.size.value.bit_length() - 2
        previous, self.layer = self.source.design("abs").layers[depth - 1 : depth + 1]
        assert previous.dbec is not None and self.layer.dbec is not None  # the channel is a BEC
        self.parents, self.pairs = previous.dbec, self.layer.dbec
        origin = pairs.origin(self.layer, self.pair.value - 1)
        legend = [(chip + " ", meaning) for chip, meaning in zip(CHIPS, MEANINGS, strict=True)]
        self.picture.show(self._paint, legend=legend)
        self.origin.value = self._tell_origin(origin)
        self.score.value = self._tell_score(origin)

    def _tell_origin(self, origin: pairs.Origin) -> str:
        i, symbol = self.pair.value, pairs.SYMBOLS[origin.kind][origin.stage]
        rows = [
            (
                f"{primed(at)} = {formula(polynomial(origin.kind, origin.stage, at))}",
                f"<b>{number(value)}</b>",
            )
            for at, value in enumerate(self.pairs[i - 1])
        ]
        exchanged = " (swapped: q′ and s′ trade places)" * (symbol == "◆")
        chances = zip(CHIPS, self.parents[origin.parent], strict=True)
        return (
            f"<h4>V{sub(i)}, bits {i} and {i + 1}, is the {symbol} child of the old "
            f"V{sub(shown(origin.parent))}, which has</h4>"
            + markup.paragraphs(
                ", ".join(f"{chip}&nbsp;{number(value)}" for chip, value in chances)
            )
            + markup.table((f"Sum of the grid's cells{exchanged}", "Child"), rows)
        )

    def _tell_score(self, origin: pairs.Origin) -> str:
        j, kind = shown(origin.parent), int(self.layer.candidates[origin.parent]) or SWAP
        options = [pairs.middle_child(self.parents[origin.parent], each) for each in (PLAIN, kind)]
        columns = [[number(x) for x in (*entropies, g)] for _, entropies, g in options]
        old, new = (g for _, _, g in options)
        score = (old - new) * (abs(old - new) > markup.ROUNDING)
        if origin.kind != PLAIN:
            verdict = "This swap is made."
        elif score > 0:
            verdict = "It would help, but is not in the chosen set."
        else:
            verdict = "There is nothing to gain, so no swap is made."
        other = f"{pairs.SYMBOLS[kind][1]} {'swapped' if kind == SWAP else 'added'}"
        rows = [("◊ left alone", *columns[0]), (other, *columns[1])]
        return (
            f"<h4>Should we swap that parent's middle child, bits {2 * j} and {2 * j + 1}?</h4>"
            + markup.table(("", "First H", "Second H", "g"), rows)
            + f'<p style="margin-top: 8px"><b>Score of candidate {j}</b>: '
            f"{' − '.join(markup.numbers(old, new))} = <b>{number(score)}</b>. {verdict}</p>"
            f'<p class="abs-note">In the paper, this is case ({origin.case}) of Lemma 2: '
            f"{_CASES[origin.case]}.</p>"
        )

    def _paint(self, width: int) -> Svg:
        count, chosen = len(self.pairs), self.pair.value - 1
        svg = Svg(max(width, 10 * count), 214)
        cell = (svg.width - 2 * _LEFT) / count
        origins = [pairs.origin(self.layer, index) for index in range(count)]
        places = _LEFT + cell * np.arange(0.5, count)
        bar = min(0.8 * cell, 64)
        svg.text(0, 8, f"Parents: the layer of size {self.layer.size // 2}", "start", font_size=13)
        svg.text(0, 206, f"Children: the layer of size {self.layer.size}", "start", font_size=13)
        _stacks(svg, self.parents, places[1::2], bar, 32, 44, 21)
        _stacks(svg, self.pairs, places, bar, 116, 64, 190)
        for index, (x, origin) in enumerate(zip(places.tolist(), origins, strict=True)):
            here, start = index == chosen, float(places[2 * origin.parent + 1])
            svg.lines([[(start, 77), (x, 98)]], "ink" if here else "faint", 2.5 if here else 1)
            svg.text(
                x,
                106,
                pairs.SYMBOLS[origin.kind][origin.stage],
                font_size=min(15, int(cell)),
                fill="abs" if origin.kind else "ink",
            )
            if here:
                for middle, top, height in ((start, 32, 44), (x, 116, 64)):
                    svg.rect(
                        middle - bar / 2 - 2,
                        top - 2,
                        bar + 4,
                        height + 4,
                        "none",
                        rx=3,
                        stroke="ink",
                        stroke_width=2.5,
                        centre=1 if top > 32 else None,
                    )
            values = ", ".join(
                f"{a} = {number(b)}" for a, b in zip(LETTERS, self.pairs[index], strict=True)
            )
            svg.rect(
                x - bar / 2,
                116,
                bar,
                64,
                "transparent",
                key=index,
                tip=f"V{sub(shown(index))}: {values}",
            )
        return svg


def _stacks(
    svg: Svg, dbec: Floats, places: Floats, bar: float, top: int, height: int, names: int
) -> None:
    edges = top + height * np.pad(dbec.cumsum(axis=1), [(0, 0), (1, 0)])
    for case, letter in enumerate(LETTERS):
        pieces = [
            [(x, row[case]), (x, row[case + 1])] for x, row in zip(places, edges, strict=True)
        ]
        svg.lines(pieces, letter, bar, part=letter)
        for (x, start), (_, end) in pieces:
            if bar >= 12 and end - start >= 13:
                svg.text(
                    x,
                    (start + end) / 2 - 1,
                    letter,
                    fill=ink(case),
                    font_style="italic",
                )
    stride = 1 if bar >= 24 else 2 if bar >= 14 else 4
    for index in range(stride - 1, len(places), stride):
        svg.text(
            places[index],
            names,
            f"{'old ' * (names < top and bar > 48)}V{sub(shown(index))}",
            font_size=13,
        )
