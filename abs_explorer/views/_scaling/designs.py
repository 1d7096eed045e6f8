"""Designs of a million bits that are small enough to keep in a student's kernel."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from abs_explorer._codes.design import Design, with_layers
from abs_explorer._construction.build import construct
from abs_explorer._theory.channels import BEC


def entropies_only(
    n: int, erasure: float, family: str, progress: Callable[[int, float], None] | None = None
) -> Design:
    """A BEC design whose layers keep their final entropies and little else."""
    design = construct(n, BEC(erasure), family, progress=progress)
    layers = tuple(
        replace(layer, entropies_before=layer.entropies, scores=np.zeros(0), dbec=None)
        for layer in design.layers
    )
    return with_layers(design, layers)
