"""How many clean frames it takes to claim a low error rate."""

from abs_explorer._simulation.point import exact_interval
from abs_explorer.views._kit.answers import read_integers

LABEL = "Number of frames"
EXAMPLE = "such as 5000"

_CLAIM = 1e-3


def check(answer: str) -> tuple[bool, str]:
    """Right if the interval ends below the claim, and would not with a tenth fewer frames."""
    (frames, *others) = read_integers(answer.replace(",", "").replace(" ", ""), 1, 10**12) or [0]
    if others or not frames:
        raise ValueError("Type one whole number.")
    high = exact_interval(0, frames)[1]
    found = f"With no error in {frames:,} frames the interval ends at {high:.3g}."
    if high > _CLAIM:
        return False, f"{found} That is too few."
    if exact_interval(0, int(0.9 * frames))[1] <= _CLAIM:
        return False, f"{found} Fewer would do."
    return True, found
