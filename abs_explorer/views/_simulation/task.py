"""The checked tasks of the lesson on simulation."""

import math

from abs_explorer._simulation.point import exact_interval
from abs_explorer.views._kit.answers import (
    Question,
    Verdict,
    judge_number,
    read_integer,
    read_number,
    read_percentage,
)
from abs_explorer.views._kit.results import wording

_CLAIM = 1e-3
START, SHARES = 0.05, (0.3, 0.25, 0.2)


def check(answer: str) -> tuple[bool, str]:
    """Right if the interval ends within a tenth of the claim."""
    frames = read_integer(answer, 1, 10**12)
    high = exact_interval(0, frames)[1]
    found = f"With no error in {frames:,} frames the interval ends at {high:.3g}."
    if high > _CLAIM / 0.9:
        return False, f"{found} That is too few. Solve (1 − {_CLAIM})ᴺ = 0.025."
    return (False, f"{found} Fewer would do.") if high < _CLAIM / 1.112 else (True, found)


def check_energy(answer: str) -> Verdict:
    """The percentage of energy that 0.3 dB saves."""
    value = read_percentage(answer)
    saved = 100 * (1 - 10**-0.03)
    return judge_number(
        value,
        saved,
        0.35,
        right=f"The better code needs {10**-0.03:.3f} of the energy, which saves {saved:.1f}%.",
        wrong="A gain of d dB multiplies the energy by 10 to the power −d/10.",
        mistakes={
            100 - saved: "That is the energy still needed. How much is saved?",
            100 * (1 - 10**-0.3): "That would be 3 dB. Divide the decibels by 10 first.",
            100 * (10**0.03 - 1): "That is how much more the worse code needs. Turn it around.",
            0.3: "That is the gain in dB. Turn it into a factor of energy.",
        },
    )


def check_product(answer: str) -> Verdict:
    """The rate after three rungs of splitting."""
    truth = START * math.prod(SHARES)
    return judge_number(
        read_number(answer, 0, 1),
        truth,
        truth / 50,
        right=f"The shares multiply, and give {wording.rate(truth)}.",
        wrong="Each share is a part of the failures of the step before, so multiply them all.",
        mistakes={
            math.prod(SHARES): "That is the share of the first failures that remain. Multiply "
            "by the FER at the start."
        },
    )


def check_blame(answer: str) -> Verdict:
    """The share of ML errors of the stored polar (1024, 512) code without a CRC, at its end."""
    from abs_explorer.views._kit.results.stored import curve  # needs the widgets

    plain, checked = (curve(name, (1024, 512))[-1] for name in ("plain polar", "polar"))
    share, other = (100 * (one.ml_errors or 0) / one.frame_errors for one in (plain, checked))
    return judge_number(
        read_percentage(answer),
        share,
        2,
        right=f"{plain.ml_errors} of its {plain.frame_errors} errors are ML errors.",
        wrong="In the last row of the counts, divide “ML errors” by “Errors”.",
        mistakes={other: "That is the code with a CRC. Set Protection to “No CRC”."},
    )


TASKS = {
    "clean_frames": Question("Number of frames", "such as 5000", check),
    "energy": Question("Energy saved, in percent", "such as 2.5", check_energy),
    "product": Question("The frame error rate", "such as 2e-3", check_product),
    "blame": Question("ML errors, in percent of all errors", "such as 40", check_blame),
}
