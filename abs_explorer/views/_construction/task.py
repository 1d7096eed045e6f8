"""Read a capacity off the chain rule."""

from abs_explorer._construction.build import construct
from abs_explorer._theory.channels import BSC
from abs_explorer.views._kit.answers import read_number

LABEL = "The average H, to three decimals"
EXAMPLE = "such as 0.123"


def check(answer: str) -> tuple[bool, str]:
    """Compare with a construction that is small enough to be exact."""
    value = read_number(answer, 0, 1)
    average = construct(16, BSC(0.05)).entropies.mean()
    if abs(value - average) < 0.001:
        return True, f"The engine's 16 entropies average {average:.4f}, with no loss."
    if abs(1 - value - average) < 0.001:
        return False, "That is the capacity. H measures what is not known."
    return False, "The layers conserve uncertainty. How much does one use of this BSC leave?"
