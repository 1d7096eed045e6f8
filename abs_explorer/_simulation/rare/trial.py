"""The decoder as a black box: noise in, kind of failure out."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from abs_explorer._decoding.choice import decode
from abs_explorer._decoding.weights.search import Level
from abs_explorer._decoding.weights.spectrum import union_terms
from abs_explorer._runtime.digest import digest
from abs_explorer._theory import encoding
from abs_explorer._theory.blueprint import Blueprint
from abs_explorer._theory.channels import AWGN

Noise = NDArray[np.float32]
"""Rows of standard normal values. A negative one pushes its bit towards the wrong sign."""

Mask = NDArray[np.bool_]

_LONG_LIST = 16


@dataclass(frozen=True, eq=False)
class Trial:
    """A code, its decoder, and its lightest words."""

    code: Blueprint
    list_size: int
    levels: tuple[Level, ...]
    seed: int
    decoder: str = "fast"

    def generator(self, *purpose: object) -> np.random.Generator:
        """A stream of its own for each purpose, so that no result depends on what else is asked."""
        key = digest(self.code.fingerprint, self.list_size, self.seed, *purpose)
        return np.random.default_rng(int(key[:32], 16))

    @property
    def batch(self) -> int:
        """The frames decoded at once: more where a frame is cheap, so that Python costs little."""
        return min(max(2**19 // (self.code.n * self.list_size), 64), 256)

    def noise(self, rng: np.random.Generator) -> Noise:
        """A batch of fresh noise."""
        return rng.standard_normal((self.batch, self.code.n), np.float32)

    def sigma(self, ebn0_db: float) -> float:
        """The noise's standard deviation."""
        return AWGN(ebn0_db, self.code.k / self.code.n).sigma

    def union_terms(self, ebn0_db: float) -> NDArray[np.float64]:
        """The union bound's term for each listed weight."""
        spectrum = {level.weight: level.total for level in self.levels}
        return union_terms(spectrum, self.code.k / self.code.n, ebn0_db)

    @cached_property
    def _sent(self) -> NDArray[np.uint8]:
        """Any word serves on a symmetric channel, but the zero word would win every tie."""
        message = self.generator("message").integers(0, 2, (1, self.code.k), np.uint64)
        return encoding.unpack(self.code.encode_words(message), 1)

    def errors(self, noise: Noise, ebn0_db: float) -> tuple[NDArray[np.uint8], Mask, Mask]:
        """The wrong code bits of each frame, whether it failed, and whether to a listed word."""
        sigma = self.sigma(ebn0_db)
        llrs = noise * np.float32(2 / sigma) + np.float32(2 / sigma**2)
        received = llrs * (1 - 2 * self._sent.astype(np.float32))
        decoded = decode(self.code, received, self.list_size, self.decoder)
        wrong = decoded.codewords ^ self._sent
        weights = wrong.sum(axis=1, dtype=np.int32)
        failed, listed = weights > 0, np.zeros(len(noise), bool)
        doubtful = np.flatnonzero(failed & ~decoded.crc_ok)
        if doubtful.size:  # as in a count, wrong CRC bits alone are no error
            failed[doubtful] = self.code.messages(wrong[doubtful]).any(axis=1)
        if self.levels:
            light = np.flatnonzero(failed & decoded.crc_ok & (weights <= self.levels[-1].weight))
            listed[light] = (llrs[light] * wrong[light]).sum(axis=1) < 0
        return wrong, failed, listed

    def followed(self, noise: Noise, ebn0_db: float) -> Mask:
        """Whether each frame is among the failures that splitting follows.

        A long list's failures to listed words are left out, so that they crowd out no others. A
        short list also fails in a thin shell around those, which moves too fast to follow alone.
        """
        _, failed, listed = self.errors(noise, ebn0_db)
        return failed if self.list_size < _LONG_LIST else failed & ~listed

    def unlisted_share(self, followed: Noise, ebn0_db: float) -> float:
        """The share of these followed frames that do not fail to a listed word; never 0."""
        if self.list_size >= _LONG_LIST:
            return 1.0
        return max(float(np.sum(~self.errors(followed, ebn0_db)[2])), 0.3) / len(followed)
