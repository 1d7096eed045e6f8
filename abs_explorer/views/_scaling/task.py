"""Read a length off the scaling curve."""

from abs_explorer._construction.build import construct
from abs_explorer._construction.scaling import unpolarized_fractions
from abs_explorer._theory.channels import BEC
from abs_explorer.views._kit.answers import read_integers

LABEL = "The shortest such ABS length n"
EXAMPLE = "such as 4096"
_LONGEST = 2**16


def check(answer: str) -> tuple[bool, str]:
    """The first length at which less than a tenth of the channels is unpolarized."""
    fractions = unpolarized_fractions(construct(_LONGEST, BEC(0.5), "abs"))
    numbers = read_integers(answer.replace(",", "").replace(" ", ""), 2, 2**20)
    if len(numbers) != 1 or numbers[0].bit_count() != 1:
        raise ValueError("A length is one power of two, such as 1024 or 2048.")
    n, first = numbers[0], min(size for size, fraction in fractions.items() if fraction < 0.1)
    if n > first:
        return False, "A shorter code is already below a tenth."
    return n == first, f"At n = {n:,} the unpolarized fraction is {fractions[n]:.4f}."
