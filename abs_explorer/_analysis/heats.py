"""The first round of a search: candidates meet the same noise, where errors are common.

Most changes move a whole curve, and show there at a small part of the cost. Only the frames that
one of two codes fails say which is better, so codes that differ little are told apart quickly.
"""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from abs_explorer._simulation.executors import Workers
from abs_explorer._simulation.rare.trial import Trial

from .climbing import Entrant

_FIRST_ERRORS = 100
_STEEPER = 1.3
"""A shift of a curve changes ln FER about this much more at the target than in a heat."""


def _frames(trial: Trial) -> int:
    return max(2**25 // (trial.code.n * max(trial.list_size, 32)), 16)


def failures(trial: Trial, ebn0_db: float, block: int) -> dict[tuple[int, int], int]:
    """{(block, frame): the first wrong position} for the frames of one block that fail.

    A frame that a shorter list gets right is taken to be right. That misses a few errors, which
    would not do for a result but does for a comparison.
    """
    rng = np.random.default_rng([trial.seed, block])
    noise = rng.standard_normal((_frames(trial), trial.code.n), np.float32)
    frames = np.arange(len(noise))
    for paths in sorted({1, max(trial.list_size // 4, 1), trial.list_size}):
        wrong, failed, _ = replace(trial, list_size=paths).errors(noise, ebn0_db)
        noise, frames, wrong = noise[failed], frames[failed], wrong[failed]
        if not frames.size:
            return {}
    first = trial.code.information[trial.code.messages(wrong).argmax(axis=1)]
    return {(block, at): p for at, p in zip(frames.tolist(), first.tolist(), strict=True)}


def worst_positions(entrant: Entrant, count: int) -> list[int]:
    """The positions at which most of its failures begin."""
    first = Counter(position for block in entrant.blocks for position in block.values())
    return [position for position, _ in first.most_common(count)]


@dataclass
class Heats:
    """Judges by counting, at an Eb/N0 at which the first candidate fails at about ``rate``."""

    rate: float
    ebn0_db: float
    workers: Workers
    tick: Callable[[], None]

    def _failed(self, entrant: Entrant, blocks: int) -> set[tuple[int, int]]:
        while (done := len(entrant.blocks)) < blocks:
            numbers = range(done, min(done + self.workers.slots(), blocks))
            submit = self.workers.executor.submit
            futures = [submit(failures, entrant.trial, self.ebn0_db, at) for at in numbers]
            entrant.blocks += [future.result() for future in futures]
            self.tick()
        return {frame for block in entrant.blocks[:blocks] for frame in block}

    def _blocks(self, entrant: Entrant, errors: int) -> int:
        return math.ceil(errors / self.rate / _frames(entrant.trial))

    def settle(self, first: Entrant, decade: float) -> None:
        """Find that Eb/N0, given about how many dB a factor of 10 takes."""
        blocks = self._blocks(first, 25)
        for _ in range(30):
            found = (len(self._failed(first, blocks)) + 0.5) / blocks / _frames(first.trial)
            if abs(math.log2(found / self.rate)) < 0.7:
                return
            self.ebn0_db += decade * math.log10(found / self.rate)
            first.blocks.clear()

    def wins(self, rival: Entrant, leader: Entrant, patience: int) -> bool:
        """A sign test on the frames that only one of them fails."""
        blocks = self._blocks(leader, _FIRST_ERRORS * patience)
        handicap = math.exp((rival.penalty - leader.penalty) / _STEEPER)
        while True:
            theirs, ours = self._failed(rival, blocks), self._failed(leader, blocks)
            lead = (len(ours) - handicap * len(theirs)) / math.sqrt(len(ours ^ theirs) + 1)
            if len(ours) > 4 * _FIRST_ERRORS * patience or not -0.2 < lead < 2.5:
                return lead > 1.3
            blocks *= 2
