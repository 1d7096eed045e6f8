"""``optimize``: the best code that can be found for a size and a target in a given time."""

import contextlib
import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from abs_explorer._codes.code import Code
from abs_explorer._decoding.lanes.batch import MAX_FAST_LIST
from abs_explorer._runtime import checks
from abs_explorer._runtime.cores import usable_cores
from abs_explorer._runtime.limits import MAX_OPTIMIZED_N, MAX_SEED
from abs_explorer._simulation.bounds import best_ebn0, capacity_limit, first_ebn0
from abs_explorer._simulation.executors import OutOfTimeError, Workers, open_workers
from abs_explorer._simulation.gain import crossing
from abs_explorer._simulation.rare.estimate import estimate
from abs_explorer._simulation.rare.point import Estimate
from abs_explorer._simulation.rare.splitting import find_start
from abs_explorer._simulation.rare.trial import Trial
from abs_explorer._theory.structure import FAMILIES, parse_family

from .climbing import Climb, Entrant
from .duels import Duels
from .heats import Heats, worst_positions
from .recipes import Kitchen, Recipe, first_recipe, mother_lengths

_HEATS_END, _DUELS_END = 0.55, 0.8
"""As shares of the time. The heats take the duels' share too if it would not hold one duel."""
_DUEL_SPEED = 2500
"""About how many bits times paths times decades a second of a duel covers."""
_UNSEEN = MAX_SEED + 1
"""Added to the search's seed, so that no simulation or estimate of a user's shares its noise."""


class Expectation(NamedTuple):
    """The Eb/N0 in dB at which a code should reach ``fer``, with a 95% interval.

    It is estimated on noise that the search did not see, and NaN if there was no time for that.
    """

    fer: float
    ebn0_db: float
    low: float
    high: float
    points: list[Estimate]
    candidates: int
    """How many codes the search tried."""

    def __str__(self) -> str:
        tried = f"the best of {self.candidates} candidate{'s' * (self.candidates > 1)}"
        if math.isnan(self.ebn0_db):
            return f"{tried}; it was not estimated, so raise max_seconds or use estimate"
        interval = f"{self.ebn0_db:.2f} dB ({self.low:.2f} to {self.high:.2f})"
        return f"estimated to reach FER {self.fer:g} at {interval}; {tried}"


@dataclass(frozen=True, eq=False, repr=False)
class OptimizedCode(Code):
    """A code like any other, that also says what its search expects of it."""

    expected: Expectation

    def __reduce__(self) -> tuple[object, ...]:
        return OptimizedCode, (*super().__reduce__()[1], self.expected)  # type: ignore[misc]

    def __repr__(self) -> str:
        return f"{super().__repr__()[:-1]}: {self.expected}>"


@dataclass
class _Optimizer:
    n: int
    k: int
    list_size: int
    fer: float
    families: tuple[str, ...]
    seed: int
    workers: Workers
    report: Callable[[], None]
    deadline: float = math.inf

    def __post_init__(self) -> None:
        best = best_ebn0(self.n, self.k, self.fer)
        self.decade = max(1.3 * (best_ebn0(self.n, self.k, self.fer / 10) - best), 0.05)
        gap = 0.11 * math.log2(max(self.n / 32, 1)) + 0.17 * math.log2(max(32 / self.list_size, 1))
        self.ebn0_db = round(best + gap, 2)
        self._floor_db = self.ebn0_db + 2 * self.decade
        threads = min(self.workers.slots(), usable_cores())
        self._kitchen = Kitchen(self.n, self.k, self.ebn0_db, self.seed, threads, self.tick)
        self._gap_db = self.ebn0_db - capacity_limit(self.k / self.n)
        self.climb = Climb(self._enter(self._first(self.families[-1])), self._enter)

    def _first(self, family: str) -> Recipe:
        return first_recipe(family, self.n, self.list_size, self.fer, self._gap_db)

    def tick(self) -> None:
        self.report()
        if time.monotonic() > self.deadline:
            raise OutOfTimeError

    def _enter(self, recipe: Recipe) -> Entrant:
        code, levels = self._kitchen.cook(recipe, min(self.n / 3000, 0.5))
        paths = min(self.list_size, 1 << min(self.k, 62))
        trial = Trial(code, paths, levels, self.seed + _UNSEEN)
        floor = trial.union_terms(self._floor_db).sum()
        return Entrant(recipe, trial, math.log1p(0.1 * floor / (self.fer / 100)))

    def _shifted(self, leader: Entrant) -> Iterator[Recipe]:
        recipe = leader.recipe
        others = (m for m in mother_lengths(self.n) if m > self.k and m != recipe.mother)
        yield from (recipe._replace(mother=m, barred=()) for m in others)
        yield from recipe.shifts()
        for position in worst_positions(leader, 4):
            yield recipe._replace(barred=(*recipe.barred, position))
        yield from map(self._first, self.families[::-1])

    def heats(self) -> None:
        """Choose the layers and the positions, where errors are common."""
        rate = max(min(max(1e-5 * self.n, 3e-3), 1e-2), self.fer)
        guess = self.ebn0_db - self.decade * math.log10(rate / self.fer)
        heats = Heats(rate, self.fer, self.decade, guess, self.workers, self.tick)
        heats.settle(self.climb.leader)
        self.ebn0_db = round(heats.use_db, 2)
        self.climb.run(heats, self._shifted, (1, 3, 9, 27))

    def duels(self) -> None:
        """Choose the checks, at the Eb/N0 at which the leader reaches the target."""
        leader = self.climb.leader
        start = find_start(leader.trial, first_ebn0(self.n, self.k) + 0.5, self.tick)
        duels = Duels(start, self.ebn0_db, self.workers, self.tick)
        duels.settle(leader, self.fer, self.decade)
        self.ebn0_db = duels.ebn0_db
        self.climb.run(duels, lambda one: one.recipe.tilts(), (1, 3, 9))

    def expected_points(self) -> list[float]:
        """Values of Eb/N0 on either side of where the leader should reach the target."""
        rates, middle = self.climb.leader.rates, self.ebn0_db
        if any(rates):
            middle += self.decade * math.log10(sum(rates) / len(rates) / self.fer)
        return [round(middle + side * self.decade, 2) for side in (-0.7, 0, 0.7)]


