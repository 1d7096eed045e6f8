"""The checked tasks of the lesson on construction."""

from abs_explorer._construction.build import construct
from abs_explorer._theory.channels import BSC
from abs_explorer.views._kit.answers import Question, Verdict, judge_number, read_number

from .merging import CHANNEL, entropy_of


def check(answer: str) -> tuple[bool, str]:
    """Compare with a construction that is small enough to be exact."""
    value = read_number(answer, 0, 1)
    average = construct(16, BSC(0.05)).entropies.mean()
    return judge_number(
        value,
        average,
        0.001,
        right=f"The engine's 16 entropies average {average:.4f}, with no loss.",
        wrong="The layers conserve uncertainty. How much does one use of this BSC leave?",
        mistakes={
            1 - average: "That is the capacity. H measures what is not known.",
            0.05: "That is the chance of a flip. Put it into the formula for H.",
        },
    )


def check_merge(answer: str) -> Verdict:
    """The loss of merging two equally likely outputs."""
    apart, merged = (entropy_of(0.1) + entropy_of(0.3)) / 2, entropy_of(0.2)
    return judge_number(
        read_number(answer, -1, 1),
        merged - apart,
        0.001,
        right=f"The uncertainty rises from {apart:.4f} to {merged:.4f}.",
        wrong="Set the two sliders of the first figure to these chances, or use the formula for H.",
        mistakes={
            merged: "That is H after the merge. The loss is how much it has risen.",
            apart: "That is H before the merge. The loss is how much it rises.",
            apart - merged: "Merging adds uncertainty, so the loss is positive.",
            0.2: "That is the merged chance. What uncertainty does it leave?",
        },
    )


def check_grid(answer: str) -> Verdict:
    """Build both designs, and divide their losses."""
    value = read_number(answer, 0, 1000)
    grid = construct(256, CHANNEL, quantizer="paper", mu=512).loss
    draft = construct(256, CHANNEL, quantizer="draft").loss
    if abs(value - grid / draft) <= 1:
        return True, f"The losses are {grid:.4f} and {draft:.4f}."
    if value < 1:
        return False, "Give a ratio: the grid's loss divided by Draft's."
    return False, "Read the column Loss in the ABS row, once for each quantizer, and divide."


TASKS = {
    "average": Question("The average H, to three decimals", "such as 0.123", check),
    "merge": Question("The loss, to three decimals", "such as 0.123", check_merge),
    "grid": Question("How many times larger", "such as 3", check_grid),
}
