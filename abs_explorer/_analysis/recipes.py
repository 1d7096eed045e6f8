"""A code from a few numbers: the space that ``optimize`` searches.

The recipe is that of randomized polar subcodes (Trifonov and Trofimiuk, arXiv 1705.00202), on the
layers of any family. Of the k + t best positions, the t with the lightest cosets become checks,
and the best frozen positions become dynamic too.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from abs_explorer._codes.design import Design, plan_for
from abs_explorer._codes.lengths import Plan
from abs_explorer._construction.build import construct, evaluate
from abs_explorer._decoding.weights.search import WORK_PER_SECOND, Level, Search, coset_weights
from abs_explorer._theory.blueprint import Blueprint
from abs_explorer._theory.channels import AWGN
from abs_explorer._theory.crc import CRC
from abs_explorer._theory.dynamic import resolve
from abs_explorer._theory.masks import mask_of, masks_of

from .masks import killing_mask, random_mask, sharpen

_AIMED_CHECKS = 5
"""The last checks are aimed at the words that the earlier, random ones have left."""
_MOST_WORDS = 2**24
"""Words times n that are listed at each weight."""


class Recipe(NamedTuple):
    """One candidate."""

    family: str
    mother: int
    """The length before rate matching."""
    layers_db: float
    """The Eb/N0 for which the layers are chosen, relative to that of use."""
    ranking_db: float
    """Likewise for the entropies that rank the positions."""
    alpha: float
    """Positions are ranked by ln(H / (1 - H)) - α ln(coset weight)."""
    checks: int
    """t."""
    dynamic: int
    """How many frozen positions are dynamic besides."""
    draw: int = 0
    """Which random masks."""
    barred: tuple[int, ...] = ()
    """Positions of these layers that stay frozen, whatever their rank."""

    def shifts(self) -> Iterator["Recipe"]:
        """Small steps, whose effect shows where errors are common."""
        for step in (-0.4, 0.4):
            layers, ranking = round(self.layers_db + step, 2), round(self.ranking_db + step, 2)
            yield self._replace(layers_db=layers, ranking_db=ranking, barred=())
            yield self._replace(checks=max(self.checks + (1 if step < 0 else -1), 0))
            yield self._replace(alpha=max(round(self.alpha - step, 1), 0))
        yield self._replace(ranking_db=round(self.ranking_db + 0.7, 2))

    def tilts(self) -> Iterator["Recipe"]:
        """Steps that trade the curve's top for its bottom."""
        for sign in (1, -1):
            yield self._replace(checks=max(self.checks + 2 * sign, 0))
        yield self._replace(alpha=self.alpha + 0.75)
        yield self._replace(ranking_db=round(self.ranking_db + 1, 2))
        yield self._replace(draw=self.draw + 1)


class Cooked(NamedTuple):
    """A candidate's code, and those of its light words that were listed on the way."""

    code: Blueprint
    levels: tuple[Level, ...]


