"""The picture that the start page sends, and how it is cut into blocks of bits."""

import base64
import io
from functools import cache

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

WIDTH, HEIGHT, TILE = 112, 80, 8
NIGHT, SEA, SKY, SUN = range(4)
_PALETTE = (0x1B, 0x2A, 0x49, 0x2F, 0x7F, 0xB5, 0xBF, 0xE3, 0xF2, 0xFF, 0xC8, 0x3D)
Bits = NDArray[np.uint8]


@cache
def postcard() -> Bits:
    """A boat under the sun, as rows of pixels in four colours."""
    image = Image.new("P", (WIDTH, HEIGHT), SKY)
    pen = ImageDraw.Draw(image)
    pen.ellipse((78, 8, 100, 30), SUN)
    pen.rectangle((0, 58, WIDTH, HEIGHT), SEA)
    pen.polygon([(22, 54), (70, 54), (62, 65), (30, 65)], NIGHT)
    pen.rectangle((45, 9, 46, 54), NIGHT)
    pen.polygon([(43, 13), (43, 50), (20, 50)], SUN, NIGHT)
    pen.polygon([(48, 20), (48, 50), (68, 50)], SEA, NIGHT)
    for x, y in ((8, 14), (19, 8), (84, 40)):
        pen.line([(x, y), (x + 4, y + 3), (x + 8, y)], NIGHT)
    for x, y in ((6, 66), (24, 73), (56, 72), (78, 64), (92, 73)):
        pen.line([(x, y), (x + 12, y)], SKY)
    return np.asarray(image)


def to_blocks(pixels: Bits) -> Bits:
    """A row of bits for each square tile, two bits for each pixel."""
    tiles = pixels.reshape(HEIGHT // TILE, TILE, WIDTH // TILE, TILE).swapaxes(1, 2)
    return np.stack([tiles >> 1, tiles & 1], axis=-1).reshape(-1, 2 * TILE**2)


def to_pixels(blocks: Bits) -> Bits:
    """The reverse of ``to_blocks``."""
    bits = blocks.reshape(HEIGHT // TILE, WIDTH // TILE, TILE, TILE, 2)
    return (2 * bits[..., 0] + bits[..., 1]).swapaxes(1, 2).reshape(HEIGHT, WIDTH)


def address(pixels: Bits) -> str:
    """The pixels as a PNG inside a link."""
    image, data = Image.fromarray(pixels), io.BytesIO()
    image.putpalette(_PALETTE)
    image.save(data, "PNG")
    return "data:image/png;base64," + base64.b64encode(data.getvalue()).decode()
