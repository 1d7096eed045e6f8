"""The one description from which all nine pair transforms follow.

A pair channel V (the paper's adjacent-bits channel) carries two bits. Four message bits u1..u4
become (a, b, c, d), and two copies of V receive (a+b, c+d) and (b, d):

=====  ====================  ===============================
kind   (a, b, c, d)          children, for stage 0, 1 and 2
=====  ====================  ===============================
plain  (u1, u2, u3, u4)      ▽ ◊ △, the paper's DB transform
swap   (u1, u3, u2, u4)      ▼ ◆ ▲, its SDB transform
add    (u1, u2+u3, u3, u4)   ABS+ (arXiv 2209.02461)
=====  ====================  ===============================

The child at stage s sees bits s+1 and s+2, given the s bits before them. Everywhere, a pair of
bits (x, y) is stored as the number 2x + y.
"""

from itertools import product
from typing import Any

import numpy as np

PLAIN, SWAP, ADD = KINDS = (0, 1, 2)
STAGES = (0, 1, 2)


def rearrange(kind: int, u1: Any, u2: Any, u3: Any, u4: Any) -> tuple[Any, Any, Any, Any]:
    """(a, b, c, d) for bits, or for arrays of bits."""
    if kind == SWAP:
        return u1, u3, u2, u4
    if kind == ADD:
        return u1, u2 ^ u3, u3, u4
    return u1, u2, u3, u4


def copy_inputs(kind: int, u1: int, u2: int, u3: int, u4: int) -> tuple[int, int]:
    """The pairs that the first and the second copy receive.

    >>> copy_inputs(PLAIN, 0, 1, 0, 0), copy_inputs(SWAP, 0, 1, 0, 0)
    ((2, 2), (1, 0))
    """
    a, b, c, d = rearrange(kind, u1, u2, u3, u4)
    return 2 * (a ^ b) + (c ^ d), 2 * b + d


COPY_INPUTS = np.array(
    [[copy_inputs(kind, *bits) for bits in product((0, 1), repeat=4)] for kind in KINDS],
    np.int64,
)
"""``COPY_INPUTS[kind, u]`` is ``copy_inputs`` for u = 8 u1 + 4 u2 + 2 u3 + u4.

Reshaped to (known bits, the child's pair, later bits), it lists the terms of a child: the
probability of a pair is the sum over the later bits of first[...] * second[...].
"""

_CONFUSED = ({0}, {0, 1}, {0, 3}, {0, 2}, {0, 1, 2, 3})
"""For the cases p, q, r, s and t of a double-bits erasure channel: the pairs that the output cannot
tell from (0, 0)."""


def _outcome(kind: int, stage: int, first: int, second: int) -> int:
    """Which of the five cases a child is in, given the cases of the two copies."""
    confused = {
        u >> (2 - stage)
        for u, (x, y) in enumerate(COPY_INPUTS[kind, : 16 >> stage].tolist())
        if x in _CONFUSED[first] and y in _CONFUSED[second]
    }
    return _CONFUSED.index(confused)


OUTCOMES = np.array(
    [_outcome(*case) for case in product(KINDS, STAGES, range(5), range(5))], np.int64
).reshape(3, 3, 5, 5)
