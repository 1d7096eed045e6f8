"""A drawing with labelled boxes and squares of chances, whose parts can slide or fade in."""

from collections.abc import Mapping, Sequence
from typing import Any

from abs_explorer.views._kit import markup
from abs_explorer.views._kit.picture import Svg

_LOOKS = {  # fill, outline, text
    "plain": ("page", "soft", "ink"),
    "quiet": ("panel", "rule", "soft"),
    "solid": ("ink", "ink", "page"),
    "message": ("mark", "gold", "ink"),
    "good": ("page", "good", "good"),
    "bad": ("page", "bad", "bad"),
}


def named(letter: str, index: int) -> str:
    """The name of a bit on the pages.

    >>> named("u", 0)
    'u₁'
    """
    return letter + markup.sub(markup.shown(index))


def bits_of(number: int, count: int) -> list[int]:
    """The bits of a number, lowest first: a link keeps a row of switches as one number.

    >>> bits_of(6, 4)
    [0, 1, 1, 0]
    """
    return [number >> at & 1 for at in range(count)]


class Sketch(Svg):
    """An ``Svg`` that can also draw bits in boxes, and chances as areas."""

    def label(self, x: float, y: float, text: object, anchor: str = "middle", **more: Any) -> None:
        """Text that is meant to be read first."""
        self.text(x, y, text, anchor, **({"fill": "ink", "font_size": 14} | more))

    def box(
        self,
        x: float,
        y: float,
        text: object,
        look: str = "plain",
        size: tuple[float, float] = (32, 32),
        **more: Any,
    ) -> None:
        """A bit or a number in a box with its middle at (x, y). A bad one has a broken outline."""
        (fill, outline, ink), (width, height) = _LOOKS[look], size
        usual = {"rx": 6, "stroke": outline, "stroke_width": 1.4, "value": text}
        usual["stroke_dasharray"] = "4 3" if look == "bad" else None
        self.rect(x - width / 2, y - height / 2, width, height, fill, **(usual | more))
        if width >= 9:
            number = len(str(text)) > 2
            font = 13 if number or min(size) < 26 else 17
            self.text(x, y, text, fill=ink, font_size=font, font_weight=None if number else 600)

    def halo(self, x: float, y: float, size: tuple[float, float] = (32, 32)) -> None:
        """A ring around the box that the text is about."""
        width, height = size[0] + 7, size[1] + 7
        ring = {"rx": 9, "stroke": "accent", "stroke_width": 2.5, "centre": 1}
        self.rect(x - width / 2, y - height / 2, width, height, "none", **ring)

    def chances(
        self,
        corner: tuple[float, float],
        side: float,
        across: Mapping[str, float],
        down: Mapping[str, float],
        tones: Sequence[Sequence[tuple[str | None, str]]],
    ) -> None:
        """Two independent events as a square of area 1, in which a cell's area is its chance.

        ``tones[row][column]`` is a cell's tone (None leaves it empty) and its word.
        """
        left, top = corner
        for column, (name, wide) in enumerate(across.items()):
            x = left + column * side * (1 - wide)
            self.text(left + column * side, top - 10, name, ("start", "end")[column], font_size=13)
            for row, (other, high) in enumerate(down.items()):
                y, (tone, word) = top + row * side * (1 - high), tones[row][column]
                tip = f"{name}, {other}: {wide:.2f} × {high:.2f} = {wide * high:.3f}"
                cell = x, y, side * wide, side * high
                self.rect(*cell, tone or "panel", fill_opacity=0.25 if tone else 1, stroke="soft")
                self.rect(*cell, "transparent", tip=tip, part=word, value=f"{wide * high:.6f}")
                middle = x + cell[2] / 2, y + cell[3] / 2
                if cell[2] >= 38 and cell[3] >= 14:
                    both = cell[3] >= 34 and cell[2] >= 6.5 * len(word)
                    area = f"{wide * high:.3f}"
                    self.text(middle[0], middle[1] + 8 * both, area, fill="ink", font_size=13)
                    self.text(middle[0], middle[1] - 8, word * both, fill="ink", font_weight=600)
        for row, name in enumerate(down):
            turn = f"translate({left - 11:g} {top + row * side:g}) rotate(-90)"
            self.text(0, 0, name, ("end", "start")[row], font_size=13, transform=turn)
