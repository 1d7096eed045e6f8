"""Binary-input symmetric channels. An LLR is ln P(y|0)/P(y|1)."""

import math
from abc import ABC, abstractmethod
from collections import deque
from dataclasses import astuple, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from abs_explorer._runtime import checks, random
from abs_explorer._runtime.digest import digest
from abs_explorer._runtime.limits import MAX_CHANNEL_OUTPUTS, MAX_SEED

Floats = NDArray[np.float64]


class _Unseeded(int):
    """The default seed, which can be told from a 0 that was given."""


_NO_SEED = _Unseeded(0)
_USED_UNSEEDED: deque["Channel"] = deque(maxlen=64)


def _noise_key(channel: "Channel", seed: Any) -> int:
    """The stream from which ``transmit`` takes its noise."""
    if seed is None or isinstance(seed, np.random.Generator):
        return int(np.random.default_rng(seed).integers(2**64, dtype=np.uint64))
    if seed is _NO_SEED and channel in tuple(_USED_UNSEEDED):
        checks.warn(
            "transmit was called again without a seed, so it adds the same noise as before. Pass "
            "seed=None or a numpy Generator for fresh noise, or seed=0 to repeat it on purpose"
        )
    elif seed is _NO_SEED:
        _USED_UNSEEDED.append(channel)
    sequence = np.random.SeedSequence(checks.integer("seed", seed, 0, MAX_SEED))
    return int(sequence.generate_state(1, np.uint64)[0])


class Channel(ABC):
    """What all channels can do."""

    @abstractmethod
    def _orbits(self, count: int) -> Floats:
        """Rows (P(y|0), P(y|1)), one for each output y and its mirror image, likelier input first.

        The entries sum to 1. A continuous channel is cut into about ``count`` rows.
        """

    def _send(self, key: int, first: int, bits: NDArray[np.uint8]) -> NDArray[np.float32]:
        """LLRs for the rows of ``bits``, as frames ``first`` onwards of the stream ``key``."""
        orbits = self._orbits(0)
        with np.errstate(divide="ignore"):
            sizes = np.log(orbits[:, 0]) - np.log(orbits[:, 1])
        possible = orbits.ravel() > 0
        values = np.column_stack([sizes, -sizes]).ravel()[possible].astype(np.float32)
        llrs = np.empty(bits.shape, np.float32)
        cumulative = orbits.ravel()[possible].cumsum()
        random.discrete_llrs(np.uint64(key), first, cumulative, values, bits, llrs)
        return llrs

    def _densities(self) -> tuple[Floats, Floats]:
        """The values of log2 P(y|x)/P(y), and their probabilities."""
        return _densities(self._orbits(0))

    @property
    def capacity(self) -> float:
        """I(W) in bits per use."""
        densities, probabilities = self._densities()
        return float(densities @ probabilities)

    def transmit(
        self, codewords: ArrayLike, seed: "int | np.random.Generator | None" = _NO_SEED
    ) -> NDArray[np.float32]:
        """Send bits of shape (..., n) and return LLRs of the same shape.

        The same ``seed`` gives the same noise; None or a numpy ``Generator`` gives fresh noise.

        >>> BEC(0.0).transmit([0, 1], seed=1).tolist()
        [inf, -inf]
        """
        bits = checks.bits("codewords", codewords)
        key = _noise_key(self, seed)
        n = bits.shape[-1]
        frames = np.pad(bits.reshape(math.prod(bits.shape[:-1]), n), [(0, 0), (0, n % 2)])
        llrs = self._send(key, 0, frames)
        return llrs[:, :n].reshape(bits.shape) + np.float32(0)  # turns -0.0 into 0.0


@dataclass(frozen=True)
class BEC(Channel):
    """The binary erasure channel: a bit is lost with probability ``erasure``.

    >>> BEC(0.25).capacity
    0.75
    """

    erasure: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "erasure", checks.real("erasure", self.erasure, 0, 1))

    def _orbits(self, count: int) -> Floats:
        return _possible(np.array([[1 - self.erasure, 0], [self.erasure / 2, self.erasure / 2]]))


