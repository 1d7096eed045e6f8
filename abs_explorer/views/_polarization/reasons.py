"""Why a bit of one frame was found or lost on a BEC, with the earlier bits given."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from abs_explorer.views._kit import markup
from abs_explorer.views._kit.plotting.shapes import named
from abs_explorer.views._kit.theory.erasures import Bits, Flags

_LONGEST_LIST = 9


@dataclass(frozen=True)
class Reason:
    """Found: the bit is the XOR of the code bits ``xs`` and the earlier bits ``us``.

    Lost: flipping it and the later bits ``us`` changes only the code bits ``xs``, all erased.
    """

    bit: int
    found: bool
    xs: list[int]
    us: list[int]


def _express(target: Bits, vectors: Mapping[int, Bits]) -> list[int] | None:
    """The names of some vectors whose XOR is the target, if there are any. Light ones go first."""
    basis: list[tuple[int, set[int]]] = []

    def reduce(vector: Bits, names: set[int]) -> tuple[int, set[int]]:
        word = int.from_bytes(np.packbits(vector).tobytes())
        for other, others in basis:
            if word ^ other < word:
                word, names = word ^ other, names ^ others
        return word, names

    for name in sorted(vectors, key=lambda name: vectors[name].sum()):
        basis.append(reduce(vectors[name], {name}))
    rest, names = reduce(target, set())
    return None if rest else sorted(names)


def reason(matrix: Bits, erased: Flags, bit: int) -> Reason:
    """The proof of one or the other.

    >>> reason(np.array([[1, 0], [1, 1]], np.uint8), np.array([False, True]), 1)
    Reason(bit=1, found=True, xs=[0], us=[0])
    """
    n = len(matrix)
    columns = {at: matrix[bit:, at] for at in range(n) if not erased[at]}
    if (xs := _express(np.eye(1, n - bit, dtype=np.uint8)[0], columns)) is not None:
        return Reason(bit, True, xs, np.flatnonzero(matrix[:bit, xs].sum(axis=1) % 2).tolist())
    later = _express(matrix[bit, ~erased], {at: matrix[at, ~erased] for at in range(bit + 1, n)})
    assert later is not None  # a bit that no sum of equations gives is hidden by later bits
    return Reason(bit, False, np.flatnonzero(matrix[[bit, *later]].sum(axis=0) % 2).tolist(), later)


def _listed(letter: str, indices: Iterable[int], noun: str) -> str:
    names = [named(letter, at) for at in indices]
    if len(names) > _LONGEST_LIST:
        return markup.plural(len(names), noun)
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def tell(why: Reason, u: Sequence[int], x: Sequence[int]) -> str:
    """A reason in words, for a frame with these bits."""
    name = named("u", why.bit)
    if not why.found:
        along = f", along with {_listed('u', why.us, 'later bit')}" if why.us else ""
        return (
            f"{markup.span('bad', f'✗ {name} is lost.')} Had it been flipped{along}, that would "
            f"show only in {_listed('x', why.xs, 'code bit')}, which the channel erased. "
            "So 0 and 1 fit what arrived equally well."
        )
    terms = [(named("x", at), x[at]) for at in why.xs] + [(named("u", at), u[at]) for at in why.us]
    value = sum(bit for _, bit in terms) % 2
    if len(terms) > _LONGEST_LIST:
        steps = f"the XOR of {len(why.xs)} of the code bits and {len(why.us)} of the earlier bits"
    else:
        steps = " ⊕ ".join(term for term, _ in terms)
        steps += f" = {' ⊕ '.join(str(bit) for _, bit in terms)}" * (len(terms) > 1)
    given = " With the earlier bits given," * bool(why.us)
    return f"{markup.span('good', f'✓ {name} is found.')}{given} {name} = {steps} = <b>{value}</b>."
