"""Weight spectra and the union bound, with their arguments checked."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from abs_explorer._runtime import checks
from abs_explorer._runtime.cores import worker_count
from abs_explorer._runtime.limits import MAX_LIGHT_WORD_BITS
from abs_explorer._theory.blueprint import Blueprint

from .search import Level, Progress, Search


class SearchLimitError(ValueError):
    """A search for codewords ran out of time. It holds what had been proved by then."""

    def __init__(self, message: str, spectrum: dict[int, int], complete_below: int) -> None:
        super().__init__(message)
        self.spectrum = spectrum
        """{weight: count}, exact for every weight below ``complete_below``."""
        self.complete_below = complete_below

    def __reduce__(self) -> tuple[Any, ...]:
        return SearchLimitError, (str(self), self.spectrum, self.complete_below)


def exact_levels(
    code: Blueprint,
    max_weight: int | None,
    max_seconds: float | None,
    workers: int | None,
    progress: Progress | None,
    keep: int = 0,
    enough: float = math.inf,
) -> Iterator[Level]:
    """Every weight up to ``max_weight``, or the least one alone if that is None; or an error."""
    limit = math.inf if max_weight is None else checks.integer("max_weight", max_weight, 1, 2**62)
    seconds = (
        math.inf if max_seconds is None else checks.real("max_seconds", max_seconds, 1e-3, 1e9)
    )
    checks.callback("progress", progress)
    search = Search(code, workers=worker_count(workers), max_seconds=seconds, progress=progress)
    counts = {}
    for level in search.levels(limit, keep, enough):
        counts[level.weight] = level.total
        yield level
        if max_weight is None:
            return
    if search.proved <= limit and search.proved < math.inf:
        proved = f"the minimum distance is at least {search.proved}"
        if counts:
            listed = ", ".join(f"A{weight} = {count:,}" for weight, count in counts.items())
            proved = f"below that weight the exact counts are {listed}"
        raise SearchLimitError(
            f"max_seconds={seconds:g} ran out among the words of weight {search.proved}; "
            f"{proved}. Raise max_seconds to go further",
            counts,
            int(search.proved),
        )


def minimum_distance(
    code: Blueprint, max_seconds: float | None, workers: int | None, progress: Progress | None
) -> int:
    """The first word that is found settles it, however many more there are of its weight."""
    return next(exact_levels(code, None, max_seconds, workers, progress, enough=1)).weight


def light_words(
    code: Blueprint,
    max_weight: int | None,
    max_seconds: float | None,
    workers: int | None,
    progress: Progress | None,
) -> NDArray[np.uint8]:
    """The words themselves, by weight and then in the order of their positions."""
    most, parts = MAX_LIGHT_WORD_BITS // max(code.n, code.structure.n), []
    for level in exact_levels(code, max_weight, max_seconds, workers, progress, keep=most):
        most -= level.total
        if most < 0:
            raise ValueError(
                f"there are {level.total:,} words of weight {level.weight}, and one call returns "
                f"at most {MAX_LIGHT_WORD_BITS:,} bits; lower max_weight, or use weight_spectrum"
            )
        parts.append(level.words(code)[np.lexsort(level.supports.T[::-1])])
    return np.concatenate([np.empty((0, code.n), np.uint8), *parts])


def union_terms(spectrum: Mapping[int, int], rate: float, ebn0_db: ArrayLike) -> NDArray[Any]:
    """``[..., weight]``: A_w Q(√(2 w R Eb/N0)), the chance that some such word beats the sent one.

    >>> union_terms({1: 1}, 1.0, 0.0).round(4).tolist()
    [0.0786]
    """
    weights, counts = np.array(list(spectrum), float), np.array(list(spectrum.values()), float)
    energy = rate * 10 ** (np.asarray(ebn0_db, float)[..., None] / 10)
    return counts * np.vectorize(math.erfc, otypes=[float])(np.sqrt(weights * energy)) / 2
