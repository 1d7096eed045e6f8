"""What a code is: layers, the positions that carry bits, and the checks on those bits."""

import hashlib
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from . import encoding
from .crc import CRC
from .encoding import Bits, Words
from .structure import Structure


@dataclass(frozen=True, eq=False, repr=False)
class Blueprint:
    """All that encoding and decoding depend on. Its parts are already checked."""

    structure: Structure
    information: NDArray[np.int64]
    """The positions of the message bits and then the CRC bits, ascending."""
    crc: CRC

    @property
    def n(self) -> int:
        """The number of bits sent."""
        return self.structure.n

    @property
    def k(self) -> int:
        """The number of message bits."""
        return len(self.information) - self.crc.width

    @cached_property
    def columns(self) -> NDArray[np.uint32]:
        """What each information bit adds to the CRC's remainder."""
        return self.crc.columns(len(self.information))

    def encode_words(self, messages: Words) -> Words:
        """Bit-sliced messages -> bit-sliced codewords."""
        words = np.zeros((len(messages), self.structure.n), np.uint64)
        encoding.place_message(messages, self.information, self.columns, words)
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
        return "c" + digest.hexdigest()[:16]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Blueprint) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __reduce__(self) -> tuple[object, ...]:
        return Blueprint, tuple(getattr(self, field.name) for field in fields(self))
