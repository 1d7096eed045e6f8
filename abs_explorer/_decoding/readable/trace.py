"""A record of everything a readable decoder does to one frame."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .survivors import Survivors

Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class TraceStep:
    """One event, and the list as it stands after it."""

    event: str
    """``"transform"``, ``"frozen"``, ``"fork"`` (all children, ranked) or ``"prune"``."""
    position: int
    """The 0-based index of the bit, or for a transform of the channel within its layer."""
    paths: tuple[tuple[int, ...], ...]
    """The bits u decided so far on each path."""
    log_probabilities: Floats
    """ln P(path | received values), as if every later bit were free."""
    size: int = 0
    """For a transform: the size of the layer it computes."""
    transform: str = ""
    """For a transform: one of − + V ▽ ◊ △ ▼ ◆ ▲, or ▼+ ◆+ ▲+ at an addition."""
    probabilities: Floats | None = None
    """For a transform: shape (paths, n / size, 2 or 4). A pair (x, y) is at 2x + y."""


@dataclass(frozen=True, eq=False, repr=False)
class Trace:
    """The steps, and the final list with the likeliest path first."""

    steps: tuple[TraceStep, ...]
    paths: tuple[tuple[int, ...], ...]
    log_probabilities: Floats
    codewords: NDArray[np.uint8]
    crc_ok: NDArray[np.bool_]
    winner: int
    """The index of the path that the decoder returns."""

    def __repr__(self) -> str:
        return f"<Trace of {len(self.steps)} steps, ending with {len(self.paths)} paths>"


class Tracer:
    """Collects the steps while a decoder runs."""

    def __init__(self) -> None:
        self._steps: list[TraceStep] = []
        self._paths: tuple[tuple[int, ...], ...] = ((),)
        self._scores = np.zeros(1)

    def _record(self, event: str, position: int) -> None:
        self._steps.append(TraceStep(event, position, self._paths, self._scores))

    def transform(self, layer: int, i: int, name: str, likelihoods: Floats) -> None:
        """Channel ``i`` (1-based) of ``layer`` was computed."""
        values = np.exp(likelihoods)
        values /= values.sum(axis=2, keepdims=True)
        self._steps.append(
            TraceStep("transform", i - 1, self._paths, self._scores, 2**layer, name, values)
        )

    def frozen(self, position: int, bits: NDArray[np.uint8], scores: Floats) -> None:
        """Every path took the one bit open to it: 0, unless the bit is dynamic."""
        pairs = zip(self._paths, bits.tolist(), strict=True)
        self._paths, self._scores = tuple((*path, bit) for path, bit in pairs), scores
        self._record("frozen", position)

    def fork(
        self,
        position: int,
        parents: NDArray[np.intp],
        bits: NDArray[np.intp],
        scores: Floats,
        keep: int,
    ) -> None:
        """Every path forked, and the first ``keep`` children survive."""
        pairs = zip(parents.tolist(), bits.tolist(), strict=True)
        self._paths = tuple((*self._paths[parent], bit) for parent, bit in pairs)
        self._scores = scores
        self._record("fork", position)
        if len(scores) > keep:
            self._paths, self._scores = self._paths[:keep], scores[:keep]
            self._record("prune", position)

    def reorder(self, order: NDArray[np.intp]) -> None:
        """The final list was ranked."""
        self._paths = tuple(self._paths[index] for index in order)

    def finish(self, final: Survivors) -> Trace:
        """The whole record."""
        steps, scores = tuple(self._steps), final.log_probabilities
        return Trace(steps, self._paths, scores, final.codewords, final.crc_ok, final.winner)
