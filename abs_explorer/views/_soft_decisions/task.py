"""An LLR, a frame decoded by hand, and σ from Eb/N0."""

import math

from abs_explorer._construction.build import construct
from abs_explorer._theory.channels import AWGN, BEC
from abs_explorer.views._kit.answers import Question, Verdict, judge_number, read_number
from abs_explorer.views._kit.inputs.bits import read_bits

LLRS = (-3.0, 2.0, 4.0, 1.0)
VALUE, SIGMA = -0.3, 0.5


def _decode(answer: str) -> Verdict:
    given, design = read_bits(answer, 3, first=2), construct(4, BEC(0.5), "polar")
    code = design.code(k=3)
    trace = code.trace(LLRS, 1)
    message = trace.paths[0][1:]
    if given == message:
        codeword = "".join(map(str, trace.codewords[0]))
        return True, f"The codeword is {codeword}: the least certain sign, of x₄, was overruled."
    hints = (
        "u₂ is wrong. Use the worse rule on x₁, x₃ and on x₂, x₄. With u₁ = 0, add the results.",
        "u₃ is wrong. The upper wires hold u₁ ⊕ u₂ and u₂, whatever their LLRs. For a 1, subtract.",
        "Only u₄ is wrong. It takes the better rule on the two lower wires, with your u₃.",
    )
    return False, next(hint for hint, a, b in zip(hints, given, message, strict=True) if a != b)


def _llr(answer: str) -> Verdict:
    llr = 2 * VALUE / SIGMA**2
    return judge_number(
        read_number(answer, -100, 100),
        llr,
        0.01,
        right=f"So 1 is {math.exp(-llr):.0f} times as likely as 0.",
        wrong="The LLR is 2y / σ².",
        mistakes={
            -llr: "The size is right. A negative y speaks for 1, and so does a negative LLR.",
            llr / 2: "That is half of it. Did you square σ, and keep the factor 2?",
            2 * VALUE * SIGMA**2: "Divide by σ²: less noise makes the receiver surer.",
        },
    )


def _sigma(answer: str) -> Verdict:
    sigma = AWGN(3.0, 0.5).sigma
    return judge_number(
        read_number(answer, 0, 100),
        sigma,
        0.005,
        right=f"3 dB is a ratio of {10**0.3:.3f}, so σ = {sigma:.3f}.",
        wrong="Turn the decibels into a ratio, multiply by twice the rate, and take 1 / √ of that.",
        mistakes={
            sigma**2: "That is σ², or else σ for rate 1. Use the rate, and take the square root.",
            3**-0.5: "3 dB is not a ratio of 3. The ratio is 10 to the power of 3/10.",
        },
    )


TASKS = {
    "decode": Question("u₂, u₃ and u₄", "such as 011", _decode),
    "llr": Question("The LLR", "such as 1.5", _llr),
    "sigma": Question("σ, to two decimals", "such as 0.12", _sigma),
}
