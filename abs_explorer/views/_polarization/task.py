"""Entropies and Γ by hand, the lost bits of a frame, and the best rate at a length."""

import numpy as np

from abs_explorer._construction.build import construct
from abs_explorer._theory.channels import BEC
from abs_explorer.views._kit.answers import (
    Question,
    Verdict,
    judge_number,
    read_integer,
    read_integers,
    read_number,
)
from abs_explorer.views._kit.theory.erasures import lost_bits


def _path(answer: str) -> Verdict:
    """Compare with the engine, and recognise the value of another path."""
    value = read_number(answer, 0, 1)
    layers = construct(8, BEC(0.375), "polar").layers
    path = " → ".join(f"{layer.entropies[3 * layer.size // 8]:.4f}" for layer in layers)
    return judge_number(
        value,
        layers[2].entropies[3],
        0.001,
        right=f"The path is worse, better, better: 0.375 → {path}.",
        wrong="Number 4 of 8 is the better child of number 2 of 4. Whose child is that one?",
        mistakes=[
            (entropy, f"That is H of bit-channel {channel}. Check the order of the steps.")
            for channel, entropy in enumerate(layers[2].entropies, 1)
        ],
    )


def _gamma(answer: str) -> Verdict:
    design = construct(2, BEC(0.2), "polar")
    steps = design.entropies * (1 - design.entropies)
    return judge_number(
        read_number(answer, 0, 1),
        design.gamma,
        0.001,
        right=f"Γ = ({steps[0]:.4f} + {steps[1]:.4f}) / 2, down from 0.2 × 0.8.",
        wrong="Work out H(1 − H) for each of the two children, then average.",
        mistakes={
            2 * design.gamma: "That is the sum of the two steps. Γ is their average.",
            0.2 * 0.8: "That is Γ before the layer. Use the children's H, not their average.",
            0.2: "That is the average of H. Γ is the average of H(1 − H).",
        },
    )


def _lost(answer: str) -> Verdict:
    given, erased = set(read_integers(answer, 1, 4)), np.array([[True, False, False, True]])
    matrix = construct(4, BEC(0.5), "polar").generator_matrix()
    lost = set((np.flatnonzero(lost_bits(matrix, erased)[0]) + 1).tolist())
    if given == lost:
        return True, "x₂ = u₂ ⊕ u₄ and x₃ = u₃ ⊕ u₄ arrive. Once u₂ is told, they give u₃ and u₄."
    if len(given) != len(lost):
        return False, "As many bits are lost as code bits are erased."
    return False, f"Bit {min(given - lost)} can be found. Write down the equations that arrive."


def _largest_k(answer: str) -> Verdict:
    k = read_integer(answer, 1, 64)
    entropies = np.sort(construct(64, BEC(0.5), "polar").entropies)
    bounds = entropies.cumsum()
    found = f"With k = {k} the chance of failure is at most {min(bounds[k - 1], 1):.4f}."
    if bounds[k - 1] >= 0.01:
        return False, found + " Read the upper bound, not the lower." * bool(
            entropies[k - 1] < 0.01
        )
    largest = bool(bounds[k] >= 0.01)
    return largest, found + " There is room for more." * (not largest)


TASKS = {
    "path": Question("H₄ for n = 8 and ε = 0.375, to three decimals", "such as 0.123", _path),
    "gamma": Question("Γ for n = 2 and ε = 0.2, to three decimals", "such as 0.123", _gamma),
    "lost": Question("The numbers of the lost bits u", "such as 2, 4", _lost),
    "largest_k": Question("The largest k for n = 64", "a whole number", _largest_k),
}
