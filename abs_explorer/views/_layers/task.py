"""The checked tasks of the lesson on layers."""

import numpy as np

from abs_explorer._construction.build import construct, evaluate
from abs_explorer._theory.channels import BEC
from abs_explorer.views._kit.answers import (
    Question,
    Verdict,
    judge_number,
    read_integer,
    read_integers,
    read_number,
)
from abs_explorer.views._kit.theory.swaps import best_total, check_swap

from .neighbours import N, losses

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
    won = gamma < rival.gamma - 1e-9
    hint = " Move one of its two swaps to another unordered pair." * (not won)
    return won, (
        f"With the best last layer on top, you reach Γ = {gamma:.5f}. "
        f"The algorithm reaches {rival.gamma:.5f}.{hint}"
    )


def check_help(answer: str) -> Verdict:
    """The second bit of a pair loses the help."""
    a, b, moved = 0.3, 0.6, 0.1
    return judge_number(
        read_number(answer, 0, 1),
        b + moved,
        0.001,
        right=f"A falls to {a - moved:g}, so the sum is still {a + b:g}.",
        wrong="When only A ⊕ B arrives, the bit that comes first is lost. Which bit is that now?",
        mistakes={
            b - moved: "B now comes first, so it loses the help. Its H goes up.",
            a - moved: "That is A, which now comes second. What happens to B?",
            b: "B does not keep its H. It can no longer use A.",
            a: "The bits trade places, but they do not simply trade their H.",
        },
    )


def check_idle(answer: str) -> Verdict:
    """The pairs whose bits land on each other's H, by counting erasure patterns."""
    idle = {i for i in range(1, N) if losses(i - 1, True)["B"] == losses(i - 1, False)["A"]}
    given = set(read_integers(answer, 1, N - 1))
    if wrong := sorted(given - idle):
        return False, (
            f"The swap at {wrong[0]} does change its bars. Name each pair by its first position, "
            "and look for “Γ stays” under the hill."
        )
    if given != idle:
        return False, "There are two such swaps. Give both."
    return True, "In both pairs the help equals the gap between the two H."


def check_level(answer: str) -> Verdict:
    """Count the algorithm's swaps."""
    design = construct(16, BEC(0.5))
    count, given = sum(map(len, design.swaps.values())), read_integer(answer, 0, 16)
    if given == count:
        return True, f"They bring Γ down to {design.gamma:.5f}."
    if given < count:
        return False, "So few do not get there. Count the swaps of all layers, size 8 too."
    return False, "Fewer will do. Undo any swap that changes no bar."


TASKS = {
    "beat": Question("Your swaps in the layer of size 16", "first positions, such as 2, 8", check),
    "help": Question("The H of B after the swap", "such as 0.45", check_help),
    "idle": Question("The two first positions", "such as 1, 3", check_idle),
    "level": Question("The number of swaps, in all layers", "such as 7", check_level),
}
