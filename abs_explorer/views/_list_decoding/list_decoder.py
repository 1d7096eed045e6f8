"""A list decoder at work on one frame."""

from functools import partial
from typing import Any

from abs_explorer._codes.code import Code
from abs_explorer._codes.design import structure_of
from abs_explorer._decoding.readable.trace import TraceStep
from abs_explorer.views._kit import controls, link
from abs_explorer.views._kit.inputs.given import check_code
from abs_explorer.views._kit.job import Job, Run
from abs_explorer.views._kit.markup import shown, sub
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.theme import STYLES
from abs_explorer.views._kit.view import View

from .decoding_story import list_table, read_path, tell_outcome, tell_path, tell_step
from .fates import SEARCHED_FRAMES, Goal, find_frame, probabilities
from .frame_source import FrameSource
from .path_tree import PathTree, legend
from .recursion_tree import channel_name, paint_probabilities, paint_recursion

_DECODERS = {"abs": "ABS", "double-bits": "Double-bits", "classic": "Classic 2×2"}
_SIDES = {
    "list": "The list",
    "received": "The received values",
    "settings": "Code and channel",
    "inside": "Inside the decoder",
}
_GOALS: dict[Goal, str] = {
    "list": "SC fails, the list succeeds",
    "crc": "Only the CRC picks right",
    "pruned": "The sent word is pruned",
}


