"""A path's probability, a CRC by hand, and what a longer list can and cannot mend."""

import numpy as np

from abs_explorer.views._kit.answers import (
    Question,
    Verdict,
    judge_number,
    read_integer,
    read_letter,
    read_number,
)
from abs_explorer.views._kit.inputs.bits import read_bits
from abs_explorer.views._kit.theory.successive import chance_of_zero

from .examples import FRAMES, PATTERNS, WIDTH, check_bits, lesson_frame
from .fates import is_likelier, pruned_at, spelled

PATH, LLR, MESSAGE = 0.2, -2.0, (0, 1, 1, 0, 1, 0)


def _shortest_list(answer: str) -> Verdict:
    size, (code, llrs, sent) = read_integer(answer, 1, 32), lesson_frame("B")
    *shorter, trace = (code.trace(llrs, each) for each in range(1, size + 1))
    if trace.paths[trace.winner] != sent:
        position = pruned_at(trace, sent)
        cause = "loses to another path" if position is None else f"is pruned at bit {position + 1}"
        return False, f"With L = {size} the sent path {cause}."
    if any(each.paths[each.winner] == sent for each in shorter):
        return False, "That list succeeds, but so does a shorter one."
    return True, f"The sent path ends at rank {trace.winner + 1}, and every shorter list fails."


def _frozen_bit(answer: str) -> Verdict:
    zero = chance_of_zero(LLR)
    return judge_number(
        read_number(answer, 0, 100),
        PATH * zero,
        0.0006,
        right=f"The bit must be 0, which has the chance {zero:.3f}. That leaves {PATH * zero:.4f}.",
        wrong="The chance of 0 is 1 / (1 + exp(−LLR)). Multiply the path's probability by it.",
        mistakes={
            PATH * (1 - zero): "That takes the likelier value, 1. But a frozen bit must be 0.",
            zero: "That is the chance of this bit alone. Multiply the path's probability by it.",
            PATH: "A frozen bit does not fork a path, but it does change its probability.",
            100 * PATH * zero: "If that is a percentage, write the % sign.",
        },
    )


def _crc(answer: str) -> Verdict:
    given, taken = read_bits(answer, WIDTH, "c"), PATTERNS[np.flatnonzero(MESSAGE)]
    if given == check_bits(MESSAGE):
        return True, f"{' ⊕ '.join(spelled(tuple(row)) for row in taken)} = {spelled(given)}."
    if given == tuple(taken.max(axis=0)):
        return False, "That is the OR of the patterns. In an XOR, two 1s cancel."
    return False, "XOR the patterns of the message bits that are 1: the second, third and fifth."


def _hopeless(answer: str) -> Verdict:
    name = read_letter(answer, list(FRAMES))
    code, llrs, sent = lesson_frame(name)
    trace = code.trace(llrs, 32)
    winner = trace.paths[trace.winner]
    if winner == sent:
        return False, f"A long enough list decodes frame {name}. Raise L and see."
    beaten = bool(trace.crc_ok[trace.winner]) and is_likelier(code, llrs, winner, sent)
    return (
        beaten,
        "A wrong word passes the CRC and fits the received values better than the sent one.",
    )


TASKS = {
    "shortest_list": Question("The smallest list size L that succeeds", "1 to 32", _shortest_list),
    "frozen_bit": Question("The path's new probability", "such as 0.123 or 12.3%", _frozen_bit),
    "crc": Question("The four check bits", "such as 1001", _crc),
    "hopeless": Question("The frame that no list can save", "A, B or C", _hopeless),
}
