"""The price of repetition, and the 2×2 transform by hand."""

import itertools

from abs_explorer._construction.build import construct
from abs_explorer._theory.channels import BEC
from abs_explorer.views._kit.answers import (
    Question,
    Verdict,
    judge_number,
    read_integer,
    read_number,
)
from abs_explorer.views._kit.inputs.bits import read_bits

from .survival import survival

ERASURE = 0.2


def _copies(answer: str) -> Verdict:
    copies = read_integer(answer, 1, 1000)
    fewest = next(count for count in itertools.count(1) if survival(0.5, count) >= 0.99)
    if copies == fewest:
        return True, f"The chance is {survival(0.5, copies):.4f}, at a rate of {1 / copies:.3f}."
    if copies > fewest:
        return False, "That is enough, but fewer copies will do."
    hint = " That protects one bit well enough, but every bit has to get through."
    return False, f"The chance is only {survival(0.5, copies):.4f}." + hint * (0.5**copies < 0.01)


def _undo(answer: str) -> Verdict:
    u = read_bits(answer, 2)
    x = (u @ construct(2, BEC(0.5), "polar").generator_matrix() % 2).tolist()
    found = f"u₁ = {u[0]} and u₂ = {u[1]} give x₁ = {x[0]} and x₂ = {x[1]}."
    return x == [1, 1], found + " Start from x₂, which is u₂ itself." * (x[1] != 1)


def _worse(answer: str) -> Verdict:
    worse, better = construct(2, BEC(ERASURE), "polar").entropies
    return judge_number(
        read_number(answer, 0, 1),
        worse,
        0.001,
        right=f"Both arrive with chance {1 - worse:.2f}. The better bit has H₂ = {better:.2f}.",
        wrong="u₁ is found only if both code bits arrive. How likely is that?",
        mistakes={
            better: "That is H₂: both code bits erased. One erasure is enough to lose u₁.",
            1 - worse: "That is the chance that u₁ is found. H₁ is the chance that it is lost.",
            2 * ERASURE: "Adding the two chances counts the case 'both erased' twice.",
            worse - better: "That is exactly one erasure. Two erasures lose u₁ as well.",
        },
    )


def _four(answer: str) -> Verdict:
    entropies = construct(4, BEC(ERASURE), "polar").entropies
    return judge_number(
        read_number(answer, 0, 1),
        entropies[2],
        0.001,
        right=f"It is the worse child of the better bit-channel: {entropies[2]:.4f}.",
        wrong="Start from the better bit-channel of task 3, and split it as you split ε.",
        mistakes={
            entropies[0]: "That is u₁. The wires u₃ and u₄ join the two better bit-channels.",
            entropies[1]: "That is u₂: worse, then better. For u₃ it is better, then worse.",
            entropies[3]: "That is u₄, the lower wire of that XOR. The upper one needs both.",
        },
    )


TASKS = {
    "copies": Question("The fewest copies of each bit", "a whole number", _copies),
    "undo": Question("u₁ and u₂", "such as 1 0", _undo),
    "worse": Question(f"H₁ for ε = {ERASURE}", "such as 0.12", _worse),
    "four": Question("H of u₃, to three decimals", "such as 0.123", _four),
}
