"""One frame and two codes that differ in one bit: frozen to 0, or tied to an earlier bit."""

from functools import cache, partial

from abs_explorer._codes.code import Code
from abs_explorer._decoding.readable.trace import TraceStep
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.source import erasure_design
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.plotting.marks import note
from abs_explorer.views._kit.view import View
from abs_explorer.views._list_decoding.fates import Path, percent, probabilities, sent_path
from abs_explorer.views._list_decoding.path_tree import PathTree, legend

INFORMATION, SOURCE, TIED = (6, 7, 11, 13, 14, 15), 6, 9
MESSAGE = (0, 1, 1, 0, 1, 0)
LLRS = (-0.5, 3, -1, 2.5, -1.5, -2, -1.5, -3.5, 2.5, -8, 1.5, -2.5, -1.5, 2.5, -2.5, 5.5)
LIST_SIZE = 2
STOPS = (SOURCE, SOURCE + 1, TIED, TIED + 1, len(LLRS))
"""How many bits are decided at each step of the figure."""


@cache
def tiny_code(dynamic: bool) -> Code:
    """A (16, 6) code on the polar layers."""
    rules = {TIED: [SOURCE]} if dynamic else None
    return erasure_design(len(LLRS), 0.5, "polar").code(information_set=INFORMATION, dynamic=rules)


class Decoding:
    """The frame under one of the codes."""

    def __init__(self, dynamic: bool) -> None:
        self.code = tiny_code(dynamic)
        self.sent = sent_path(self.code, self.code.encode(MESSAGE))
        self.steps = [s for s in self.code.trace(LLRS, LIST_SIZE).steps if s.event != "transform"]

    def until(self, decided: int) -> list[TraceStep]:
        """The steps that decide so many bits."""
        return [step for step in self.steps if step.position < decided]

    def paint(self, decided: int, width: int) -> PathTree:
        """The tree, with the probability of each path in the list, and the rule at its bit."""
        steps = self.until(decided)
        tree = PathTree(self.code, LIST_SIZE, self.sent, steps, (), width)
        for path in steps[-1].paths if decided < self.code.n else ():
            x, y = tree.places[path]
            note(tree, x + 13, y, percent(tree.probabilities[path]), "start")
        x = tree.width - tree.cell * (self.code.n - TIED - 0.5)
        rule = "u₁₀ = u₇" if self.code.dynamic else "u₁₀ = 0"
        note(tree, x, tree.height - 12, f"↑ {rule}", "start", "gold", dx=-5)
        return tree

    def chances(self, decided: int) -> tuple[float, float]:
        """The probabilities of the sent path and of the likeliest other one."""
        steps = self.until(decided)
        known, own = probabilities(steps), self.sent[:decided]
        others: list[Path] = [path for path in steps[-1].paths if path != own]
        return known[own], max((known[path] for path in others), default=0.0)


class Dynamic(View):
    """The two trees, step by step."""

    def __init__(self) -> None:
        super().__init__()
        self.decodings = Decoding(False), Decoding(True)
        self.step = self.setting("tie_step", controls.Stepper(max=len(STOPS) - 1, interval=4000))
        self.trees = [
            Picture(self, f"The paths of the {which} code") for which in ("first", "second")
        ]
        self.story = controls.html("story")
        self.show(self.step, *self.trees, self.story)

    def draw(self) -> None:
        decided = STOPS[self.step.value]
        self.step.caption = f"{decided} bits decided"
        titles = "Frozen: u₁₀ = 0", "Dynamic: u₁₀ = u₇"
        for tree, one, title in zip(self.trees, self.decodings, titles, strict=True):
            paint = partial(one.paint, decided)
            tree.show(paint, title, legend(LIST_SIZE) if tree is self.trees[0] else ())
        self.story.value = self._tell(decided)

    def _tell(self, decided: int) -> str:
        (sent, wrong), (tied_sent, tied_wrong) = (
            [f"<b>{percent(chance)}</b>" for chance in one.chances(decided)]
            for one in self.decodings
        )
        distances = [one.code.minimum_distance(workers=1) for one in self.decodings]
        return (
            "The first six bits are frozen to 0, so there is one path. Both decoders get the same "
            "received values. Press Next.",
            f"The path forks at u₇. The sent bit is 0, but the noise favours 1: the wrong path has "
            f"{wrong}, and the sent one {sent}.",
            f"The wrong path still leads, by {wrong} to {sent}. So far both decoders are the same. "
            "The next bit is where the codes differ.",
            f"Above, both paths take u₁₀ = 0, which suits both: the wrong one keeps {wrong}. "
            "Below, the wrong path has u₇ = 1, so it <i>must</i> take u₁₀ = 1. That does not fit "
            f"what was received, and it falls to {tied_wrong}, under the sent path's {tied_sent}.",
            f"Above, {markup.span('bad', '✗ a wrong path wins')}. Below, "
            f"{markup.span('good', '✓ the sent path wins')}. This is more than one lucky frame: "
            f"the rule raises the code's minimum distance from {distances[0]} to {distances[1]}.",
        )[self.step.value]
