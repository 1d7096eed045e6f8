"""The checked tasks of the lesson on swap scores."""

import numpy as np

from abs_explorer._construction.erasure import OUTCOMES, bit_entropies
from abs_explorer._theory.transforms import PLAIN
from abs_explorer.views._kit.answers import (
    Question,
    Verdict,
    judge_number,
    read_integers,
    read_letter,
    read_number,
)
from abs_explorer.views._kit.theory.swaps import best_total

from .polynomials import LETTERS

CHILD = np.array([0.2, 0.4, 0.1, 0.1, 0.2])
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
    hint = "At each j compare its score plus M two places back with M one place back."
    if SCORES.argmax() + 1 in taken:
        hint = "The highest score blocks two neighbours. Is it worth more than both?"
    return False, f"Your total is {total:g}, and a larger one exists. {hint}"


def check_cell(answer: str) -> Verdict:
    """One cell of the middle child's grid."""
    letter = read_letter(answer, LETTERS)
    if letter == LETTERS[OUTCOMES[PLAIN, 1, LETTERS.index("q"), LETTERS.index("r")]]:
        return True, "The decoder gets b, and nothing about c."
    if letter == "p":
        return False, "You can get b, and then d. But the pair is (b, c). Does anything contain c?"
    if letter == "t":
        return False, "Something can be found. The decoder knows a: combine that with a ⊕ b."
    return False, "That needs something that contains c. Look again at what the copies show."


def heights(chances: np.ndarray) -> tuple[list[float], float]:
    """The two H of a pair with these five chances, and its g."""
    entropies = bit_entropies(chances[None])[0]
    return entropies.tolist(), float(entropies @ (1 - entropies))


def check_score(answer: str) -> Verdict:
    """The score of a middle child that is given."""
    old, new = heights(CHILD)[1], heights(CHILD[[0, 3, 2, 1, 4]])[1]
    return judge_number(
        read_number(answer, -1, 1),
        old - new,
        0.0005,
        right=f"g falls from {old:.2f} to {new:.2f}.",
        wrong="Find the two H, r + s + t and q + t, and g. Then exchange q and s, and repeat.",
        mistakes={
            new - old: "Subtract the other way round: left alone, minus swapped.",
            old: "That is g left alone. The score is how much the swap lowers it.",
            new: "That is g after the swap. The score is how much lower it is than before.",
            (old - new) / 2: "g is the sum over the two bits, not their average.",
            0: "The sum of the two H stays, but the sum of H(1 − H) does not.",
        },
    )


TASKS = {
    "select": Question("The candidates j that you take", "such as 1, 4, 6", check),
    "cell": Question(
        "The child's outcome", "one of p′, q′, r′, s′, t′; the letter is enough", check_cell
    ),
    "score": Question("The score", "such as 0.15", check_score),
}
