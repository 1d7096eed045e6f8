"""What two copies of a pair channel reveal about four bits a, b, c, d, and how that adds up.

A sum of bits is a mask: a is 8, b is 4, c is 2 and d is 1.
"""

from collections import Counter
from functools import reduce
from itertools import combinations, product
from operator import xor

from abs_explorer._construction.erasure import OUTCOMES
from abs_explorer._theory.transforms import PLAIN, rearrange
from abs_explorer.views._kit import markup

from .polynomials import CHIPS, LETTERS

MEANINGS = ("both bits", "only the first", "only their XOR", "only the second", "nothing")
PLACES = ("first", "middle", "last")
BITS = A, B, C, D = 8, 4, 2, 1
CARRIED = ((A ^ B, C ^ D), (B, D))
"""The pair that each copy carries."""


def name(mask: int) -> str:
    """A sum of bits in letters.

    >>> name(A ^ B)
    'a⊕b'
    """
    return "⊕".join(letter for letter, bit in zip("abcd", BITS, strict=True) if mask & bit)


def decoding_order(kind: int) -> tuple[int, ...]:
    """The four bits in the order in which the decoder meets them."""
    return rearrange(kind, *BITS)


def revealed(copy: int, outcome: int) -> list[int]:
    """What a copy shows in one of the five outcomes."""
    first, second = CARRIED[copy]
    return [[first, second], [first], [first ^ second], [second], []][outcome]


def recipe(target: int, facts: list[int]) -> tuple[int, ...]:
    """The fewest facts whose XOR is ``target``; none if it cannot be worked out."""
    subsets = (each for size in range(len(facts)) for each in combinations(facts, size + 1))
    return next((each for each in subsets if reduce(xor, each) == target), ())


def tell_deduction(outcomes: tuple[int, int], kind: int = PLAIN, stage: int = 1) -> str:
    """How a child's outcome follows from those of the two copies, as HTML."""
    order = decoding_order(kind)
    earlier, (first, second) = list(order[:stage]), order[stage : stage + 2]
    shown = [revealed(copy, outcome) for copy, outcome in enumerate(outcomes)]
    facts = [
        f"Copy {copy + 1} has outcome {CHIPS[outcomes[copy]]}, and shows "
        f"<b>{_listed(each) or 'nothing'}</b>."
        for copy, each in enumerate(shown)
    ]
    lines = []
    result = int(OUTCOMES[(kind, stage, *outcomes)])
    for target in (first, second, first ^ second)[: 3 if LETTERS[result] in "rt" else 2]:
        parts = recipe(target, [*shown[0], *shown[1], *earlier])
        steps = " ⊕ ".join(
            f"({name(part)})" if part.bit_count() > 1 else name(part) for part in parts
        )
        if not parts:
            lines.append(f"{markup.span('bad', '✗')} {name(target)} cannot be worked out")
        else:
            how = f"= {steps}" if len(parts) > 1 else "is shown directly"
            lines.append(f"{markup.span('good', '✓')} {name(target)} {how}")
    return markup.paragraphs(
        "<br>".join(facts)
        + f"<br>The decoder already knows <b>{_listed(earlier)}</b>." * bool(earlier),
        "<br>".join(lines),
        f"So of the pair ({name(first)}, {name(second)}) it learns <b>{MEANINGS[result]}</b>: "
        f"outcome {primed(result)}.",
    )


def _listed(masks: list[int]) -> str:
    return " and ".join(map(name, masks))


def primed(outcome: int) -> str:
    """The chip of a child's outcome."""
    return markup.span(LETTERS[outcome], f"{LETTERS[outcome]}′")


def terms(kind: int, stage: int, outcome: int) -> Counter[tuple[int, int]]:
    """The cells of the grid with this outcome. A cell and its mirror image are one term, twice."""
    cells = (
        cell for cell in product(range(5), repeat=2) if OUTCOMES[(kind, stage, *cell)] == outcome
    )
    return Counter((min(cell), max(cell)) for cell in cells)


def polynomial(kind: int, stage: int, outcome: int) -> str:
    """Their sum, spelled as sympy would.

    >>> polynomial(PLAIN, 1, 0)
    'p**2 + 2*p*r + 2*p*s'
    """
    words = [
        "2*" * (count - 1) + (f"{LETTERS[i]}**2" if i == j else f"{LETTERS[i]}*{LETTERS[j]}")
        for (i, j), count in sorted(terms(kind, stage, outcome).items())
    ]
    return " + ".join(words) or "0"


def ink(outcome: int) -> str:
    """The tone of text on an outcome's colour."""
    return "day" if LETTERS[outcome] == "t" else "night"