def optimize(
    n: int,
    k: int,
    *,
    list_size: int = 32,
    target_fer: float = 1e-4,
    max_seconds: float = 120,
    seed: int = 0,
    family: str | None = None,
    workers: int | None = None,
    client: Any = None,
    progress: Callable[[float, str], None] | None = None,
) -> OptimizedCode:
    """Search for the (n, k) code that reaches ``target_fer`` at the least Eb/N0 on AWGN.

    It varies the layers, the design point, the positions and the dynamic frozen bits, for a decoder
    with ``list_size`` paths. ``family`` restricts the layers. The result's ``expected`` says where
    it should reach the target. The search ends within ``max_seconds``, except that its first
    candidate is always built. ``progress(fraction of the time, what is happening)`` may raise.
    """
    started = time.monotonic()
    n = checks.integer("n", n, 4, MAX_OPTIMIZED_N)
    k = checks.integer("k", k, 1, n - 1)
    list_size = checks.integer("list_size", list_size, 1, MAX_FAST_LIST)
    fer = checks.real("target_fer", target_fer, 1e-10, 0.1)
    seconds = checks.real("max_seconds", max_seconds, 0.001, 1e9)
    seed = checks.integer("seed", seed, 0, MAX_SEED)
    families = tuple(FAMILIES) if family is None else (parse_family(family),)
    checks.callback("progress", progress)
    doing = "Building the first candidate"

    def report(*_: object) -> None:
        if progress:
            progress(min((time.monotonic() - started) / seconds, 1), doing)

    with open_workers(workers, client) as opened:
        search = _Optimizer(n, k, list_size, fer, families, seed, opened, report)
        doing = "Comparing candidates"
        duel_seconds = n * list_size * -math.log10(fer) / _DUEL_SPEED / opened.slots()
        heats_end = _HEATS_END if duel_seconds < (_DUELS_END - _HEATS_END) * seconds else _DUELS_END
        for share, stage in ((heats_end, search.heats), (_DUELS_END, search.duels)):
            search.deadline = started + share * seconds
            with contextlib.suppress(OutOfTimeError):
                search.tick()
                stage()
    leader, doing = search.climb.leader, "Estimating the best one"
    code = Code(leader.trial.code, leader.recipe.family)
    points = estimate(
        code,
        search.expected_points(),
        list_size=list_size,
        precision=1.2,
        max_seconds=max(started + 0.99 * seconds - time.monotonic(), 0.001),
        seed=seed,
        workers=workers,
        client=client,
        progress=report,
    )
    reach = (math.nan,) * 3
    if points and points[0].runs > 1:
        with contextlib.suppress(ValueError):
            reach = crossing(points, fer)
    tried = max(sum(bool(one.blocks or one.rates) for one in search.climb.entrants.values()), 1)
    return OptimizedCode(leader.trial.code, code.family, Expectation(fer, *reach, points, tried))
