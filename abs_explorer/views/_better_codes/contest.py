"""The reader's own (256, 128) code: a recipe, the code that it makes, and its score."""

import contextlib
import re
from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from abs_explorer._analysis.masks import random_mask
from abs_explorer._codes.code import Code, blueprint_of
from abs_explorer._codes.nr import nr_code
from abs_explorer._decoding.weights.search import coset_weights
from abs_explorer._paper.best import best_code
from abs_explorer._paper.study import STORED, Study
from abs_explorer._runtime import checks
from abs_explorer._runtime.digest import digest
from abs_explorer._simulation.point import Point, exact_interval
from abs_explorer._simulation.simulate import simulate
from abs_explorer._theory.masks import mask_of, positions_of
from abs_explorer.views._kit.results import wording

N, K, LIST_SIZE, EBN0_DB, FRAMES = 256, 128, 32, 2.0, 20_000
MOST_ERRORS = 300
"""A code that has failed this often needs no more frames to be judged."""
TESTS = {"none": "None", "crc": "CRC, at the end", "dynamic": "Dynamic bits"}
CHECK_BITS, MOST_FAVOUR = (4, 6, 8, 12, 16, 20), 4
_FREE_TIES, _RIVAL_FRAMES = 64, 50_000
_STUDY = Study(STORED)
Counts = tuple[int, int]
"""Errors and frames."""


class Recipe(NamedTuple):
    """All that the reader chooses."""

    family: str
    test: str
    bits: int
    favour: int
    """How much a heavy row counts, beside a low H."""

    @property
    def name(self) -> str:
        """Such as ``abs/crc8/favour2``."""
        return f"{self.family}/{self.test}{self.bits or ''}/favour{self.favour}"


def read_recipe(name: str) -> Recipe:
    """The recipe with this name."""
    bits = "|".join(map(str, CHECK_BITS))
    pattern = rf"(polar|abs\+?)/(?:none|(crc|dynamic)({bits}))/favour([0-{MOST_FAVOUR}])"
    if not (found := re.fullmatch(pattern, "".join(name.lower().split()))):
        raise ValueError(
            f"{checks.show(name)} is not the name of a design. Copy it from the figure above."
        )
    return Recipe(found[1], found[2] or "none", int(found[3] or 0), int(found[4]))


@cache
def _weights(family: str) -> np.ndarray:
    """The weight of each row; with additions, of the lightest word that begins with that row."""
    return coset_weights(blueprint_of(_STUDY.design(family, N, K).code(N)))


def _ranked(recipe: Recipe) -> list[np.ndarray]:
    """The positions that are used, and the others from best to worst."""
    design, weights = _STUDY.design(recipe.family, N, K), _weights(recipe.family)
    entropies = design.entropies[design.order].clip(1e-300, 1 - 1e-12)
    costs = np.log(entropies / (1 - entropies)) - recipe.favour * np.log(weights[design.order]) / 2
    return np.split(design.order[np.argsort(costs, kind="stable")], [K + recipe.bits])


def checks_of(recipe: Recipe) -> np.ndarray:
    """The positions of the check bits: the last for a CRC, or else the lightest."""
    chosen = _ranked(recipe)[0]
    weights = _weights(recipe.family)[chosen] * (recipe.test == "dynamic")
    return chosen[np.lexsort((-chosen, weights))][: recipe.bits]


@lru_cache(maxsize=32)
def make(recipe: Recipe) -> Code:
    """The recipe's code. With dynamic check bits, the best frozen positions are dynamic too."""
    design, (chosen, frozen) = _STUDY.design(recipe.family, N, K), _ranked(recipe)
    if recipe.test != "dynamic":
        return design.code(K, recipe.bits, information_set=chosen)
    tied = checks_of(recipe)
    information = np.setdiff1d(chosen, tied)
    rng, sources = np.random.default_rng(0), mask_of(information)
    rules = {
        at: positions_of(mask)
        for at in [*tied.tolist(), *frozen[:_FREE_TIES].tolist()]
        if (mask := random_mask(sources, at, rng))
    }
    return design.code(information_set=information, dynamic=rules)


def _count(
    code: Code,
    seed: int,
    frames: int,
    progress: Callable[[Point], None] | None = None,
    workers: int = 1,
) -> Counts:
    """Count the code's errors on the noise of ``seed``."""
    (point,) = simulate(
        code,
        EBN0_DB,
        list_size=LIST_SIZE,
        adaptive=True,
        max_errors=MOST_ERRORS,
        max_frames=frames,
        seed=seed,
        workers=workers,
        progress=progress,
    )
    return point.frame_errors, point.frames


_scores: dict[Recipe, Counts] = {}


def score(
    recipe: Recipe, progress: Callable[[Point], None] | None = None, workers: int = 1
) -> Counts:
    """The one score of a design, for the figure and the task alike.

    Each design meets noise of its own, which no other design can reveal. Scoring again until
    the verdict suits would beat any rival sooner or later, so a second try gives the same score.
    """
    if recipe not in _scores:
        seed = 2**31 + int(digest(recipe.name)[:7], 16)
        _scores[recipe] = _count(make(recipe), seed, FRAMES, progress, workers)
    return _scores[recipe]


@cache
def rivals() -> dict[str, Counts]:
    """The errors and frames of the 5G code, and of the best stored one."""
    codes = {"5G": nr_code(K, N)}
    with contextlib.suppress(ValueError):
        codes["best"] = best_code(N, K)
    return {name: _count(code, 0, _RIVAL_FRAMES) for name, code in codes.items()}


def verdict(own: Counts, rivals: Mapping[str, Counts]) -> tuple[bool, str]:
    """Whether a score is surely better than 5G's, and how it compares."""
    (low, high), (nr_low, nr_high) = exact_interval(*own), exact_interval(*rivals["5G"])
    rate, nr = (errors / frames for errors, frames in (own, rivals["5G"]))
    found = f"It lost {own[0]} of {own[1]:,} frames, a FER of {wording.rate(rate)}"
    found += f", against {wording.rate(nr)} for 5G."
    if high < nr_low:
        matched = "best" in rivals and low <= exact_interval(*rivals["best"])[1]
        return True, f"{found} You beat 5G{', and are close to our best code' * matched}."
    return False, f"{found} {'5G is better.' if low > nr_high else 'That is too close to call.'}"
