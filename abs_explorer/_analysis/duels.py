"""The second round of a search: candidates are estimated at the Eb/N0 of use."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from abs_explorer._simulation.executors import Workers
from abs_explorer._simulation.rare.run import Run, drive

from .climbing import Entrant

_RUN_SPREAD = 0.35
"""About the standard deviation of ln FER in one run."""
_RUNS = 6


def _cost(entrant: Entrant) -> float:
    return math.log(max(sum(entrant.rates) / len(entrant.rates), 1e-300)) + entrant.penalty


@dataclass
class Duels:
    """Judges by splitting, which sees the errors that only matter at the target."""

    start: float | None
    ebn0_db: float
    workers: Workers
    tick: Callable[[], None]

    def settle(self, first: Entrant, fer: float, decade: float) -> None:
        """Find about where the first candidate reaches ``fer``."""
        runs = [Run(first.trial, self.start, -1 - number, []) for number in range(2)]
        for _ in range(20):
            for run in runs:
                run.wanted = [self.ebn0_db]
            runs = list({run.number: run for run in drive(runs, self.workers, self.tick)}.values())
            rate = max(sum(run.values[self.ebn0_db].fer for run in runs) / 2, 1e-30)
            decades = min(max(math.log10(rate / fer), -2), 2)
            self.ebn0_db = round(self.ebn0_db + decades * decade, 3)
            if abs(decades) < 0.5:
                return

    def _measure(self, entrant: Entrant, runs: int) -> None:
        numbers = range(len(entrant.rates), runs)
        new = [Run(entrant.trial, self.start, number, [self.ebn0_db]) for number in numbers]
        done = {run.number: run for run in drive(new, self.workers, self.tick)}
        entrant.rates += [done[number].values[self.ebn0_db].fer for number in numbers]

    def wins(self, rival: Entrant, leader: Entrant, patience: int) -> bool:
        """Add runs until the difference is clear."""
        runs = 0
        while True:
            runs = max(runs + max(self.workers.slots(), runs // 2, 2), len(rival.rates))
            self._measure(leader, runs + 2)
            self._measure(rival, runs)
            error = _RUN_SPREAD * math.sqrt(1 / runs + 1 / len(leader.rates))
            lead = (_cost(leader) - _cost(rival)) / error
            if runs >= _RUNS * patience or not -0.7 < lead < 2.2:
                return lead > 1.5
