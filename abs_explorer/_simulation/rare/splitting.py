"""Splitting (subset simulation): following failing noise up a ladder of Eb/N0.

At each rung a population of failing noise vectors wanders inside the failing set. The share of
them that also fails at the next rung multiplies the rate, and those become the next population.
"""

import math
from collections.abc import Callable

import numpy as np

from .trial import Noise, Trial

_START_SHARE = 0.06
_SURVIVAL = 0.33
"""The share that each step aims to keep."""
_ACCEPTANCE = 0.3
_MOVES, _PROBE_EVERY = 8, 2
NEGLIGIBLE = 0.02
"""Below this share of the floor, other failures are followed no further."""
LEAST_RATE = 1e-16


def find_start(trial: Trial, guess: float, tick: Callable[[], None]) -> float | None:
    """An Eb/N0 at which a few frames in a hundred are followed; None if none ever does."""
    rng, ebn0_db, stride = trial.generator("start"), guess, max(8 / math.sqrt(trial.code.n), 0.1)

    def share() -> float:
        tick()
        return np.mean([trial.followed(trial.noise(rng), ebn0_db) for _ in range(2)]).item()

    while (found := share()) > _START_SHARE and ebn0_db < 60:
        ebn0_db += stride * (1 if found > 3 * _START_SHARE else 0.5)
    while found < _START_SHARE / 4:
        ebn0_db -= stride / 2
        if ebn0_db < guess - 12:
            return None
        found = share()
    return round(ebn0_db, 3)


class Ladder:
    """One run of splitting. ``step`` decodes one batch or two, so it can stop at any time."""

    def __init__(self, trial: Trial, start: float, run: int) -> None:
        self._trial, self._rng = trial, trial.generator("ladder", run)
        self._rungs: list[tuple[float, float]] = []
        self._here, self._rate = start, 0.0
        self._stride, self._spread = 4 / math.sqrt(trial.code.n), 0.3
        self._population: Noise | None = None
        self._survivors: list[Noise] = []
        self._probed = self._moves = 0
        self._share_of_floor: float | None = None

    def rate(self, ebn0_db: float) -> float | None:
        """The rate of other failures, from the start upwards; None if not yet reached."""
        if self._rungs and ebn0_db <= self._rungs[-1][0]:
            heights, log_rates = np.array(self._rungs).T
            return math.exp(np.interp(ebn0_db, heights, log_rates))
        if self._share_of_floor is not None:
            return self._share_of_floor * self._trial.union_terms(ebn0_db).sum()
        return None

    def step(self) -> None:
        """Count at the start; later move the population, and now and then probe the next rung."""
        if self._population is None:
            self._probe(self._trial.noise(self._rng), self._here)
            if sum(map(len, self._survivors)) >= self._trial.batch:
                self._rate = self._resample()
            return
        self._move(self._population)
        if self._moves % _PROBE_EVERY == 0:
            self._probe(self._population, self._here + self._stride)
        if self._moves == _MOVES:
            if not self._rungs or self._rungs[-1][0] < self._here:
                self._settle(self._population)
            self._climb()

    def _move(self, population: Noise) -> None:
        """A proposal that keeps the normal distribution, accepted if the frame still fails."""
        fresh = np.float32(self._spread) * self._trial.noise(self._rng)
        proposed = np.float32(math.sqrt(1 - self._spread**2)) * population + fresh
        accepted = self._trial.followed(proposed, self._here)
        population[accepted] = proposed[accepted]
        self._spread = min(self._spread * math.exp((accepted.mean() - _ACCEPTANCE) / 2), 0.95)
        self._moves += 1

    def _probe(self, noise: Noise, ebn0_db: float) -> None:
        self._survivors.append(noise[self._trial.followed(noise, ebn0_db)])
        self._probed += len(noise)

    def _settle(self, population: Noise) -> None:
        """The failing sets are not quite nested: allow for noise that fails here but not below."""
        if self._rungs:
            below = self._trial.followed(population, self._rungs[-1][0])
            self._rate *= (len(below) + 1) / (below.sum() + 1)
        rate = self._rate * self._trial.unlisted_share(population, self._here)
        self._rungs.append((self._here, math.log(rate)))
        floor = self._trial.union_terms(self._here).sum()
        if rate < NEGLIGIBLE * floor and floor < 2e-3:
            self._share_of_floor = rate / floor
        elif rate < LEAST_RATE and floor < LEAST_RATE:
            self._share_of_floor = 0.0

    def _resample(self) -> float:
        """Make the survivors the population, and return their share."""
        survivors, size = np.concatenate(self._survivors), self._trial.batch
        picks = (np.arange(size) + self._rng.random()) * len(survivors) / size
        share, self._population = len(survivors) / self._probed, survivors[picks.astype(int)]
        self._survivors, self._probed, self._moves = [], 0, 0
        return share

    def _climb(self) -> None:
        if not any(map(len, self._survivors)):
            self._stride, self._survivors, self._probed, self._moves = self._stride / 3, [], 0, 0
            return
        share = self._resample()
        self._here, self._rate = self._here + self._stride, self._rate * share
        self._stride *= min(max(math.log(_SURVIVAL) / math.log(min(share, 0.9)), 0.5), 2) ** 0.7
