"""Climbing from recipe to recipe, by duels that last only until one side is clearly ahead."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from abs_explorer._simulation.executors import Workers
from abs_explorer._simulation.rare.run import Run, drive
from abs_explorer._simulation.rare.trial import Trial

from .recipes import Recipe

_RUN_SPREAD = 0.35
"""About the standard deviation of ln FER in one run."""
_MOST_RUNS = 64


@dataclass
class Entrant:
    """A candidate, and what its runs have found at the Eb/N0 of use."""

    recipe: Recipe
    trial: Trial
    penalty: float
    """Added to ln FER, for a floor further down."""
    rates: list[float] = field(default_factory=list)

    @property
    def cost(self) -> float:
        """Lower is better."""
        return math.log(max(sum(self.rates) / len(self.rates), 1e-300)) + self.penalty


@dataclass
class Tournament:
    """``leader`` is the best so far, so the search can be stopped at any time."""

    leader: Entrant
    enter: Callable[[Recipe], Entrant]
    rivals_of: Callable[[Recipe], Iterator[Recipe]]
    start: float | None
    ebn0_db: float
    workers: Workers
    tick: Callable[[], None]
    entrants: dict[Recipe, Entrant] = field(default_factory=dict)

    def _measure(self, entrant: Entrant, runs: int) -> None:
        new = [
            Run(entrant.trial, self.start, i, [self.ebn0_db])
            for i in range(len(entrant.rates), runs)
        ]
        done = {run.number: run for run in drive(new, self.workers, self.tick)}
        entrant.rates += [done[number].values[self.ebn0_db].fer for number in sorted(done)]

    def _wins(self, rival: Entrant, most_runs: int) -> bool:
        runs = 0
        while True:
            runs = max(runs + max(self.workers.slots(), runs // 2, 2), len(rival.rates))
            self._measure(self.leader, runs + 2)
            self._measure(rival, runs)
            error = _RUN_SPREAD * math.sqrt(1 / runs + 1 / len(self.leader.rates))
            lead = (self.leader.cost - rival.cost) / error
            if runs >= most_runs or not -0.7 < lead < 2.2:
                return lead > 1

    def climb(self) -> None:
        """Take any rival that wins; when none does, look more closely, up to a limit."""
        most_runs, self.entrants[self.leader.recipe] = 6, self.leader
        beaten = {self.leader.trial.code}
        while most_runs <= _MOST_RUNS:
            for recipe in self.rivals_of(self.leader.recipe):
                if recipe not in self.entrants:
                    self.entrants[recipe] = self.enter(recipe)
                rival = self.entrants[recipe]
                if rival.trial.code not in beaten:
                    beaten.add(rival.trial.code)
                    if self._wins(rival, most_runs):
                        self.leader = rival
                        break
            else:
                most_runs, beaten = 3 * most_runs, {self.leader.trial.code}
