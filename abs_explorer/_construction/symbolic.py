"""The DBEC formulas derived with sympy, and the paper's printed ones to compare them with.

The derivation asks by linear algebra what the receiver can work out, and so is independent of
the numeric model in ``erasure``, which enumerates the inputs it confuses.
"""

from functools import cache
from itertools import product

import sympy
from sympy.polys.matrices import DomainMatrix

from abs_explorer._theory.transforms import PLAIN, SWAP, rearrange

p, q, r, s, t = PARAMETERS = sympy.symbols("p q r s t")
Formulas = tuple[sympy.Expr, ...]

PRINTED: dict[tuple[int, int], Formulas] = {
    (PLAIN, 0): (
        (p + q) ** 2,
        sympy.Integer(0),
        (p + q) * (r + s + t),
        (r + s + t) * (p + q),
        (r + s + t) ** 2,
    ),
    (PLAIN, 1): (
        p**2 + 2 * r * p + 2 * s * p,
        2 * q - q**2 + 2 * p * t,
        2 * r * s,
        r**2 + s**2,
        2 * t * (r + s) + t**2,
    ),
    (PLAIN, 2): (
        (p + r + s) ** 2,
        sympy.Integer(0),
        (p + r + s) * (q + t),
        (q + t) * (p + r + s),
        (q + t) ** 2,
    ),
    (SWAP, 0): (
        p**2,
        q**2 + 2 * p * q,
        r**2 + 2 * p * r,
        s**2 + 2 * p * s,
        2 * t - t**2 + 2 * q * r + 2 * q * s + 2 * r * s,
    ),
    (SWAP, 1): (
        p**2 + 2 * p * r + 2 * p * s,
        r**2 + s**2,
        2 * r * s,
        2 * q - q**2 + 2 * p * t,
        t**2 + 2 * r * t + 2 * r * s,
    ),
    (SWAP, 2): (
        2 * p - p**2 + 2 * q * r + 2 * q * s + 2 * r * s,
        q**2 + 2 * t * q,
        r**2 + 2 * r * t,
        s**2 + 2 * s * t,
        t**2,
    ),
}
"""``(kind, stage)``: the five parameters as Section VI-A prints them."""


def _revealed(first: int, second: int) -> list[list[int]]:
    """What a DBEC with these inputs shows in each of the five cases."""
    return [[first, second], [first], [first ^ second], [second], []]


@cache
def _rank(forms: frozenset[int]) -> int:
    """The rank over GF(2) of linear forms in u1..u4, each written as a 4-bit mask."""
    rows = [[form >> bit & 1 for bit in range(4)] for form in forms | {0}]
    return DomainMatrix.from_list(rows, sympy.GF(2)).rank()


@cache
def derive(kind: int, stage: int) -> Formulas:
    """The child's (p, q, r, s, t) in terms of its parent's.

    >>> derive(SWAP, 1)[4]
    2*r*t + 2*s*t + t**2
    """
    u = (8, 4, 2, 1)
    a, b, c, d = rearrange(kind, *u)
    copies = (zip(PARAMETERS, _revealed(x, y), strict=True) for x, y in ((a ^ b, c ^ d), (b, d)))
    totals = [sympy.Integer(0)] * 5
    for (chance1, shown1), (chance2, shown2) in product(*copies):
        known = frozenset([*u[:stage], *shown1, *shown2])
        cases = _revealed(u[stage], u[stage + 1])
        found = [_rank(known | set(forms)) == _rank(known) for forms in cases]
        totals[found.index(True)] += chance1 * chance2
    return tuple(totals)


def same_on_simplex(first: sympy.Expr, second: sympy.Expr) -> bool:
    """Whether two formulas agree whenever p + q + r + s + t = 1."""
    return sympy.expand((first - second).subs(p, 1 - q - r - s - t)) == 0


def misprints() -> list[tuple[int, int, int]]:
    """(kind, stage, parameter) of every printed formula that the derivation contradicts."""
    return [
        (kind, stage, index)
        for (kind, stage), printed in PRINTED.items()
        for index, derived in enumerate(derive(kind, stage))
        if not same_on_simplex(printed[index], derived)
    ]