class ListDecoder(View):
    """Step a list decoder through a code designed for BEC(0.5), or your own ``code`` (n ≤ 64)."""

    def __init__(self, code: Code | None = None) -> None:
        given = None if code is None else check_code(code, 64)
        super().__init__()
        self.source = source = FrameSource(self, given)
        self.list_size = self.setting("L", controls.slider("List size L", 4, 1, 32))
        self.decoder = self.setting("decoder", controls.choice("Decoder", _DECODERS, "abs"))
        self.detail = self.setting("transforms", controls.checkbox("Stop at every transform"))
        self.step = self.setting("step", controls.Stepper(max=1, interval=700), self._unchoose)
        self.side = self.setting("side", controls.choice("Beside the tree", _SIDES, "list"))
        self.node = self.setting("node", controls.State())
        self.searches = {
            goal: self.button(label, partial(self._search, goal)) for goal, label in _GOALS.items()
        }
        self.job = Job(self)
        hint = "Each circle is a path, and shows its latest bit. Click one for its calculation."
        self.tree = Picture(self, "The tree of paths", hint, self._choose, half=True)
        self.recursion = Picture(
            self,
            "The channels that the decoder computes",
            "Hover over a channel for its name.",
            half=True,
        )
        self.pair = Picture(self, "The probabilities of the latest channel", half=True)
        self.story, self.table = controls.html("story"), controls.html()
        self._traced: Any = None
        self.stops = [0]
        find = controls.html("note")
        find.value = "Find a frame where"
        self.sides = {
            "list": self.table,
            "received": controls.stack(source.picture, controls.panel(source.value, source.undo)),
            "settings": controls.stack(
                controls.panel(*source.code_controls, source.leave),
                controls.panel(*source.channel_controls),
            ),
            "inside": controls.stack(
                controls.row(self.decoder, self.detail), self.recursion, self.pair
            ),
        }
        self.show(
            controls.panel(self.list_size, source.frame, self.side),
            self.step,
            self.story,
            controls.columns(self.tree, *self.sides.values()),
            controls.row(find, *self.searches.values()),
            self.job,
            self.message,
        )

    def open_link(self, query: str) -> bool:
        """A link that names no step shows how its frame ends."""
        used = super().open_link(query)
        if used and not self.message.text and "step" not in link.parse_query(query):
            self.act(self._finish)
        return used

    def reset(self) -> None:
        self.job.cancel()
        super().reset()

    def _finish(self) -> None:
        self.step.value = self.step.max

    def _choose(self, key: str) -> None:
        self.node.value = key

    def _unchoose(self) -> None:
        self.node.value = ""

    def adjust(self) -> None:
        source = self.source
        source.adjust()
        polar = structure_of(source.code).family == "polar"
        controls.set_options(self.decoder, _DECODERS if polar else {"abs": "ABS"}, "abs")
        wanted = source.code, source.llrs.tobytes(), self.list_size.value, self.decoder.value
        if wanted != self._traced:
            self.job.cancel()
            self.trace = source.code.trace(
                source.llrs, self.list_size.value, decoder=self.decoder.value
            )
            self._traced, self.stops = wanted, []
        # A stop is a number of steps done. One more than there are steps gives the answer.
        steps = self.trace.steps
        stops = [
            0,
            *(
                at + 1
                for at, step in enumerate(steps)
                if self.detail.value or step.event != "transform"
            ),
            len(steps) + 1,
        ]
        done = self.stops[self.step.value] if len(self.stops) > 1 else None
        self.step.resize(len(stops) - 1)
        if done is not None:
            self.step.value = sum(stop <= done for stop in stops) - 1
        self.stops = stops

    def draw(self) -> None:
        source, trace, done = self.source, self.trace, self.stops[self.step.value]
        code, sent, steps = source.code, source.sent, trace.steps[:done]
        tone = STYLES[code.family].tone
        source.draw()
        self.step.caption = f"Step {self.step.value} of {self.step.max}"
        for name, side in self.sides.items():
            controls.set_visible(side, name == self.side.value)
        chances = probabilities(steps)
        chosen = read_path("node", self.node.value, chances)
        paint = partial(PathTree, code, self.list_size.value, sent, steps, chosen)
        self.tree.show(paint, legend=legend(self.list_size.value))
        self.recursion.show(
            partial(paint_recursion, trace.steps, done, tone), "Where the probabilities come from"
        )
        controls.set_visible(self.pair, done > 0)
        if done == 0:
            self.story.value = "The decoder starts with one empty path. Press Next or Play."
            self.table.value = list_table(code, trace.steps[0], sent)
            return
        self._show_pair(next(step for step in steps[::-1] if step.event == "transform"), tone)
        if done > len(trace.steps):
            self.story.value = tell_outcome(code, trace, sent, source.llrs)
            self.table.value = list_table(code, trace, sent)
        else:
            before = len(steps[max(done - 2, 0)].paths)
            sources = code.dynamic.get(steps[-1].position, ())
            self.story.value = tell_step(steps[-1], before, sent, sources)
            self.table.value = list_table(code, steps[-1], sent)
        if chosen:
            self.story.value = tell_path(code, chosen, chances)

    def _show_pair(self, step: TraceStep, tone: str) -> None:
        copies, i = self.source.code.mother_length // step.size, shown(step.position)
        if copies > 1:
            subject = f"{channel_name(step)} of size {step.size} (the first of {copies} copies)"
        else:
            subject = (
                f"u{sub(i)}" if self.decoder.value == "classic" else f"(u{sub(i)}, u{sub(i + 1)})"
            )
        leader = int(step.log_probabilities.argmax())
        self.pair.show(
            partial(paint_probabilities, step, leader, tone),
            f"Probabilities of {subject} on the leading path",
        )

    def _search(self, goal: Goal) -> None:
        source = self.source
        settings = source.code, source.channel, self.list_size.value, source.seed.value
        first = source.frame.value + 1

        def work(run: Run) -> int | None:
            def report(tried: int) -> None:
                run.progress(tried / SEARCHED_FRAMES, f"Searched {tried:,} frames")

            return find_frame(goal, *settings, first, report)

        self.job.start(work, self._found, "Searching")

    def _found(self, frame: int | None) -> None:
        if frame is None:
            self.message.say(
                f"None of the next {SEARCHED_FRAMES:,} frames does that. Try more noise, or less."
            )
            return

        def open_frame() -> None:
            self.source.forget_edits()
            self._unchoose()
            self.source.frame.value, self.step.value = frame, self.step.max
            self.message.say(
                f"Frame {frame:,} does that. Press Restart, then Play, to watch it happen.",
                "success",
            )

        self.act(open_frame)
