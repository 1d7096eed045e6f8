"""A CRC by hand, and the CRC choosing from a decoder's final list."""

import numpy as np

from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.plotting.shapes import Sketch, bits_of
from abs_explorer.views._kit.view import View

from .decoding_story import list_table, tell_outcome
from .examples import FRAMES, PATTERNS, WIDTH, K, check_bits, lesson_frame
from .fates import spelled

_MESSAGE = (1, 0, 1, 1, 0, 0)
_ROW, _CELL = 33, 36


class Crc(View):
    """Spoil a message and its check bits, and see whether the check notices."""

    def __init__(self) -> None:
        super().__init__()
        flips = controls.Index(min=0, max=2 ** (K + WIDTH) - 1, value=0)
        self.flips = self.setting("flips", flips)
        hint = "Click a message bit or a check bit to make it wrong."
        self.picture = Picture(self, "A CRC of four bits", hint, self._flip)
        self.story = controls.html("story")
        self.show(self.picture, self.story)

    def _flip(self, key: str) -> None:
        self.flips.value ^= 1 << int(key)

    def draw(self) -> None:
        self.wrong = bits_of(self.flips.value, K + WIDTH)
        self.word = tuple(np.bitwise_xor((*_MESSAGE, *check_bits(_MESSAGE)), self.wrong).tolist())
        self.computed, carried = check_bits(self.word[:K]), self.word[K:]
        self.picture.show(self._paint)
        errors = markup.plural(sum(self.wrong), "wrong bit")
        if self.computed != carried:
            verdict = f"{markup.span('bad', '✗ Fails.')} The check exposes the {errors}."
        elif any(self.wrong):
            verdict = f"{markup.span('good', '✓ Passes')}, despite {errors}. You fooled the CRC."
        else:
            verdict = f"{markup.span('good', '✓ Passes.')} This is the word that was sent."
        self.story.value = (
            f"The message {spelled(self.word[:K])} calls for the check bits "
            f"<b>{spelled(self.computed)}</b>, and comes with <b>{spelled(carried)}</b>. {verdict}"
        )

    def _bit(self, svg: Sketch, x: float, y: float, at: int) -> None:
        name = f"message bit {at + 1}" if at < K else f"check bit {at - K + 1}"
        look = "bad" if self.wrong[at] else "message"
        svg.box(x, y, self.word[at], look, (30, 27), key=at, tip=f"Flip {name}")

    def _paint(self, width: int) -> Sketch:
        svg = Sketch(300, _ROW * (K + 3) + 14)
        xs = [svg.width - _CELL * (WIDTH - 0.5 - column) for column in range(WIDTH)]
        svg.text(60, 9, "Message", font_size=13)
        svg.text(sum(xs) / WIDTH, 9, "Each bit's pattern", font_size=13)
        for at, pattern in enumerate(PATTERNS.tolist()):
            y, on = 38 + _ROW * at, self.word[at]
            self._bit(svg, 60, y, at)
            svg.text(114, y, "take →" if on else "skip", font_size=13)
            for x, bit in zip(xs, pattern, strict=True):
                svg.box(x, y, bit, "plain" if on else "quiet", (30, 27), opacity=1 if on else 0.4)
        y = 48 + _ROW * K
        svg.lines([[(0, y - 21), (svg.width, y - 21)]], "soft")
        svg.label(xs[0] - 24, y, "XOR of those taken", "end")
        svg.label(xs[0] - 24, y + _ROW + 3, "Check bits", "end")
        for column, x in enumerate(xs):
            look = "good" if self.computed[column] == self.word[K + column] else "bad"
            svg.box(x, y, self.computed[column], look, (30, 27), part="computed")
            self._bit(svg, x, y + _ROW + 3, K + column)
        return svg


class FinalList(View):
    """The list that the decoder ends with, as L grows."""

    printed = "final_L=4"

    def __init__(self) -> None:
        super().__init__()
        self.list_size = self.setting("final_L", controls.slider("List size L", 1, 1, 8))
        self.name = self.setting("final_frame", controls.choice("Frame", list(FRAMES), "A"))
        self.story, self.table = controls.html("story"), controls.html()
        self.show(controls.panel(self.list_size, self.name), self.story, self.table)

    def draw(self) -> None:
        code, llrs, sent = lesson_frame(self.name.value)
        trace = code.trace(llrs, self.list_size.value)
        self.story.value = tell_outcome(code, trace, sent, llrs)
        word = spelled(sent[-K - WIDTH :])
        known = markup.paragraphs(f"The sent word is <code>{word[:K]} {word[K:]}</code>.")
        self.table.value = known + list_table(code, trace, sent)
