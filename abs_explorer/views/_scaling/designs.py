"""Designs of a million bits that are small enough to keep in a student's kernel."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from abs_explorer._codes.design import Design, with_layers
from abs_explorer._construction.build import construct
from abs_explorer._construction.scaling import unpolarized_fractions
from abs_explorer._theory.channels import BEC
from abs_explorer.views._kit.sharing.prepared import prepared


def entropies_only(
    n: int, erasure: float, family: str, progress: Callable[[int, float], None] | None = None
) -> Design:
    """A BEC design whose layers keep their final entropies and little else."""

    def build() -> Design:
        design = construct(n, BEC(erasure), family, progress=progress)
        layers = tuple(
            replace(layer, entropies_before=layer.entropies, scores=np.zeros(0), dbec=None)
            for layer in design.layers
        )
        return with_layers(design, layers)

    return prepared(("entropies", n, erasure, family), build)


SHORTEST, LONGEST_AT_ONCE = 64, 2**16


@cache
def usual_design(family: str) -> Design:
    """The design for BEC(0.5) that the small figures share."""
    return entropies_only(LONGEST_AT_ONCE, 0.5, family)


def usual_fractions(family: str) -> dict[int, float]:
    """Its unpolarized fraction at each length from 64."""
    fractions = unpolarized_fractions(usual_design(family))
    return {n: fraction for n, fraction in fractions.items() if n >= SHORTEST}
