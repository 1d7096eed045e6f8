"""Read a capacity off the chain rule."""

from abs_explorer._construction.build import construct
from abs_explorer._theory.channels import BSC
from abs_explorer.views._kit.answers import Question, judge_number, read_number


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
        mistakes={1 - average: "That is the capacity. H measures what is not known."},
    )


TASKS = {
    "average": Question("The average H, to three decimals", "such as 0.123", check),
}
