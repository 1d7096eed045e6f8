"""Find the shortest list that decodes one frame."""

from abs_explorer._construction.build import construct
from abs_explorer._simulation.frames import draw_frame
from abs_explorer._theory.channels import AWGN, BEC
from abs_explorer.views._kit.answers import Question, read_integers

from .fates import pruned_at, sent_path

FRAME = 14


def check(answer: str) -> tuple[bool, str]:
    """Decode the frame, on the settings that the lesson opens with, for each L up to the answer."""
    numbers = read_integers(answer, 1, 32)
    if len(numbers) != 1:
        raise ValueError("Give one list size.")
    code = construct(16, BEC(0.5), "abs").code(k=6, crc=4)
    _, codeword, llrs = draw_frame(code, AWGN(2.0, code.rate), 0, FRAME)
    sent = sent_path(code, codeword)
    *shorter, trace = (code.trace(llrs, size) for size in range(1, numbers[0] + 1))
    if trace.paths[trace.winner] != sent:
        position = pruned_at(trace, sent)
        cause = "loses to another path" if position is None else f"is pruned at bit {position + 1}"
        return False, f"With L = {numbers[0]} the sent path {cause}."
    if any(each.paths[each.winner] == sent for each in shorter):
        return False, "That list succeeds, but so does a shorter one."
    return True, f"The sent path ends at rank {trace.winner + 1}, and every shorter list fails."


TASKS = {
    "shortest_list": Question("The smallest list size L that succeeds", "1 to 32", check),
}
