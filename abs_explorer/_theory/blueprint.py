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
from .masks import as_words, masks_of_words, transpose
from .matching import Matching, recovery
from .structure import Structure
from .systematic import Systematic, make_systematic


@dataclass(frozen=True, eq=False, repr=False)
class Blueprint:
    """All that encoding and decoding depend on. Its parts are already checked."""

    structure: Structure
    information: NDArray[np.int64]
    """The positions of the message bits and then the CRC bits, ascending."""
    crc: CRC
    dynamic: Dynamic = ()
    """The frozen positions that are an XOR of earlier information positions."""
    matching: Matching | None = None
    """None if the mother codeword u G is sent as it is. What shortening needs is in ``dynamic``."""
    systematic: bool = False
    """Whether the message stands in the codeword instead of in u. The codewords are the same."""

    @property
    def n(self) -> int:
        """The number of bits sent."""
        return len(self.matching.sent) if self.matching else self.structure.n

    @property
    def k(self) -> int:
        """The number of message bits."""
        return len(self.information) - self.crc.width

    @property
    def sent(self) -> NDArray[np.int64]:
        """For each bit sent, its index in the mother codeword u G."""
        return self.matching.sent if self.matching else np.arange(self.structure.n)

    @cached_property
    def _dynamic_matrix(self) -> tuple[NDArray[np.int64], Words]:
        positions, masks = zip(*self.dynamic, strict=True)
        return np.array(positions), as_words(masks, self.structure.n)

    @cached_property
    def columns(self) -> NDArray[np.uint32]:
        """What each information bit adds to the CRC's remainder."""
        return self.crc.columns(len(self.information))

    @cached_property
    def systematic_form(self) -> Systematic:
        """Where the message stands in the codeword if the code is systematic."""
        units = encoding.unit_vectors(np.arange(self.k), self.k)
        return make_systematic(transpose(masks_of_words(self._encode(units).T), self.k))

    @cached_property
    def _recovery(self) -> Words | None:
        if not self.matching or self.matching.method != "puncture":
            return None
        wanted = self.information[: self.k]
        masks = recovery(self.structure, self.matching.unsent, wanted, self.dynamic)
        return as_words(masks, self.structure.n)

    def _place(self, messages: Words) -> Words:
        words = np.zeros((len(messages), self.structure.n), np.uint64)
        encoding.place_message(messages, self.information, self.columns, words)
        if self.dynamic:
            positions, matrix = self._dynamic_matrix
            words[:, positions] = encoding.multiply(words, matrix)
        return words

    def _encode(self, messages: Words) -> Words:
        words = self._place(messages)
        encoding.encode_words(words, self.structure.kinds, False)
        return words.take(self.sent, 1) if self.matching else words

    def _as_placed(self, messages: Words) -> Words:
        """The bits that the information set must hold for these messages."""
        if self.systematic:
            return encoding.multiply(messages, self.systematic_form.matrix)
        return messages

    def encode_words(self, messages: Words) -> Words:
        """Bit-sliced messages -> bit-sliced codewords, as they are sent."""
        return self._encode(self._as_placed(messages))

    def inputs(self, codewords: Bits) -> Bits:
        """The u of each row of ``codewords``, with its CRC and dynamic bits."""
        messages = encoding.pack(self.messages(codewords))
        return encoding.unpack(self._place(self._as_placed(messages)), len(codewords))

    def messages(self, codewords: Bits) -> Bits:
        """The message in each row of ``codewords``."""
        if self.systematic:
            return codewords.take(self.systematic_form.positions, 1)
        words = encoding.pack(codewords)
        if self.matching:
            words = np.pad(words, [(0, 0), (0, 1)]).take(self.matching.copies[0], 1)
        encoding.encode_words(words, self.structure.kinds, True)
        if self._recovery is not None:
            return encoding.unpack(encoding.multiply(words, self._recovery), len(codewords))
        return encoding.unpack(words.take(self.information[: self.k], 1), len(codewords))

    @cached_property
    def fingerprint(self) -> str:
        """A hash of all that affects encoding and decoding. Stored results depend on it."""
        digest = hashlib.sha256(f"{self.structure.n},{self.crc.polynomial},".encode())
        digest.update(self.structure.kinds.tobytes())
        digest.update(self.information.astype("<i8").tobytes())
        for position, mask in self.dynamic:
            digest.update(f",{position}={mask:x}".encode())
        if self.matching:
            digest.update(f";{self.matching.method};".encode() + self.sent.astype("<i8").tobytes())
        digest.update(b";systematic" * self.systematic)
        return "c" + digest.hexdigest()[:16]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Blueprint) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __reduce__(self) -> tuple[object, ...]:
        return Blueprint, tuple(getattr(self, field.name) for field in fields(self))
