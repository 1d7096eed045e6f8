"""A picture or a text through one noisy channel: bare, repeated, and with two real codes."""

import contextlib
from collections.abc import Callable
from functools import cache, partial
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from abs_explorer._codes.code import Code
from abs_explorer._paper.best import best_code
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.results import stored
from abs_explorer.views._kit.theme import STYLES
from abs_explorer.views._kit.view import View

from . import postcard
from .postcard import Bits

N, K, CRC, LIST_SIZE = 256, 128, 8, 32
MAX_TEXT = 160
"""Bytes."""
Noise = NDArray[np.float64]


def _bare(blocks: Bits, noise: Noise, sigma: float) -> Bits:
    return (1 - 2.0 * blocks + noise[:, :K] < 0).astype(np.uint8)


def _twice(blocks: Bits, noise: Noise, sigma: float) -> Bits:
    return (2 - 4.0 * blocks + noise[:, :K] + noise[:, K:] < 0).astype(np.uint8)


def _coded(code: Code, blocks: Bits, noise: Noise, sigma: float) -> Bits:
    received = 1 - 2.0 * code.encode(blocks) + noise
    return code.decode(2 * received / sigma**2, LIST_SIZE).messages


class Way(NamedTuple):
    """``deliver(blocks, noise, σ)`` returns what the receiver makes of the blocks."""

    name: str
    tone: str
    deliver: Callable[[Bits, Noise, float], Bits]


@cache
def ways() -> list[Way]:
    """From no code to the best one stored."""
    polar = stored.STUDY.design("polar", N, K).code(K, CRC)
    found = [
        Way("No code", "ink", _bare),
        Way("Every bit twice", "ink", _twice),
        Way("Polar code", STYLES["polar"].tone, partial(_coded, polar)),
    ]
    with contextlib.suppress(ValueError):
        found.append(Way(stored.BEST.label, stored.BEST.tone, partial(_coded, best_code(N, K))))
    return found


def send(blocks: Bits, flipped: float, seed: int) -> list[Bits]:
    """What arrives each way, through the same noise, which flips this share of the signals."""
    sigma = -1 / NormalDist().inv_cdf(flipped)
    noise = sigma * np.random.default_rng(seed).standard_normal((len(blocks), N))
    return [way.deliver(blocks, noise, sigma) for way in ways()]


def _garbled(seen: str) -> str:
    """What arrived in the place of a character, marked, and made visible if it is not."""
    return f"<u>{markup.span('bad', markup.escape(seen if seen.isprintable() else '�'))}</u>"


class Sending(View):
    """What the receiver gets, side by side."""

    def __init__(self) -> None:
        super().__init__()
        shares = {half / 2: f"{half / 2:g}%" for half in range(4, 37)}
        self.noise = self.setting(
            "noise", controls.choice_slider("Noise: signals that arrive wrong", shares, 12.0)
        )
        self.seed = self.setting("sending", controls.Index(max=10**6, value=4))
        label = f"Or send your own text, up to {MAX_TEXT} bytes"
        self.text = self.setting("text", controls.text_box(label, "", "Type, and press Enter"))
        self.again = self.button("Send again", self._next, primary=True)
        self.picture, self.letters = Picture(self, "The picture as it arrives"), controls.html()
        self.story = controls.html("story")
        panel = controls.panel(self.noise, self.text, self.again)
        self.show(panel, self.message, self.picture, self.letters, self.story)

    def _next(self) -> None:
        self.seed.value = self.seed.value % self.seed.max + 1

    def adjust(self) -> None:
        data = self.text.value.encode(errors="replace")
        self.text.value = data[:MAX_TEXT].decode(errors="ignore")  # never half a character
        if len(data) > MAX_TEXT:
            self.message.say(
                f"Your text had {len(data):,} bytes, so it was cut to the limit of {MAX_TEXT}. "
                "An English letter takes one byte, and other characters take up to four."
            )

    def draw(self) -> None:
        data = self.text.value.encode()
        size = 8 * len(data) or 2 * postcard.postcard().size
        padded = np.frombuffer(data + bytes(-len(data) % (K // 8)), np.uint8)
        blocks = np.unpackbits(padded) if data else postcard.to_blocks(postcard.postcard())
        self.sent = blocks.reshape(-1, K)
        self.arrived = send(self.sent, self.noise.value / 100, self.seed.value)
        self.wrong = [int((one != self.sent).ravel()[:size].sum()) for one in self.arrived]
        self.lost = [int((one != self.sent).any(axis=1).sum()) for one in self.arrived]
        controls.set_visible(self.picture, not data)
        self.letters.value = self._table(data) if data else ""
        if not data:
            self.picture.show(self._paint)
        what = "Your text" if data else "The picture"
        piece = f"{K // 8} bytes" if data else "one small square"
        self.story.value = (
            f"{what} has {size:,} bits, and travels in {markup.plural(len(self.sent), 'block')} of "
            f"{piece} each. A polar code either repairs a block completely, or garbles it. Luck "
            "plays a part, so send it several times."
        )

    def _table(self, data: bytes) -> str:
        rows = []
        for way, blocks, wrong in zip(ways(), self.arrived, self.wrong, strict=True):
            got, at, letters = np.packbits(blocks).tobytes(), 0, []
            for letter in data.decode():
                piece = got[at : (at := at + len(letter.encode()))]
                seen = piece.decode(errors="replace")
                letters.append(markup.escape(letter) if seen == letter else _garbled(seen))
            line = f'<code dir="auto" style="white-space:pre-wrap">{"".join(letters)}</code>'
            rows.append([f"<b>{way.name}</b>", line, wrong])
        return markup.table(["Sent with", "Arrives as", "Wrong bits"], rows)

    def _paint(self, width: int) -> Svg:
        across = len(self.arrived) if width > 640 else 2
        step = min(width / across, 300)
        size = step - 10, (step - 10) * postcard.HEIGHT / postcard.WIDTH
        svg = Svg(step * across, (size[1] + 66) * -(-len(self.arrived) // across))
        for index, (way, blocks) in enumerate(zip(ways(), self.arrived, strict=True)):
            x, y = 5 + step * (index % across), (size[1] + 66) * (index // across)
            svg.text(x, y + 10, way.name, "start", fill=way.tone, font_size=15, font_weight=650)
            place: dict[str, Any] = {"x": x, "y": y + 22, "width": size[0], "height": size[1]}
            href = postcard.address(postcard.to_pixels(blocks))
            svg.add("image", href=href, style="image-rendering:pixelated", **place)
            lines = (
                f"{self.lost[index]} of {len(blocks)} blocks hurt",
                f"{self.wrong[index] / blocks.size:.1%} of bits wrong",
            )
            for row, (line, tone) in enumerate(zip(lines, ("ink", "soft"), strict=True)):
                svg.text(x, y + size[1] + 35 + 17 * row, line, "start", fill=tone, font_size=13)
        return svg