@dataclass(frozen=True)
class BSC(Channel):
    """The binary symmetric channel: a bit is flipped with probability ``crossover``.

    >>> round(BSC(0.11).capacity, 3)
    0.5
    """

    crossover: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "crossover", checks.real("crossover", self.crossover, 0, 0.5))

    def _orbits(self, count: int) -> Floats:
        return np.array([[1 - self.crossover, self.crossover]])


@dataclass(frozen=True)
class BPSK(Channel):
    """What the channels that are measured in Eb/N0 share."""

    ebn0_db: float
    rate: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "ebn0_db", checks.real("ebn0_db", self.ebn0_db, -100, 100))
        object.__setattr__(self, "rate", checks.real("rate", self.rate, 1e-7, 1))

    @property
    def esn0_db(self) -> float:
        """Energy per code bit over noise density, in dB."""
        return self.ebn0_db + 10 * math.log10(self.rate)

    @property
    def sigma(self) -> float:
        """The standard deviation of the noise."""
        return (2 * self.rate * 10 ** (self.ebn0_db / 10)) ** -0.5

    def _send(self, key: int, first: int, bits: NDArray[np.uint8]) -> NDArray[np.float32]:
        llrs = np.empty(bits.shape, np.float32)
        random.gaussian_llrs(np.uint64(key), first, self.sigma, bits, llrs)
        return llrs


@dataclass(frozen=True)
class AWGN(BPSK):
    """BPSK (0 is sent as +1) in Gaussian noise with σ² = 1 / (2 rate 10^(ebn0_db / 10)).

    ``rate`` is k/n, counting message bits only.

    >>> channel = AWGN(ebn0_db=2.0, rate=0.5)
    >>> round(channel.sigma, 4), round(channel.esn0_db, 2), round(channel.capacity, 4)
    (0.7943, -1.01, 0.6421)
    """

    def _orbits(self, count: int) -> Floats:
        sigma = self.sigma
        # Cut |y| evenly up to where either the noise or an LLR of 30 ends the useful range.
        edges = [*np.linspace(0, min(1 + 6 * sigma, 15 * sigma**2), count).tolist(), math.inf]
        scale = sigma * math.sqrt(2)
        tails = [[math.erfc((y - 1) / scale), math.erfc((y + 1) / scale)] for y in edges]
        masses = -np.diff(tails, axis=0) / 2
        # Far below the mean, the difference of two tails near 1 has lost its digits.
        below = np.diff([math.erfc((1 - y) / scale) for y in edges]) / 2
        masses[:, 0] = np.where(np.array(edges[1:]) < 1, below, masses[:, 0])
        return _possible(masses)

    def _densities(self) -> tuple[Floats, Floats]:
        noise = np.linspace(-12, 12, 1201)
        weights = np.exp(-(noise**2) / 2)
        llrs = 2 * (1 + self.sigma * noise) / self.sigma**2
        return 1 - np.logaddexp(0, -llrs) / math.log(2), weights / weights.sum()


@dataclass(frozen=True)
class Rayleigh(BPSK):
    """Like ``AWGN``, but each bit is scaled by its own Rayleigh gain, which the receiver knows.

    The gain's mean square is 1, so ``ebn0_db`` is the average.

    >>> round(Rayleigh(ebn0_db=1.83, rate=0.5).capacity, 3)
    0.5
    """

    def _orbits(self, count: int) -> Floats:
        # An LLR's density is proportional to exp(-slope LLR) above 0, exp((1 + slope) LLR) below.
        slope = self.sigma**2 / (math.sqrt(1 + 2 * self.sigma**2) + 1)
        edges = np.linspace(0, min(30, 20 / slope), count)
        rates, widths = np.array([slope, 1 + slope]), np.diff(edges, append=np.inf)
        masses = np.exp(-np.outer(edges, rates)) * -np.expm1(-np.outer(widths, rates)) / rates
        return _possible(masses / masses.sum())

    def _densities(self) -> tuple[Floats, Floats]:
        return _densities(self._orbits(2**14))

    def _send(self, key: int, first: int, bits: NDArray[np.uint8]) -> NDArray[np.float32]:
        llrs = super()._send(key, first, bits)
        random.fade_llrs(np.uint64(key), first, self.sigma, bits, llrs)
        return llrs


