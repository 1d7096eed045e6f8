"""The codes that are followed down to rare errors, and the choice of each one's CRC."""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np

from abs_explorer._codes.code import Code, blueprint_of
from abs_explorer._codes.design import Design
from abs_explorer._decoding.weights.search import WORK_PER_SECOND, Search
from abs_explorer._decoding.weights.spectrum import union_terms
from abs_explorer._files.loading import load
from abs_explorer._simulation.bounds import best_ebn0

from .claims import CRC_WIDTHS

SHALLOWER = 1.3
"""A list decoder's curve needs about this much more Eb/N0 for each decade than the best code's."""


class Rival(NamedTuple):
    """One way to make and decode a code of each size."""

    name: str
    """Begins the label of its curves."""
    family: str
    design: str
    """``"paper"``: ours at 2 dB. ``"use"``: ours at the Eb/N0 of use. ``"authors"``: their file."""
    list_size: int = 32
    has_crc: bool = True
    deep: bool = True
    """Whether it is read at the deep rate, rather than at the one that is counted."""


POLAR = Rival("Polar at 2 dB", "polar", "paper")
POLAR_USE = Rival("Polar at use", "polar", "use")
ABS = Rival("ABS at 2 dB", "abs", "paper")
ABS_USE = Rival("ABS at use", "abs", "use")
AUTHORS = Rival("Authors' ABS", "abs", "authors")
AUTHORS_SHORT = AUTHORS._replace(list_size=20)
POLAR_SHALLOW = Rival("Polar at shallow use", "polar", "use", deep=False)
PLAIN_POLAR, PLAIN_ABS, PLAIN_AUTHORS, PLAIN_AUTHORS_SHORT = PLAIN = tuple(
    rival._replace(has_crc=False) for rival in (POLAR, ABS, AUTHORS, AUTHORS_SHORT)
)
ONE_PATH = PLAIN_POLAR._replace(list_size=1, deep=False)
RIVALS = (POLAR, AUTHORS, ABS, *PLAIN, ONE_PATH, POLAR_USE, ABS_USE, AUTHORS_SHORT, POLAR_SHALLOW)

FOR_A_LIST, RERANKED = "ABS for a list", "Authors' swaps, our ranking"
"""Two more codes whose lightest words are counted, to tell the swaps' part from the ranking's."""


def authors_design(folder: Path, n: int, k: int) -> Design:
    """The authors' ABS construction for one size, from their folder ``consfile``."""
    pattern = f"ABS_BPSK-AWGN_2.000dB_n{n}_R{k / n:.1f}_u*.txt"
    found = sorted(folder.glob(pattern))
    if not found:
        raise ValueError(f"{folder} has no file {pattern}; name the authors' folder consfile")
    return load(found[-1])


def light_spectrum(code: Code, workers: int, seconds: float = 1) -> tuple[dict[int, int], int]:
    """The counts that a fixed amount of work finds, and the weight below which they are all."""
    search = Search(blueprint_of(code), workers=workers, max_work=seconds * WORK_PER_SECOND)
    counts = {}
    for level in search.levels():
        counts[level.weight] = level.total
        if search.proved > 1.5 * min(counts):
            break
    return counts, int(min(search.proved, code.n + 1))


def best_width(design: Design, k: int, fer: float, ebn0_db: float, workers: int) -> int:
    """The CRC width that should reach ``fer`` first, for a code that does so near ``ebn0_db``.

    Simulating every width at 1e-7 could not tell neighbours apart at any fair cost. But each side
    of the trade is known: more check bits move the waterfall as they move the normal
    approximation, and the floor is the union bound over the light words that pass the CRC.
    """
    n, grid = design.n, ebn0_db + np.arange(-0.5, 4, 0.005)
    decade = SHALLOWER * (best_ebn0(n, k, fer) - best_ebn0(n, k, 10 * fer))
    reach: dict[int, float] = {}
    for width in CRC_WIDTHS:
        shift = best_ebn0(n, k + width, fer) - best_ebn0(n, k + 12, fer)
        shift += 10 * math.log10((k + width) / (k + 12))
        if ebn0_db + shift >= min(reach.values(), default=math.inf):
            break
        waterfall = fer * 10 ** ((ebn0_db + shift - grid) / decade)
        counts, _ = light_spectrum(design.code(k, width), workers, 0.6)
        rates = waterfall + union_terms(counts, k / n, grid).sum(axis=1)
        reach[width] = grid[rates <= fer].min(initial=grid[-1])
    return min(reach, key=reach.__getitem__)
