"""What a code is: layers, the positions that carry bits, and the checks on those bits."""

import hashlib
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from . import encoding
from .crc import CRC
from .dynamic import Dynamic
from .encoding import Bits, Words
from .masks import as_words
from .structure import Structure


@dataclass(frozen=True, eq=False, repr=False)
class Blueprint:
    """All that encoding and decoding depend on. Its parts are already checked."""

    structure: Structure
    information: NDArray[np.int64]
    """The positions of the message bits and then the CRC bits, ascending."""
    crc: CRC
    dynamic: Dynamic = ()
    """The frozen positions that are an XOR of earlier information positions."""

    @property
    def n(self) -> int:
        """The number of bits sent."""
        return self.structure.n

    @property
    def k(self) -> int:
        """The number of message bits."""
        return len(self.information) - self.crc.width

    @property
    def sent(self) -> NDArray[np.int64]:
        """For each bit sent, its index in the mother codeword u G."""
        return np.arange(self.structure.n)

    @cached_property
    def _dynamic_matrix(self) -> tuple[NDArray[np.int64], Words]:
        positions, masks = zip(*self.dynamic, strict=True)
        return np.array(positions), as_words(masks, self.structure.n)

    @cached_property
    def columns(self) -> NDArray[np.uint32]:
        """What each information bit adds to the CRC's remainder."""
        return self.crc.columns(len(self.information))

    def encode_words(self, messages: Words) -> Words:
        """Bit-sliced messages -> bit-sliced codewords."""
        words = np.zeros((len(messages), self.structure.n), np.uint64)
        encoding.place_message(messages, self.information, self.columns, words)
        if self.dynamic:
            positions, matrix = self._dynamic_matrix
            words[:, positions] = encoding.multiply(words, matrix)
        encoding.encode_words(words, self.structure.kinds, False)
        return words

    def messages(self, codewords: Bits) -> Bits:
        """The message in each row of ``codewords``."""
        words = encoding.pack(codewords)
        encoding.encode_words(words, self.structure.kinds, True)
        return encoding.unpack(words.take(self.information[: self.k], 1), len(codewords))

    @cached_property
    def fingerprint(self) -> str:
        """A hash of all that affects encoding and decoding. Stored results depend on it."""
        digest = hashlib.sha256(f"{self.structure.n},{self.crc.polynomial},".encode())
        digest.update(self.structure.kinds.tobytes())
        digest.update(self.information.astype("<i8").tobytes())
        for position, mask in self.dynamic:
            digest.update(f",{position}={mask:x}".encode())
        return "c" + digest.hexdigest()[:16]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Blueprint) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __reduce__(self) -> tuple[object, ...]:
        return Blueprint, tuple(getattr(self, field.name) for field in fields(self))
