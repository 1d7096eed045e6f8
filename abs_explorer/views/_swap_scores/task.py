"""Run the dynamic program by hand."""

import numpy as np

from abs_explorer.views._kit.answers import Question, read_integers
from abs_explorer.views._kit.theory.swaps import best_total

SCORES = np.array([3.0, 4.0, 2.0, -1.0, 5.0, 6.0, 3.0])


def check(answer: str) -> tuple[bool, str]:
    """Compare the total of a legal set with the engine's best."""
    taken = sorted(set(read_integers(answer, 1, len(SCORES))))
    for j in taken:
        if j + 1 in taken:
            return False, f"Candidates {j} and {j + 1} are neighbours, so only one can be taken."
    total = sum(SCORES[j - 1] for j in taken)
    if total == best_total(SCORES):
        return True, f"Your total is {total:g}, and the dynamic program finds nothing better."
    return False, f"Your total is {total:g}, and the dynamic program finds a larger one."


TASKS = {
    "select": Question("The candidates j that you take", "such as 1, 4, 6", check),
}
