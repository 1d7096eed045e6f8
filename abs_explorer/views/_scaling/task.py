"""The checked tasks of the lesson on scaling."""

from functools import cache

from abs_explorer._construction.build import construct
from abs_explorer._construction.scaling import fit_exponent, unpolarized_fractions
from abs_explorer._theory.channels import BEC
from abs_explorer.views._kit.answers import (
    Question,
    Verdict,
    judge_number,
    read_integer,
    read_number,
)


@cache
def _fractions(family: str, longest: int) -> dict[int, float]:
    return unpolarized_fractions(construct(longest, BEC(0.5), family))


def check(answer: str) -> tuple[bool, str]:
    """The first length at which less than a tenth of the channels is unpolarized."""
    fractions = _fractions("abs", 2**16)
    n = read_integer(answer, 2, 2**20)
    if n.bit_count() != 1:
        raise ValueError("A length is one power of two, such as 1024 or 2048.")
    first = min(size for size, fraction in fractions.items() if fraction < 0.1)
    if n > first:
        return False, "A shorter code is already below a tenth. Are you reading the ABS column?"
    return n == first, f"At n = {n:,} the unpolarized fraction is {fractions[n]:.4f}."


def check_factor(answer: str) -> Verdict:
    """2^μ, with μ fitted over the figure's whole range."""
    value = read_number(answer, 0, 1000)
    exponent = fit_exponent({n: f for n, f in _fractions("abs", 2**20).items() if n >= 64})[0]
    return judge_number(
        value,
        2**exponent,
        0.5,
        right=f"{exponent:.2f} doublings make a factor of {2**exponent:.1f}.",
        wrong="The length must double μ times. Use the exponent of ABS, not that of polar.",
        mistakes={
            exponent: "That is μ, the number of doublings. What factor do they make together?",
            2 * exponent: "Doubling μ times multiplies by 2 to the power μ, not by 2μ.",
        },
    )


def check_range(answer: str) -> Verdict:
    """The exponent of the shortest polar codes."""
    polar, own = (fit_exponent(_fractions(family, 64))[0] for family in ("polar", "abs"))
    return judge_number(
        read_number(answer, 0, 100),
        polar,
        0.05,
        right=f"The fit gives {polar:.2f}, far above the exponent of long codes.",
        wrong="Press Reset, then set “Fit from n” to 2 and “Fit up to n” to 64.",
        mistakes={own: "That is the exponent of ABS. Read the polar one."},
    )


TASKS = {
    "length": Question("The shortest such ABS length n", "such as 4096", check),
    "factor": Question("The factor, to the nearest whole number", "such as 4", check_factor),
    "range": Question("The fitted exponent μ", "such as 2.50", check_range),
}
