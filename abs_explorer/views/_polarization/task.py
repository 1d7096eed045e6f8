"""Follow one channel through three layers by hand."""

from abs_explorer._construction.build import construct
from abs_explorer._theory.channels import BEC
from abs_explorer.views._kit.answers import read_number

LABEL = "H₄ for n = 8 and ε = 0.375, to three decimals"
EXAMPLE = "such as 0.123"


def check(answer: str) -> tuple[bool, str]:
    """Compare with the engine, and recognise the value of another path."""
    value = read_number(answer, 0, 1)
    layers = construct(8, BEC(0.375), "polar").layers
    distances = abs(layers[2].entropies - value)
    if distances[3] < 0.001:
        path = " → ".join(f"{layer.entropies[3 * layer.size // 8]:.4f}" for layer in layers)
        return True, f"The path is worse, better, better: 0.375 → {path}."
    if distances.min() < 0.001:
        return (
            False,
            f"That is H of channel {distances.argmin() + 1}. Check the order of the steps.",
        )
    return False, "Channel 4 is the better child of channel 2 of 4. Whose child is that one?"
