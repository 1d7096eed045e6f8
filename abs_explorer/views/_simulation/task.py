"""How many clean frames it takes to claim a low error rate."""

from abs_explorer._simulation.point import exact_interval
from abs_explorer.views._kit.answers import Question, read_integer

_CLAIM = 1e-3


def check(answer: str) -> tuple[bool, str]:
    """Right if the interval ends below the claim, and would not with a tenth fewer frames."""
    frames = read_integer(answer, 1, 10**12)
    high = exact_interval(0, frames)[1]
    found = f"With no error in {frames:,} frames the interval ends at {high:.3g}."
    if high > _CLAIM:
        return False, f"{found} That is too few."
    if exact_interval(0, int(0.9 * frames))[1] <= _CLAIM:
        return False, f"{found} Fewer would do."
    return True, found


TASKS = {
    "clean_frames": Question("Number of frames", "such as 5000", check),
}