@dataclass(frozen=True, init=False, repr=False)
class TableChannel(Channel):
    """Any symmetric channel, from its table: ``table[x][y]`` is P(y | x).

    >>> TableChannel([[0.75, 0.25, 0.0], [0.0, 0.25, 0.75]]).capacity
    0.75
    """

    table: tuple[tuple[float, ...], ...]

    def __init__(self, table: ArrayLike) -> None:
        array = checks.numeric_array("table", table)
        if array.ndim != 2 or len(array) != 2 or not 1 <= array.shape[1] <= MAX_CHANNEL_OUTPUTS:
            raise ValueError(
                f"table must have 2 rows and 1 to {MAX_CHANNEL_OUTPUTS} columns, "
                f"not shape {array.shape}"
            )
        array = array.astype(float)
        if not (array >= 0).all() or not np.allclose(array.sum(axis=1), 1, rtol=0, atol=1e-9):
            raise ValueError(
                "each row of table must hold probabilities that sum to 1, but the sums are "
                f"{array.sum(axis=1).tolist()} and the least entry is {array.min()}"
            )
        rounded = array.round(12)
        columns, mirrored = array[:, np.lexsort(rounded)], array[::-1, np.lexsort(rounded[::-1])]
        if not np.allclose(columns, mirrored, rtol=0, atol=1e-9):
            raise ValueError(
                "table must be symmetric: for each column (a, b) there must be a column (b, a)"
            )
        object.__setattr__(self, "table", tuple(map(tuple, array.tolist())))

    def __repr__(self) -> str:
        return f"<TableChannel with {len(self.table[0])} outputs>"

    def _orbits(self, count: int) -> Floats:
        rows = np.sort(np.array(self.table).T, axis=1)[:, ::-1]
        rows, repeats = np.unique(rows, axis=0, return_counts=True)
        return _possible(rows * repeats[:, None] / 2)


def _densities(orbits: Floats) -> tuple[Floats, Floats]:
    posteriors = orbits / orbits.sum(axis=1, keepdims=True)
    return np.log2(2 * posteriors[orbits > 0]), orbits[orbits > 0]


def _possible(orbits: Floats) -> Floats:
    return orbits[orbits.sum(axis=1) > 0]


CHANNEL_TYPES: dict[str, Any] = {
    "bec": BEC,
    "bsc": BSC,
    "awgn": AWGN,
    "rayleigh": Rayleigh,
    "table": TableChannel,
}


def check_channel(name: str, value: Any) -> Channel:
    """Return ``value``, which must be a channel."""
    if type(value) not in CHANNEL_TYPES.values():
        raise TypeError(
            f"{name} must be a BEC, BSC, AWGN, Rayleigh or TableChannel, such as BEC(0.5), "
            f"not {checks.show(value)}"
        )
    return value


def channel_type(channel: Channel) -> str:
    """The name that files use for this type of channel."""
    return next(name for name, known in CHANNEL_TYPES.items() if isinstance(channel, known))


def describe(channel: Any) -> tuple[str, float]:
    """A name and one number: Eb/N0 in dB, a probability, or for a table its capacity."""
    if isinstance(channel, TableChannel):
        return "table-" + digest(channel.table)[:12], round(channel.capacity, 6)
    return channel_type(channel), astuple(channel)[0]


def orbits_of(channel: Channel, count: int) -> Floats:
    """Rows (P(y|0), P(y|1)) that sum to 1; a continuous channel is cut into about ``count``."""
    return channel._orbits(count)


def dispersion_of(channel: Channel) -> float:
    """The variance of log2 P(y|x)/P(y)."""
    densities, probabilities = channel._densities()
    return float((densities - densities @ probabilities) ** 2 @ probabilities)


def send(channel: Channel, key: int, first: int, bits: NDArray[np.uint8]) -> NDArray[np.float32]:
    """LLRs for the rows of ``bits``, as frames ``first`` onwards of the stream ``key``."""
    if bits.shape[1] % 2:  # Gaussian noise comes in pairs
        return channel._send(key, first, np.pad(bits, [(0, 0), (0, 1)]))[:, :-1].copy()
    return channel._send(key, first, bits)
