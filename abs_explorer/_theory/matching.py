"""Rate matching: one map from the mother codeword x = u G to the bits that are sent.

A bit of x may be sent more than once (*repeated*). One that is not sent is either unknown to the
receiver (*punctured*), or known because u is constrained to make it 0 (*shortened*).
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime import checks

from . import encoding
from .dynamic import Dynamic
from .masks import by_first_one, by_last_one, mask_of, masks_of_words, transpose
from .structure import Structure

METHODS = ("shorten", "puncture", "repeat")
PARTICIPLES = dict(zip(METHODS, ("shortened", "punctured", "repeated"), strict=True))
_NOUNS = dict(zip(METHODS, ("shortening", "puncturing", "repetition"), strict=True))


def parse_method(typed: Any) -> str:
    """One of ``METHODS``, in any case or grammatical form.

    >>> parse_method("Puncturing")
    'puncture'
    """
    word = typed.strip().lower() if isinstance(typed, str) else None
    named = (name for name in METHODS if word in (name, PARTICIPLES[name], _NOUNS[name]))
    return checks.choice("rate_matching", next(named, typed), METHODS)


@dataclass(frozen=True, eq=False)
class Matching:
    """Which bits of a mother codeword of length ``n`` are sent."""

    n: int
    sent: NDArray[np.int64]
    """For each bit sent, its index in x."""
    shortened: bool
    """Whether there are bits that are not sent, and they are 0."""

    @cached_property
    def repeats(self) -> NDArray[np.int64]:
        """How often each bit of x is sent."""
        return np.bincount(self.sent, minlength=self.n)

    @property
    def unsent(self) -> NDArray[np.int64]:
        """The indices in x that are left out."""
        return np.flatnonzero(self.repeats == 0)

    @property
    def method(self) -> str:
        """One of ``METHODS``; ``"repeat"`` whenever every bit is sent."""
        return "shorten" if self.shortened else "puncture" if self.unsent.size else "repeat"

    @property
    def participle(self) -> str:
        """What is done to x, for a label. If each bit is sent once, only their order changes."""
        return "interleaved" if (self.repeats == 1).all() else PARTICIPLES[self.method]

    @cached_property
    def copies(self) -> NDArray[np.int64]:
        """``[j, i]``: where the j-th copy of x_i is sent, or else the number of bits sent."""
        order = np.argsort(self.sent, kind="stable")
        bits = self.sent[order]
        copies = np.full((self.repeats.max(), self.n), len(bits))
        copies[np.arange(len(bits)) - np.searchsorted(bits, bits), bits] = order
        return copies

    def receive(self, llrs: NDArray[np.floating]) -> NDArray[np.floating]:
        """The LLRs of x, from rows of LLRs of the bits sent. Opposite certainties cancel."""
        padded = np.zeros((len(llrs), len(self.sent) + 1), llrs.dtype)
        padded[:, :-1] = llrs
        if len(self.copies) == 1:
            mother = padded.take(self.copies[0], 1)
        else:
            with np.errstate(invalid="ignore", over="ignore"):
                mother = padded.take(self.copies, 1).sum(axis=1)
            mother[np.isnan(mother)] = 0
        if self.shortened:
            mother[:, self.unsent] = np.inf
        return mother


def shortening_rules(structure: Structure, unsent: NDArray[np.int64]) -> dict[int, int]:
    """For as many positions of u as bits are left out, the earlier ones whose XOR each must be.

    Each column of G that is left out is one constraint. Swaps only reorder the rows of G, so the
    usual patterns then force these bits to 0. Additions mix rows, and make some of them dynamic.
    """
    rows = encoding.unit_vectors(np.arange(structure.n), structure.n)
    encoding.encode_words(rows, structure.kinds, False)
    columns = by_last_one(masks_of_words(rows[:, unsent].T))
    return {position: mask ^ 1 << position for position, mask in columns.items()}


def hidden_words(structure: Structure, unsent: NDArray[np.int64]) -> dict[int, int]:
    """A basis of the u whose sent bits are all 0, by their first ones.

    Puncturing leaves those positions with no capacity, so they cannot carry information.
    """
    words = encoding.unit_vectors(unsent, structure.n)
    encoding.encode_words(words, structure.kinds, True)
    return by_first_one(transpose(masks_of_words(words.T), len(unsent)))


def recovery(
    structure: Structure, unsent: NDArray[np.int64], wanted: NDArray[np.int64], dynamic: Dynamic
) -> list[int]:
    """For each ``wanted`` bit of u, the bits of v whose XOR it is.

    v is x G^-1 with zeros for the punctured bits, so u is v plus some of the hidden words. The
    frozen bit at which each of them starts tells which.
    """
    hidden, masks = hidden_words(structure, unsent), dict(dynamic)
    own = [1 << position for position in wanted.tolist()]
    targets = mask_of(wanted)
    if not any(word & targets for word in hidden.values()):
        return own
    rows = [*own, *(masks.get(start, 0) | 1 << start for start in sorted(hidden))]
    for start in sorted(hidden, reverse=True):
        check, word = rows.pop(), hidden[start]
        rows = [row ^ check if (row & word).bit_count() % 2 else row for row in rows]
    return rows
