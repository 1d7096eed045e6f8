"""Follow one channel through three layers by hand."""

from abs_explorer._construction.build import construct
from abs_explorer._theory.channels import BEC
from abs_explorer.views._kit.answers import Question, judge_number, read_number


def check(answer: str) -> tuple[bool, str]:
    """Compare with the engine, and recognise the value of another path."""
    value = read_number(answer, 0, 1)
    layers = construct(8, BEC(0.375), "polar").layers
    path = " → ".join(f"{layer.entropies[3 * layer.size // 8]:.4f}" for layer in layers)
    return judge_number(
        value,
        layers[2].entropies[3],
        0.001,
        right=f"The path is worse, better, better: 0.375 → {path}.",
        wrong="Channel 4 is the better child of channel 2 of 4. Whose child is that one?",
        mistakes=[
            (entropy, f"That is H of channel {channel}. Check the order of the steps.")
            for channel, entropy in enumerate(layers[2].entropies, 1)
        ],
    )


TASKS = {
    "path": Question("H₄ for n = 8 and ε = 0.375, to three decimals", "such as 0.123", check),
}
