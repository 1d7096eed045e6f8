"""What the figures need of long designs, which are too large to keep in a student's page."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from abs_explorer._codes.design import Design
from abs_explorer._construction.build import construct
from abs_explorer._construction.scaling import unpolarized_fractions
from abs_explorer._theory.channels import BEC, Channel
from abs_explorer.views._kit.sharing.prepared import prepared

MARGINS = (0.1, 0.05, 0.01, 0.001, 0.0001, 0.000001)
"""How near 0 or 1 the reader may ask an entropy to be, for its bit to count as polarized."""

SHORTEST, LONGEST_AT_ONCE = 64, 2**16


@dataclass(frozen=True)
class Census:
    """For each margin and layer size, the fractions of bits that are not perfect or not useless."""

    n: int
    family: str
    channel: Channel | None
    not_perfect: dict[float, dict[int, float]]
    not_useless: dict[float, dict[int, float]]

    @classmethod
    def of(cls, design: Design) -> "Census":
        # The engine's thresholds are on the capacity, 1 - H.
        not_perfect = {margin: unpolarized_fractions(design, 0, 1 - margin) for margin in MARGINS}
        not_useless = {margin: unpolarized_fractions(design, margin, 1) for margin in MARGINS}
        return cls(design.n, design.family, design.channel, not_perfect, not_useless)

    def unpolarized(self, perfect: float, useless: float) -> dict[int, float]:
        """The fraction that is neither, within these two margins. No bit is both."""
        first, second = self.not_perfect[perfect], self.not_useless[useless]
        return {size: first[size] + second[size] - 1 for size in first}


def erasure_census(
    n: int, erasure: float, family: str, progress: Callable[[int, float], None] | None = None
) -> Census:
    """The census of a design for a BEC."""
    return prepared(
        ("census", n, erasure, family),
        lambda: Census.of(construct(n, BEC(erasure), family, progress=progress)),
    )


@cache
def usual_design(family: str) -> Design:
    """The design for BEC(0.5) that the small figures share."""
    return construct(LONGEST_AT_ONCE, BEC(0.5), family)


def usual_fractions(family: str) -> dict[int, float]:
    """Its unpolarized fraction at each length from 64."""
    fractions = unpolarized_fractions(usual_design(family))
    return {n: fraction for n, fraction in fractions.items() if n >= SHORTEST}
