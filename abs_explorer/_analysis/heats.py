"""The first round of a search: candidates meet the same noise, where errors are common.

Most changes move a whole curve, and show there at a small part of the cost. Only the frames that
one of two codes fails say which is better, so codes that differ little are told apart quickly.
"""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from abs_explorer._decoding.weights.spectrum import union_terms
from abs_explorer._simulation.executors import Workers
from abs_explorer._simulation.rare.trial import Trial

from .climbing import Entrant, Frame, Miss

_FIRST_ERRORS = 100
_STEEPER = 1.3
"""A shift of a curve changes ln FER about this much more at the target than in a heat."""
_MOST_WORTH = 8


def _frames(trial: Trial) -> int:
    return max(2**25 // (trial.code.n * max(trial.list_size, 32)), 16)


def failures(trial: Trial, ebn0_db: float, block: int) -> dict[Frame, Miss]:
    """The frames of one block that fail.

    The decoder is the approximate one, and a frame that a shorter list gets right is taken to be
    right. That would not do for a result, but does for a comparison.
    """
    rng = np.random.default_rng([trial.seed, block])
    noise = rng.standard_normal((_frames(trial), trial.code.n), np.float32)
    frames = np.arange(len(noise))
    for paths in sorted({1, max(trial.list_size // 4, 1), trial.list_size}):
        wrong, failed, _ = replace(trial, list_size=paths, decoder="int16").errors(noise, ebn0_db)
        noise, frames, wrong = noise[failed], frames[failed], wrong[failed]
        if not frames.size:
            return {}
    first = trial.code.information[trial.code.messages(wrong).argmax(axis=1)]
    misses = map(Miss, first.tolist(), wrong.sum(axis=1).tolist())
    return {(block, at): miss for at, miss in zip(frames.tolist(), misses, strict=True)}


def worst_positions(entrant: Entrant, count: int) -> list[int]:
    """The positions at which most of its failures begin."""
    first = Counter(miss.position for block in entrant.blocks for miss in block.values())
    return [position for position, _ in first.most_common(count)]


@dataclass
class Heats:
    """Judges by counting, at an Eb/N0 at which the first candidate fails at about ``rate``."""

    rate: float
    target: float
    decade: float
    """About how many dB a factor of 10 in the rate takes."""
    ebn0_db: float
    workers: Workers
    tick: Callable[[], None]

    @property
    def use_db(self) -> float:
        """About where the first candidate reaches the target."""
        return self.ebn0_db + 1.1 * self.decade * math.log10(self.rate / self.target)

    def _failed(self, entrant: Entrant, blocks: int) -> dict[Frame, float]:
        """What each failure is worth: those towards light words fade more slowly with the noise."""
        while (done := len(entrant.blocks)) < blocks:
            numbers = range(done, min(done + self.workers.slots(), blocks))
            submit = self.workers.executor.submit
            futures = [submit(failures, entrant.trial, self.ebn0_db, at) for at in numbers]
            entrant.blocks += [future.result() for future in futures]
            self.tick()
        found = {at: one.weight for block in entrant.blocks[:blocks] for at, one in block.items()}
        code, weights = entrant.trial.code, dict.fromkeys(found.values(), 1)
        here, there = union_terms(weights, code.k / code.n, [self.ebn0_db, self.use_db])
        ratios = (there / here.clip(1e-300) * self.rate / self.target).clip(1, _MOST_WORTH)
        worth = dict(zip(weights, ratios.tolist(), strict=True))
        return {frame: worth[weight] for frame, weight in found.items()}

    def _blocks(self, entrant: Entrant, errors: int) -> int:
        return math.ceil(errors / self.rate / _frames(entrant.trial))

    def settle(self, first: Entrant) -> None:
        """Find that Eb/N0."""
        blocks = self._blocks(first, 25)
        for _ in range(30):
            found = (len(self._failed(first, blocks)) + 0.5) / blocks / _frames(first.trial)
            if abs(math.log2(found / self.rate)) < 0.7:
                self.rate = found
                return
            self.ebn0_db += 1.3 * self.decade * math.log10(found / self.rate)
            first.blocks.clear()

    def wins(self, rival: Entrant, leader: Entrant, patience: int) -> bool:
        """A paired test, frame by frame."""
        blocks = self._blocks(leader, _FIRST_ERRORS * patience)
        handicap = math.exp((rival.penalty - leader.penalty) / _STEEPER)
        while True:
            theirs, ours = self._failed(rival, blocks), self._failed(leader, blocks)
            saved = [ours.get(at, 0) - handicap * theirs.get(at, 0) for at in ours | theirs]
            lead = sum(saved) / math.hypot(*saved, 1)
            if len(ours) > 4 * _FIRST_ERRORS * patience or not -0.2 < lead < 2.5:
                return lead > 1.3
            blocks *= 2
