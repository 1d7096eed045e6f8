"""Climbing from recipe to recipe, by contests that last only until one side is clearly ahead."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from abs_explorer._simulation.rare.trial import Trial

from .recipes import Recipe

Frame = tuple[int, int]
"""A block of noise, and a row of it."""


class Miss(NamedTuple):
    """How a frame failed."""

    position: int
    """The first wrong one."""
    weight: int
    """How many code bits are wrong."""


@dataclass
class Entrant:
    """A candidate, and what has been measured of it."""

    recipe: Recipe
    trial: Trial
    penalty: float
    """Added to ln FER, for a floor further down."""
    blocks: list[dict[Frame, Miss]] = field(default_factory=list)
    """Its failures in the heats."""
    rates: list[float] = field(default_factory=list)
    """What its runs have found at the Eb/N0 of use."""


class Judge(Protocol):
    """A way to compare two candidates."""

    def wins(self, rival: Entrant, leader: Entrant, patience: int) -> bool:
        """Whether the rival is better. The most work to spend grows with ``patience``."""


@dataclass
class Climb:
    """``leader`` is the best so far, so the search can be stopped at any time."""

    leader: Entrant
    enter: Callable[[Recipe], Entrant]
    entrants: dict[Recipe, Entrant] = field(default_factory=dict)

    def run(
        self, judge: Judge, rivals_of: Callable[[Entrant], Iterator[Recipe]], rounds: Iterable[int]
    ) -> None:
        """Try each kind of step in turn, until none wins; then again, with more patience."""
        self.entrants[self.leader.recipe] = self.leader
        for patience in rounds:
            met, turn, losses = {self.leader.trial.code}, 0, 0
            while losses < len(recipes := list(rivals_of(self.leader))):
                recipe, turn, losses = recipes[turn % len(recipes)], turn + 1, losses + 1
                if recipe not in self.entrants:
                    self.entrants[recipe] = self.enter(recipe)
                rival = self.entrants[recipe]
                if rival.trial.code not in met:
                    met.add(rival.trial.code)
                    if judge.wins(rival, self.leader, patience):
                        self.leader, losses = rival, 0
