"""What became of the sent word in a trace, and the search for frames with a given story."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from abs_explorer._codes.code import Code, blueprint_of
from abs_explorer._codes.design import structure_of
from abs_explorer._decoding.readable.trace import Trace, TraceStep
from abs_explorer._runtime.limits import MAX_FRAMES
from abs_explorer._simulation.frames import draw_frames
from abs_explorer._simulation.setting import canonical
from abs_explorer._theory.channels import Channel
from abs_explorer._theory.crc import parse_crc
from abs_explorer._theory.encoding import transform
from abs_explorer.views._kit.markup import number
from abs_explorer.views._kit.theory.circuit import input_bits

Path = tuple[int, ...]
Goal = Literal["list", "crc", "pruned"]
SEARCHED_FRAMES = 100_000
_BATCH = 500


def sent_path(code: Code, codeword: NDArray[np.uint8]) -> Path:
    """The bits u of a codeword."""
    return tuple(input_bits(code, codeword[None])[0].tolist())


def pruned_at(trace: Trace, sent: Path) -> int | None:
    """The position at which the sent path left the list, if it did."""
    for step in trace.steps:
        if step.event == "prune" and sent[: step.position + 1] not in step.paths:
            return step.position
    return None


def is_likelier(code: Code, llrs: NDArray[np.float32], path: Path, than: Path) -> bool:
    """Whether the codeword of ``path`` fits the received values better than that of ``than``."""
    words = transform(structure_of(code), np.array([path, than], np.uint8))
    first, second = words[:, code.sent_positions]
    evidence = np.where(first, -llrs, llrs)[first != second]
    return bool(np.nan_to_num(evidence).sum(dtype=float) > 0)


def shares(log_probabilities: NDArray[np.float64]) -> NDArray[np.float64]:
    """Each path's part of the list's total probability."""
    weights = np.exp(log_probabilities - log_probabilities.max())
    return weights / weights.sum()


def probabilities(steps: Iterable[TraceStep]) -> dict[Path, float]:
    """The probability of every path that these steps made, and of the empty one."""
    return {(): 1.0} | {
        path: chance
        for step in steps
        if step.event in ("frozen", "fork")
        for path, chance in zip(step.paths, np.exp(step.log_probabilities).tolist(), strict=True)
    }


def spelled(path: Path) -> str:
    """A path's bits as text."""
    return "".join(map(str, path))


def percent(chance: float) -> str:
    """A path's probability, to two digits or more.

    >>> percent(0.5021), percent(0.00816), percent(3e-7), percent(0)
    ('50.2%', '0.82%', '3.0×10⁻⁵%', '0%')
    """
    if 0 < chance < 1e-5:
        return number(100 * chance) + "%"
    return f"{chance:.1%}" if chance >= 0.01 else f"{100 * chance:.2g}%"


def _shows(goal: Goal, code: Code, llrs: NDArray[np.float32], sent: Path, list_size: int) -> bool:
    trace = code.trace(llrs, list_size)
    if goal == "pruned":
        return sent not in trace.paths
    if trace.paths[trace.winner] != sent:
        return False
    return trace.winner > 0 if goal == "crc" else code.trace(llrs, 1).paths[0] != sent


def find_frame(
    goal: Goal,
    code: Code,
    channel: Channel,
    list_size: int,
    seed: int,
    first: int,
    progress: Callable[[int], None] | None = None,
) -> int | None:
    """The next frame from ``first`` on that shows the goal, or None after ``SEARCHED_FRAMES``.

    ``"list"``: SC fails, but the list succeeds. ``"crc"``: the likeliest path is wrong, and the CRC
    picks the right one. ``"pruned"``: the sent path leaves the list. The fast decoder proposes
    frames and a trace confirms them, since the two may break ties differently.
    """
    if goal != "pruned" and list_size == 1:
        raise ValueError("With L = 1 there is only one path. Raise L, then search again.")
    if goal == "crc" and not code.crc:
        raise ValueError("This code has no CRC. Choose one, then search again.")
    if goal == "pruned" and list_size >= 2 ** len(code.information_set):
        raise ValueError("The list holds every word of this code, so none is pruned. Lower L.")
    blueprint = blueprint_of(code)
    unchecked = Code(replace(blueprint, crc=parse_crc(0)), code.family)
    rival = (unchecked, list_size) if goal == "crc" else (code, 1)
    last = min(first + SEARCHED_FRAMES, MAX_FRAMES)
    for start in range(first, last, _BATCH):
        stop = min(start + _BATCH, last)
        sent, llrs = draw_frames(blueprint, canonical(channel, code), seed, start, stop)
        wrong = (code.decode(llrs, list_size).codewords != sent).any(axis=1)
        if goal != "pruned":
            wrong = ~wrong & (rival[0].decode(llrs, rival[1]).codewords != sent).any(axis=1)
        for index in np.flatnonzero(wrong).tolist():
            if _shows(goal, code, llrs[index], sent_path(code, sent[index]), list_size):
                return start + index
            if progress:
                progress(start + index - first)
        if progress:
            progress(stop - first)
    return None