class Kitchen:
    """Makes the codes of one size, and keeps the designs that they share."""

    def __init__(
        self, n: int, k: int, ebn0_db: float, seed: int, workers: int, tick: Callable[[], None]
    ) -> None:
        self._n, self._k, self._ebn0_db, self._seed = n, k, ebn0_db, seed
        self._workers, self._tick = workers, tick
        self._designs: dict[tuple[object, ...], Design] = {}

    def _design(self, family: str, mother: int, layers_db: float, ranking_db: float) -> Design:
        layers_db = ranking_db if family == "polar" else layers_db
        key = family, mother, round(layers_db, 3), round(ranking_db, 3)
        if key not in self._designs:
            channel = AWGN(self._ebn0_db + ranking_db, self._k / self._n)
            how: dict[str, Any] = {
                "quantizer": "draft",
                "workers": self._workers,
                "progress": lambda *_: self._tick(),
            }
            if key[2] == key[3]:
                self._designs[key] = construct(mother, channel, family, **how)
            else:
                layers = self._design(family, mother, layers_db, layers_db)
                given: dict[str, Any] = {"swaps": layers.swaps, "additions": layers.additions}
                self._designs[key] = evaluate(mother, channel, **given, **how)
        return self._designs[key]

    def cook(self, recipe: Recipe, listing_seconds: float) -> Cooked:
        """The recipe's code. ``listing_seconds`` is the work spent on finding light words."""
        plan = plan_for(self._design(*recipe[:4]), self._k + recipe.checks, self._n)

        def rng(position: int) -> np.random.Generator:
            """One for each position, so that like recipes give like codes."""
            return np.random.default_rng([self._seed, recipe.draw, position])

        information, checks, others = _positions(plan, self._k, recipe)
        sources = mask_of(information)
        split = max(len(checks) - _AIMED_CHECKS, 0)
        rules = {p: random_mask(sources, p, rng(p)) for p in [*checks[:split], *others]}
        loose = _blueprint(plan, np.union1d(information, checks[split:]).astype(np.int64), rules)

        work = listing_seconds * WORK_PER_SECOND
        search = Search(
            loose, workers=self._workers, max_work=work, progress=lambda *_: self._tick()
        )
        levels: list[Level] = []
        for level in search.levels(keep=min(_MOST_WORDS // self._n, 20_000)):
            levels.append(level)
            if len(level.supports) < level.total or search.proved > 2 * levels[0].weight:
                break
        inputs = [_inputs(loose, level) for level in levels]
        for position in checks[split:]:
            words = [word for own in inputs for word in own[: 2 * self._k]]
            mask = killing_mask(words, sources, position, rng(position))
            rules[position] = sharpen(mask, next(filter(None, inputs), []), sources, position)
            check = rules[position] | 1 << position
            for index, (level, own) in enumerate(zip(levels, inputs, strict=True)):
                alive = [at for at, word in enumerate(own) if not (word & check).bit_count() & 1]
                total = round(level.total * len(alive) / max(len(own), 1))
                levels[index] = Level(level.weight, total, level.supports[alive])
                inputs[index] = [own[at] for at in alive]
        code = _blueprint(plan, information, rules)
        return Cooked(code, tuple(level for level in levels if level.total))


def _positions(
    plan: Plan, k: int, recipe: Recipe
) -> tuple[NDArray[np.int64], list[int], list[int]]:
    """The information set, the checks in ascending order, and the other dynamic positions."""
    n = plan.structure.n
    whole = Blueprint(plan.structure, np.arange(n), CRC(1))
    sent = replace(whole, matching=plan.matching)
    weights = coset_weights(whole if plan.matching and plan.matching.shortened else sent).clip(1)
    entropies = plan.entropies[plan.order].clip(1e-300, 1 - 1e-12)
    costs = np.log(entropies / (1 - entropies)) - recipe.alpha * np.log(weights[plan.order])
    order = plan.order[np.lexsort((costs, np.isin(plan.order, recipe.barred)))]
    chosen, frozen = np.split(order, [min(k + recipe.checks, len(order))])
    # A check only removes words that begin before it. Rate matching splits each class of weights,
    # which would keep the checks from the class's last positions.
    classes = np.log2(weights).round() if plan.matching else weights
    lightest = chosen[np.lexsort((-chosen, classes[chosen]))]
    checks, information = np.split(lightest, [len(chosen) - k])
    frozen = plan.order[np.isin(plan.order, frozen)]
    others = frozen[frozen > information.min()][: recipe.dynamic]
    return np.sort(information), sorted(checks.tolist()), others.tolist()


def _blueprint(plan: Plan, information: NDArray[np.int64], rules: dict[int, int]) -> Blueprint:
    dynamic = resolve(plan.structure.n, information, rules | plan.forced)
    information.flags.writeable = False
    return Blueprint(plan.structure, information, CRC(1), dynamic, plan.matching)


def _inputs(code: Blueprint, level: Level) -> list[int]:
    """The information bits of each word, as a mask of positions of u."""
    u = np.zeros((len(level.supports), code.structure.n), np.uint8)
    u[:, code.information] = code.messages(level.words(code))
    return masks_of(u)


def mother_lengths(n: int) -> list[int]:
    """The next power of two; and the one before, if repeating a few of its bits may do better."""
    above = 1 << math.ceil(math.log2(n))
    return [above, above // 2] if 2 < n <= above * 5 // 8 else [above]


def first_recipe(family: str, n: int, list_size: int, fer: float, gap_db: float) -> Recipe:
    """Where the search starts, if the Eb/N0 of use is ``gap_db`` above the capacity limit.

    A list fails only in noise far worse than the average, so it wants a design for such noise.
    A single path gains nothing from that, nor from checks or heavy rows, which matter most where
    rate matching has taken weight from the words.
    """
    depth = min(math.log2(list_size) / 5, 1.2)
    checks = max(round(depth * (math.log2(n) - 3 - math.log10(fer))), 0)
    point = round(-0.7 * depth * min(gap_db, 2.5), 2)
    alpha = round(depth * (0.8 if n & (n - 1) else 0.2 if family == "abs+" else 0.6), 1)
    return Recipe(family, mother_lengths(n)[0], point, point, alpha, checks, 64 * (list_size > 1))
