"""How fast a design polarizes: unpolarized fractions and the scaling exponent (Section VI-A)."""

from collections.abc import Mapping

import numpy as np

from abs_explorer._codes.design import Design, Layer


def fraction_between(layer: Layer, low: float, high: float) -> float:
    """The fraction of a layer's bit-channels with capacity from ``low`` to ``high``."""
    return float(np.mean((1 - layer.entropies >= low) & (1 - layer.entropies <= high)))


def unpolarized_fractions(
    design: Design, low: float = 0.01, high: float = 0.99
) -> dict[int, float]:
    """For each layer size, the fraction of bit-channels with capacity from ``low`` to ``high``."""
    return {layer.size: fraction_between(layer, low, high) for layer in design.layers}


def fit_exponent(fractions: Mapping[int, float]) -> tuple[float, float]:
    """(μ, c) of the least-squares line through log fraction = log c - (log n) / μ.

    >>> [round(value, 6) for value in fit_exponent({16: 0.5, 256: 0.25})]
    [4.0, 1.0]
    """
    points = np.array([point for point in fractions.items() if point[1] > 0]).reshape(-1, 2)
    if len(set(points[:, 1])) < 2:
        raise ValueError("a fit needs at least two lengths with different, positive fractions")
    slope, intercept = np.polyfit(np.log(points[:, 0]), np.log(points[:, 1]), 1)
    return float(-1 / slope), float(np.exp(intercept))
