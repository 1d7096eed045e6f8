"""The picture that the start page sends, and how it is cut into blocks of bits."""

import base64
import struct
import zlib
from functools import cache
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

WIDTH, HEIGHT, TILE = 112, 80, 8
_COLOURS = {"#": "1b2a49", "~": "2f7fb5", ".": "bfe3f2", "o": "ffc83d"}
"""The colour of each character of postcard.txt. A pixel's value is its colour's place here."""
Bits = NDArray[np.uint8]


@cache
def postcard() -> Bits:
    """A boat under the sun, as rows of pixels in four colours."""
    rows = files(__package__).joinpath("postcard.txt").read_text(encoding="ascii").split()
    return np.array([list(map(list(_COLOURS).index, row)) for row in rows], np.uint8)


def to_blocks(pixels: Bits) -> Bits:
    """A row of bits for each square tile, two bits for each pixel."""
    tiles = pixels.reshape(HEIGHT // TILE, TILE, WIDTH // TILE, TILE).swapaxes(1, 2)
    return np.stack([tiles >> 1, tiles & 1], axis=-1).reshape(-1, 2 * TILE**2)


def to_pixels(blocks: Bits) -> Bits:
    """The reverse of ``to_blocks``."""
    bits = blocks.reshape(HEIGHT // TILE, WIDTH // TILE, TILE, TILE, 2)
    return (2 * bits[..., 0] + bits[..., 1]).swapaxes(1, 2).reshape(HEIGHT, WIDTH)


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def address(pixels: Bits) -> str:
    """The pixels as a PNG inside a link."""
    bits_per_pixel, with_palette = 8, 3
    rows = np.pad(pixels.astype(np.uint8), [(0, 0), (1, 0)])  # a leading 0 means no filter
    png = (
        b"\x89PNG\r\n\x1a\n"
        + _chunk(b"IHDR", struct.pack(">IIBB3x", WIDTH, HEIGHT, bits_per_pixel, with_palette))
        + _chunk(b"PLTE", bytes.fromhex("".join(_COLOURS.values())))
        + _chunk(b"IDAT", zlib.compress(rows.tobytes()))
        + _chunk(b"IEND", b"")
    )
    return "data:image/png;base64," + base64.b64encode(png).decode()
