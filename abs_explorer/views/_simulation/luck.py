"""Why the first code of the menu loses: which near codewords a CRC happens to rule out."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from abs_explorer._simulation.point import setting_of
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.results import stored
from abs_explorer.views._kit.sharing.prepared import prepared_cache
from abs_explorer.views._kit.theme import STYLES
from abs_explorer.views._kit.view import View

SIZE, WIDTHS = (256, 77), (0, 4, 8, 12)
FAMILIES = ("polar", "abs")


@prepared_cache
def nearest(family: str, crc: int) -> NDArray[np.uint8]:
    """The codewords that differ least from the one of all 0s."""
    return stored.STUDY.design(family, *SIZE).code(SIZE[1], crc).light_words(workers=1)


class Luck(View):
    """For each code, one of its nearest wrong codewords."""

    printed = "luck_crc=8"

    def __init__(self) -> None:
        super().__init__()
        self.crc = self.setting("luck_crc", controls.choice_slider("CRC bits", WIDTHS, 0))
        self.pictures = [Picture(self, "A nearest codeword", half=True) for _ in FAMILIES]
        self.story = controls.html("story")
        self.show(controls.panel(self.crc), controls.columns(*self.pictures), self.story)

    def draw(self) -> None:
        words = [nearest(family, self.crc.value) for family in FAMILIES]
        gaps = [int(own[0].sum()) for own in words]
        for family, picture, own, gap in zip(FAMILIES, self.pictures, words, gaps, strict=True):
            tone = STYLES[family].tone
            picture.show(
                partial(_paint, own[0], tone),
                f"{STYLES[family].html}: the nearest wrong codeword is {gap} bits away",
                [
                    (
                        markup.patch(tone),
                        f"code bits that differ; {len(own):,} codewords are this near",
                    )
                ],
            )
        chosen = [setting_of(stored.curve(family, SIZE)[0]).crc for family in FAMILIES]
        if not self.crc.value:
            told = "Without a CRC, both codes have many close neighbours."
        elif gaps[0] == gaps[1]:
            told = "The CRC has ruled out most of the close ones, but not all, in either code."
        else:
            told = (
                f"<b>A stroke of luck.</b> This CRC rules out every codeword of the polar code "
                f"that is {gaps[1]} bits away, but leaves {len(words[1])} in the ABS code."
            )
        used = "The counted curves use {} CRC bits for polar, and {} for ABS.".format(*chosen)
        self.story.value = f"{told} {used}"


def _paint(word: NDArray[np.uint8], tone: str, width: int) -> Svg:
    cell = min(width / 32, 15)
    svg = Svg(32 * cell, cell * len(word) / 32)
    for at, bit in enumerate(word.tolist()):
        place = cell * (at % 32), cell * (at // 32), cell - 1.5, cell - 1.5
        svg.rect(*place, tone if bit else "rule", part="differs" if bit else None)
    return svg
