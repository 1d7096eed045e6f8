"""Read a length off the scaling curve."""

from abs_explorer._construction.build import construct
from abs_explorer._construction.scaling import unpolarized_fractions
from abs_explorer._theory.channels import BEC
from abs_explorer.views._kit.answers import Question, read_integer

_LONGEST = 2**16


def check(answer: str) -> tuple[bool, str]:
    """The first length at which less than a tenth of the channels is unpolarized."""
    fractions = unpolarized_fractions(construct(_LONGEST, BEC(0.5), "abs"))
    n = read_integer(answer, 2, 2**20)
    if n.bit_count() != 1:
        raise ValueError("A length is one power of two, such as 1024 or 2048.")
    first = min(size for size, fraction in fractions.items() if fraction < 0.1)
    if n > first:
        return False, "A shorter code is already below a tenth."
    return n == first, f"At n = {n:,} the unpolarized fraction is {fractions[n]:.4f}."


TASKS = {
    "length": Question("The shortest such ABS length n", "such as 4096", check),
}
