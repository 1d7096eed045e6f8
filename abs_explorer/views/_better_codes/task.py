"""The checked tasks of the lesson on better codes."""

from abs_explorer.views._kit.answers import Question, Verdict, judge_number, read_number
from abs_explorer.views._kit.inputs.bits import read_bits
from abs_explorer.views._kit.results import wording

from . import contest

_HINTS = {
    "none": " Without checks, the light codewords decide.",
    "crc": " Try another number of check bits, other layers, or dynamic bits.",
    "dynamic": " Try another number of check bits, or other layers.",
}


def check_design(answer: str) -> Verdict:
    """Right if the design's whole interval lies below that of 5G."""
    recipe = contest.read_recipe(answer)
    won, told = contest.verdict(contest.score(recipe), contest.rivals())
    return won, told + _HINTS[recipe.test] * (not won)


def check_tie(answer: str) -> Verdict:
    """u₇, u₈, u₉ and u₁₀ for the message 101100."""
    from .dynamic import sent_path, tiny_code  # needs the widgets

    bits = "".join(map(str, read_bits(answer, 4, first=7)))
    code = tiny_code(True)
    truth = "".join(map(str, sent_path(code, code.encode([1, 0, 1, 1, 0, 0]))[6:10]))
    if bits[:2] != truth[:2]:
        return False, "The first two message bits go on u₇ and u₈."
    if bits[2] != truth[2]:
        return False, "u₉ carries no message bit: it is frozen to 0."
    return (True, "u₁₀ repeats u₇.") if bits == truth else (False, "u₁₀ is not always 0 now.")


def check_room(answer: str) -> Verdict:
    """The distance from the top of the ladder to the limit, at (1024, 512)."""
    from .ladder import rungs, yardsticks  # needs the widgets

    reached, limit = rungs((1024, 512))[-1][1], yardsticks((1024, 512))[0]
    return judge_number(
        read_number(answer, -10, 10),
        reached - limit,
        0.02,
        right=f"At the limit, a code would need {wording.energy(reached - limit)} energy still.",
        wrong="Take the ladder of (1024, 512) to its last step, and read the line below it.",
        mistakes={
            reached: "That is the Eb/N0 that the code needs. Subtract that of the limit.",
            limit: "That is the limit itself. How far from it is the best code?",
        },
    )


TASKS = {
    "tie": Question("The bits u₇ u₈ u₉ u₁₀", "such as 0110", check_tie),
    "room": Question("The distance to the limit, in dB", "such as 1.25", check_room),
    "design": Question("The name of your design", "such as polar/crc16/favour0", check_design),
}
