"""Successive cancellation of the (4, 3) polar code, one calculation at a time."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from abs_explorer._runtime import checks
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.circuits.evidence import LEGEND, Evidence, key_of, llr_text, tell_rule
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.plotting.shapes import named
from abs_explorer.views._kit.theory.successive import Calculation, calculations, known_bits
from abs_explorer.views._kit.view import View

OPENING = "2, 3, 1, -4"
_N, _LARGEST = 4, 20


@dataclass(frozen=True)
class Moment:
    """The decoder's state after a step. ``carried`` columns have their decided bits drawn."""

    done: tuple[Calculation, ...]
    decided: tuple[int, ...]
    carried: int
    story: str
    focus: Calculation | None = None


def read_llrs(text: str) -> list[float]:
    """Four LLRs, set apart by commas or spaces."""
    try:
        llrs = [float(word) for word in text.replace("−", "-").replace(",", " ").split()]
    except ValueError:
        llrs = []
    if len(llrs) != _N or not all(abs(llr) <= _LARGEST for llr in llrs):
        raise ValueError(
            f"The LLRs must be four numbers from −{_LARGEST} to {_LARGEST}, such as {OPENING}, "
            f"not {checks.show(text)}."
        )
    return llrs


def _decision(bit: int, llr: float) -> tuple[int, str]:
    name = named("u", bit)
    if bit == 0:
        return 0, f"{name} is frozen, so it is <b>0</b> whatever its LLR of {llr_text(llr)} says."
    if abs(llr) < 1e-9:
        return 0, f"The LLR of {name} is 0, a tie. The decoder has to guess, and takes <b>0</b>."
    side = "negative" if llr < 0 else "positive"
    return int(llr < 0), f"The LLR of {name} is {side}, so <b>{name} = {int(llr < 0)}</b>."


def moments(llrs: Sequence[float]) -> list[Moment]:
    """Every step, from the received LLRs to the codeword."""
    signs = "".join(str(int(llr < 0)) for llr in llrs)
    opening = f"The four LLRs have arrived. Their signs alone would read {signs}. Press Next."
    result = [Moment((), (), 0, opening)]
    decided: tuple[int, ...] = ()
    done: tuple[Calculation, ...] = ()
    for bit in range(_N):
        for each in calculations(llrs, decided):
            if each not in done:
                done += (each,)
                result.append(Moment(done, decided, int(bit >= 2), tell_rule(each), each))
        value, story = _decision(bit, done[-1].llr)
        decided += (value,)
        result.append(Moment(done, decided, int(bit >= 2), f"<b>Decide.</b> {story}"))
        if bit == 1:
            story = (
                "<b>Carry the decisions to the right</b>, as the encoder would: the two upper "
                f"wires hold u₁ ⊕ u₂ = {sum(decided) % 2} and u₂ = {value}, "
                "whatever their own LLRs say."
            )
            result.append(Moment(done, decided, 1, story))
    bits = known_bits(_N, decided)
    word = "".join(str(bits[2, wire]) for wire in range(_N))
    mended = [named("x", at) for at in range(_N) if word[at] != signs[at]]
    verdict = f"overruled the sign of {' and '.join(mended)}" if mended else "kept every sign"
    story = (
        f"<b>Done: the message is {''.join(map(str, decided[1:]))}.</b> Carried to the right, the "
        f"decisions give the codeword {word}. The decoder {verdict}."
    )
    return [*result, Moment(done, decided, 2, story)]


class ByHand(View):
    """Step through the arithmetic on the wires."""

    def __init__(self) -> None:
        super().__init__()
        self.llrs = self.setting("llrs", controls.text_box("The LLRs of x₁ to x₄", OPENING))
        stepper = controls.Stepper(max=len(moments(read_llrs(OPENING))) - 1, interval=2500)
        self.step = self.setting("sc_step", stepper, lambda: self._choose(""))
        self.chosen = self.setting("sc_wire", controls.State())
        hint = "Click a computed number to see its arithmetic again."
        self.picture = Picture(self, "The decoder's arithmetic", hint, self._choose)
        self.story = controls.html("story")
        self.show(controls.panel(self.llrs), self.message, self.step, self.story, self.picture)

    def _choose(self, key: str) -> None:
        self.chosen.value = key

    def adjust(self) -> None:
        self.received = read_llrs(self.llrs.value)

    def draw(self) -> None:
        llrs = self.received
        now = moments(llrs)[self.step.value]
        focus, story = now.focus, now.story
        if self.chosen.value:
            done = {key_of(each): each for each in now.done}
            focus = done[checks.choice("sc_wire", self.chosen.value, done)]
            story = tell_rule(focus)
        known = {at: bit for at, bit in known_bits(_N, now.decided).items() if at[0] <= now.carried}
        self.step.caption = f"Step {self.step.value} of {self.step.max}"
        self.picture.show(partial(Evidence, llrs, now.done, known, focus), legend=LEGEND)
        self.story.value = markup.paragraphs(story)
