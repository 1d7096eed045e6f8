"""One frame of the (8, 4) polar code, on which SC guesses wrongly and a list of two recovers."""

from functools import partial

from abs_explorer._runtime import checks
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.circuits import evidence
from abs_explorer.views._kit.picture import Picture
from abs_explorer.views._kit.plotting.shapes import named
from abs_explorer.views._kit.theory.successive import calculations, known_bits
from abs_explorer.views._kit.view import View

from .decoding_story import product, read_path, tell_path, tell_step
from .examples import lesson_code
from .fates import Path, probabilities, sent_path, spelled
from .path_tree import PathTree, legend

MESSAGE = (1, 0, 1, 1)
LLRS = (-3.5, 3.0, 0.5, 3.5, 0.5, 1.0, 3.0, -0.5)


class Frame:
    """The frame, and a decoder's steps on it."""

    def __init__(self, list_size: int) -> None:
        self.list_size, self.code = list_size, lesson_code(len(LLRS), "polar", len(MESSAGE), 0)
        self.sent = sent_path(self.code, self.code.encode(MESSAGE))
        self.trace = self.code.trace(LLRS, list_size, decoder="classic")
        self.steps = [step for step in self.trace.steps if step.event != "transform"]

    def show(self, picture: Picture, done: int, chosen: Path) -> None:
        """Draw the tree after some of the steps."""
        tree = partial(PathTree, self.code, self.list_size, self.sent, self.steps[:done], chosen)
        picture.show(lambda width: tree(min(width, 820)), legend=legend(self.list_size))


class OnePath(View):
    """Successive cancellation, drawn as a tree."""

    list_size, name = 1, "sc"

    def __init__(self) -> None:
        super().__init__()
        self.frame = Frame(self.list_size)
        stepper = controls.Stepper(max=len(self.frame.steps), interval=2000)
        self.step = self.setting(f"{self.name}_step", stepper, lambda: self._choose(""))
        self.node = self.setting(f"{self.name}_node", controls.State())
        hint = "Each circle is a path, and shows its latest bit. Click one for its calculation."
        self.tree = Picture(self, "The tree of paths", hint, self._choose)
        self.story = controls.html("story")
        self.show(self.step, self.tree, self.story)

    def _choose(self, key: str) -> None:
        self.node.value = key

    def draw(self) -> None:
        frame, done = self.frame, self.step.value
        self.chances = probabilities(frame.steps[:done])
        chosen = read_path(f"{self.name}_node", self.node.value, self.chances)
        self.step.caption = f"Step {done} of {self.step.max}"
        frame.show(self.tree, done, chosen)
        self.story.value = tell_path(frame.code, chosen, self.chances) if chosen else self._tell()

    def _tell(self) -> str:
        frame, done = self.frame, self.step.value
        if not done:
            return "Nothing is decided yet: one empty path, with probability 100%. Press Next."
        step = frame.steps[done - 1]
        detail = "<br>".join(
            f"Path {spelled(path)}: {product(path, self.chances)}" for path in step.paths
        )
        if step.event == "prune":
            detail = ""
        if done == self.step.max:
            winner = frame.trace.paths[frame.trace.winner]
            message = spelled(tuple(winner[at] for at in frame.code.information_set))
            verdict = ("good", "✓ Right.") if winner == frame.sent else ("bad", "✗ Wrong.")
            detail = (
                f"{markup.span(*verdict)} The decoder returns the message {message}, and "
                f"{spelled(MESSAGE)} was sent."
            )
        before = len(frame.steps[max(done - 2, 0)].paths)
        return markup.paragraphs(tell_step(step, before, frame.sent), detail)


class TwoPaths(OnePath):
    """The same frame with a list of two."""

    list_size, name = 2, "two"


class Arithmetic(View):
    """Any node of the finished tree, and the LLRs on the wires that give its probability."""

    def __init__(self) -> None:
        super().__init__()
        self.frame = Frame(2)
        self.node = self.setting("sum_node", controls.State(value="00000"))
        self.wire = self.setting("sum_wire", controls.State())
        self.tree = Picture(self, "The tree of paths", "Click a path.", self._choose, half=True)
        hint = "Click a computed number for its arithmetic."
        self.circuit = Picture(self, "The LLRs of that path", hint, self._open, half=True)
        self.story = controls.html("story")
        self.show(controls.columns(self.tree, self.circuit), self.story)

    def _choose(self, key: str) -> None:
        self.node.value, self.wire.value = key, ""

    def _open(self, key: str) -> None:
        self.wire.value = key

    def draw(self) -> None:
        frame, chances = self.frame, probabilities(self.frame.steps)
        path = read_path("sum_node", self.node.value, chances)
        if not path:
            raise ValueError(
                f"sum_node must be a path of the tree, not {checks.show(self.node.value)}"
            )
        done = calculations(LLRS, path[:-1])
        keys = {evidence.key_of(each): each for each in reversed(done)}
        focus = keys[checks.choice("sum_wire", self.wire.value or next(iter(keys)), keys)]
        # A wire that is not needed for this bit shows its decision only if a rule reads it.
        read = {(each.place[0], each.sources[0][1]) for each in done if each.known is not None}
        known = {
            place: bit
            for place, bit in known_bits(len(LLRS), path[:-1]).items()
            if place in read or place[0] == 0
        }
        frame.show(self.tree, len(frame.steps), path)
        paint = partial(evidence.Evidence, LLRS, done, known, focus)
        title = f"The LLR of {named('u', len(path) - 1)} on this path is "
        self.circuit.show(paint, title + evidence.llr_text(done[-1].llr), evidence.LEGEND)
        self.story.value = markup.paragraphs(
            evidence.tell_rule(focus), tell_path(frame.code, path, chances)
        )
