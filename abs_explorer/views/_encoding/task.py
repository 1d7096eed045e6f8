"""Find a lightest codeword that is not a single row."""

import re

from abs_explorer._construction.build import construct
from abs_explorer._theory.channels import BEC
from abs_explorer.views._kit.answers import Question
from abs_explorer.views._kit.theory.circuit import minimum_distance


def check(answer: str) -> tuple[bool, str]:
    """Encode the message with the paper's (16, 8) code and weigh it."""
    digits = re.sub(r"[\s,]", "", answer)
    if not re.fullmatch("[01]{8}", digits):
        raise ValueError("A message is 8 bits, each 0 or 1.")
    code = construct(16, BEC(0.5), "abs").code(k=8)
    codeword = code.encode([int(digit) for digit in digits])
    found = f"Its codeword is {''.join(map(str, codeword))}, of weight {codeword.sum()}."
    if digits.count("1") < 3:
        return False, f"{found} But the message needs at least three 1s."
    return int(codeword.sum()) == minimum_distance(code)[0], found


TASKS = {
    "lightest": Question("Your message of 8 bits", "such as 10110010", check),
}
