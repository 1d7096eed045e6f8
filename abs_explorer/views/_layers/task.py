"""Find layers that beat the algorithm's."""

import numpy as np

from abs_explorer._construction.build import construct, evaluate
from abs_explorer._theory.channels import BEC
from abs_explorer.views._kit.answers import Question, read_integers
from abs_explorer.views._kit.theory.swaps import best_total, check_swap

_CHANNEL = BEC(0.3)


def read_swaps(answer: str, size: int) -> list[int]:
    """Legal 0-based swaps from their 1-based first positions."""
    swaps = sorted({position - 1 for position in read_integers(answer, 1, size - 1)})
    for position in swaps:
        check_swap(position, swaps)
    return swaps


def check(answer: str) -> tuple[bool, str]:
    """Keep the algorithm's layer 8, take the reader's layer 16, and finish as well as possible."""
    rival = construct(32, _CHANNEL)
    own = evaluate(32, _CHANNEL, swaps={8: rival.swaps[8], 16: read_swaps(answer, 16)})
    gamma = own.gamma - best_total(np.array(own.layers[-1].scores)) / 32
    return gamma < rival.gamma - 1e-9, (
        f"With the best last layer on top, you reach Γ = {gamma:.5f}. "
        f"The algorithm reaches {rival.gamma:.5f}."
    )


TASKS = {
    "beat": Question("Your swaps in the layer of size 16", "first positions, such as 2, 8", check),
}
