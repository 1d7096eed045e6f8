"""Random bits and noise addressed by (key, frame, position), with no state.

Any frame can be drawn again alone, on any machine, in any order. The generator is SplitMix64
(Steele, Lea and Flood, 2014), used as a function of a counter.
"""

import math

import numpy as np
from numpy.typing import NDArray

from .host import inline, interleaved, kernel, log32, reinterpret, sine_cosine32

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


@inline
def _draw(key: np.uint64, counter: int) -> np.uint64:
    z = key + np.uint64(counter + 1) * _GOLDEN
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@kernel
def random_words(key: np.uint64, first: int, words: NDArray[np.uint64]) -> None:
    """Fill the rows of ``words``, numbered from ``first``, with random bits."""
    for row in range(len(words)):
        row_key = _draw(key, first + row)
        for at in range(words.shape[1]):
            words[row, at] = _draw(row_key, at)


@inline
def _uniform(word: np.uint64) -> np.float32:
    """From 0 to 1, by the top 39 bits. AVX2 cannot convert them, so they become a mantissa."""
    return np.float32(reinterpret(np.int64(word >> np.uint64(24)) | 1 | 1035 << 52) - 2.0**12)


@inline
def _draw_point(
    at: int, key: np.uint64, radii: NDArray[np.float32], turns: NDArray[np.int32]
) -> None:
    word = _draw(key, at)
    radii[np.uint64(at)], turns[np.uint64(at)] = _uniform(word), np.int32(word)


@inline
def _find_radius(at: int, spread: np.float32, radii: NDArray[np.float32]) -> None:
    radii[np.uint64(at)] = spread * np.sqrt(np.float32(-2) * log32(radii[np.uint64(at)]))


@inline
def _project(
    at: int, radii: NDArray[np.float32], turns: NDArray[np.int32], others: NDArray[np.float32]
) -> None:
    radius, word = radii[np.uint64(at)], turns[np.uint64(at)]
    turn = np.float32(np.int32(word & 0xFFFFFF)) - np.float32(2**23 - 0.5)
    sine, cosine = sine_cosine32(turn * np.float32(math.pi / 2**24))
    radii[np.uint64(at)] = radius * sine
    others[np.uint64(at)] = radius * (-cosine if word & 1 << 24 else cosine)


_draw_points = interleaved(_draw_point, 2)
_find_radii = interleaved(_find_radius, 4)
_project_all = interleaved(_project, 2)


def gaussian_llrs(
    key: np.uint64, first: int, sigma: float, bits: NDArray[np.uint8], llrs: NDArray[np.float32]
) -> None:
    """LLRs of BPSK in Gaussian noise, for frames of even length numbered from ``first``.

    Box-Muller with 39 bits for the radius, so the noise reaches 7.4 standard deviations.
    """
    length = bits.shape[1]
    scratch = np.empty(length, np.float32), np.empty(length // 2, np.int32)
    _gaussian_llrs(key, first, sigma, bits, scratch, llrs)


@kernel
def _gaussian_llrs(
    key: np.uint64,
    first: int,
    sigma: float,
    bits: NDArray[np.uint8],
    scratch: tuple[NDArray[np.float32], NDArray[np.int32]],
    llrs: NDArray[np.float32],
) -> None:
    mean, spread = np.float32(2 / sigma**2), np.float32(2 / sigma)
    noise, turns = scratch
    half = len(turns)
    low, high = noise[:half], noise[half:]
    for frame in range(len(bits)):
        frame_key = _draw(key, first + frame)
        _draw_points(half, (frame_key, low, turns))
        _find_radii(half, (spread, low))
        _project_all(half, (low, turns, high))
        for at in range(2 * half):
            llrs[frame, at] = noise[at] + (-mean if bits[frame, at] else mean)


@kernel
def fade_llrs(
    key: np.uint64, first: int, sigma: float, bits: NDArray[np.uint8], llrs: NDArray[np.float32]
) -> None:
    """Give each of the ``gaussian_llrs`` its own known Rayleigh gain h, with h² of mean 1.

    The signal's share of an LLR grows as h², and the noise's share as h.
    """
    mean, length = np.float32(2 / sigma**2), bits.shape[1]
    for frame in range(len(bits)):
        frame_key = _draw(key, first + frame)
        for at in range(length):
            power = max(-log32(_uniform(_draw(frame_key, length + at))), np.float32(2.0**-26))
            signal = -mean if bits[frame, at] else mean
            llrs[frame, at] = power * signal + np.sqrt(power) * (llrs[frame, at] - signal)


@kernel
def discrete_llrs(
    key: np.uint64,
    first: int,
    cumulative: NDArray[np.float64],
    values: NDArray[np.float32],
    bits: NDArray[np.uint8],
    llrs: NDArray[np.float32],
) -> None:
    """LLRs of a symmetric channel that answers a 0 with ``values``, distributed as given."""
    for frame in range(len(bits)):
        frame_key = _draw(key, first + frame)
        for at in range(bits.shape[1]):
            uniform = np.int64(_draw(frame_key, at) >> np.uint64(11)) * 2.0**-53
            output, remaining = 0, len(values)
            while remaining > 1:
                step = remaining // 2
                output += step * (uniform >= cumulative[output + step - 1])
                remaining -= step
            llrs[frame, at] = values[output] * np.float32(1 - 2 * np.int32(bits[frame, at]))
