"""What the figures need of long designs, which are too large to keep in a student's page."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache

from abs_explorer._codes.design import Design, Layer
from abs_explorer._construction.build import construct, erasure_layers
from abs_explorer._construction.scaling import fraction_between, unpolarized_fractions
from abs_explorer._theory.channels import BEC, Channel
from abs_explorer.views._kit.sharing.prepared import prepared

MARGINS = (0.1, 0.05, 0.01, 0.001, 0.0001, 0.000001)
"""How near 0 or 1 the reader may ask an entropy to be, for its bit to count as polarized."""

SHORTEST, LONGEST_AT_ONCE = 64, 2**16


@dataclass(frozen=True)
class Census:
    """For each layer size and margin, the fractions of bits that are not perfect or not useless."""

    family: str
    channel: Channel | None
    not_perfect: dict[int, dict[float, float]] = field(default_factory=dict)
    not_useless: dict[int, dict[float, float]] = field(default_factory=dict)

    @classmethod
    def of(cls, design: Design) -> "Census":
        census = cls(design.family, design.channel)
        for layer in design.layers:
            census.count(layer)
        return census

    @property
    def n(self) -> int:
        return max(self.not_perfect, default=0)

    def count(self, layer: Layer) -> None:
        """Add a layer. The engine's thresholds are on the capacity, 1 - H."""
        self.not_perfect[layer.size] = {m: fraction_between(layer, 0, 1 - m) for m in MARGINS}
        self.not_useless[layer.size] = {m: fraction_between(layer, m, 1) for m in MARGINS}

    def unpolarized(self, perfect: float, useless: float) -> dict[int, float]:
        """The fraction that is neither, within these two margins. No bit is both."""
        first, second = self.not_perfect, self.not_useless
        return {size: first[size][perfect] + second[size][useless] - 1 for size in first}


def erasure_census(
    n: int, erasure: float, family: str, progress: Callable[[int, float], None] | None = None
) -> Census:
    """The census of the design for a BEC, which is never held whole."""

    def take() -> Census:
        census = Census(family, BEC(erasure))
        for layer in erasure_layers(n, BEC(erasure), family):
            census.count(layer)
            if progress:
                progress(layer.size, layer.size / n)
        return census

    return prepared(("census", n, erasure, family), take)


@cache
def usual_design(family: str) -> Design:
    """The design for BEC(0.5) that the small figures share."""
    return construct(LONGEST_AT_ONCE, BEC(0.5), family)


def usual_fractions(family: str) -> dict[int, float]:
    """Its unpolarized fraction at each length from 64."""
    fractions = unpolarized_fractions(usual_design(family))
    return {n: fraction for n, fraction in fractions.items() if n >= SHORTEST}
