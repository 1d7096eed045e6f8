"""The checked tasks of the lesson on distance."""

from abs_explorer._construction.build import construct
from abs_explorer._theory.channels import BEC
from abs_explorer.views._kit.answers import (
    Question,
    Verdict,
    judge_number,
    read_integer,
    read_number,
)
from abs_explorer.views._kit.results import wording

from .rival import chance

WORDS, WEIGHT, EBN0_DB = 50, 16, 3.0
FEW = 1000


def check_distance(answer: str) -> Verdict:
    """Of the (8, 5) polar code."""
    spectrum = construct(8, BEC(0.5), "polar").code(5).weight_spectrum(8, workers=1)
    least = min(spectrum)
    return judge_number(
        read_integer(answer, 0, 256),
        least,
        0,
        right=f"{spectrum[least]} codewords lie at distance {least}.",
        wrong="Set k to 5 in the first figure, and find the smallest number beside a codeword.",
        mistakes={
            0.0: "Only the sent word itself is at distance 0. It does not count.",
            4.0: "That is the distance with k = 4, and the number of nearest words with k = 5.",
        },
    )


def check_floor(answer: str) -> Verdict:
    """Count times chance."""
    each = chance(WEIGHT, EBN0_DB)
    value, truth = read_number(answer, 0, 1), WORDS * each
    if abs(value / each - 1) < 0.1:
        return False, f"That is the chance of one such word, and there are {WORDS} of them."
    return judge_number(
        value,
        truth,
        0.1 * truth,
        right=f"{WORDS} × {wording.rate(each)} = {wording.rate(truth)}.",
        wrong=f"In the figure of the bell, set w to {WEIGHT} and Eb/N0 to {EBN0_DB:g} dB. Multiply "
        "the rival's chance by the number of rivals.",
        mistakes={WEIGHT * each: "Multiply by the number of words, not by their weight."},
    )


def check_trades(answer: str) -> Verdict:
    """The fewest trades that leave fewer than ``FEW`` lightest words."""
    from .trade import trades  # needs the widgets and the stored study

    counts = [count for _, count, _ in trades("polar")]
    made = read_integer(answer, 0, len(counts))
    left = counts[made] if made < len(counts) else 0
    found = f"That leaves {left:,} codewords of weight 16."
    if left >= FEW:
        return False, f"{found} Trade more rows, of the polar code."
    return (False, f"{found} Fewer trades will do.") if counts[made - 1] < FEW else (True, found)


TASKS = {
    "distance": Question("Minimum distance", "such as 3", check_distance),
    "floor": Question("The floor's frame error rate", "such as 2e-5", check_floor),
    "trades": Question("Rows to trade", "such as 2", check_trades),
}
