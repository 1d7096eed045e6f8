"""Failures towards the listed light words, by importance sampling.

Pick a word in proportion to its term of the union bound, and draw noise under which it is likelier
than the sent word. The decoder returns only one word, so the share of draws in which it returns
that very word, times the union bound, is exactly the rate of this kind of failure.
"""

import math
import sys
from statistics import NormalDist

import numpy as np

from abs_explorer._decoding.weights.search import spread

from .trial import Trial


def _normal_below(limits: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """For each limit, a standard normal value that lies below it."""
    tails = np.array([math.erfc(-limit / math.sqrt(2)) / 2 for limit in limits])
    chances = tails * np.exp(-rng.standard_exponential(len(limits)))
    return np.array([NormalDist().inv_cdf(max(chance, sys.float_info.min)) for chance in chances])


def floor_hits(trial: Trial, ebn0_db: float, rng: np.random.Generator, frames: int) -> int:
    """In how many of ``frames`` draws, at most a batch, the decoder returns the chosen word."""
    terms = trial.union_terms(ebn0_db)
    counts = rng.multinomial(frames, terms / terms.sum())
    parts = zip(trial.levels, counts, strict=True)
    words = np.concatenate([spread(rng.choice(one.supports, m), trial.code) for one, m in parts])
    lengths = np.sqrt(words.sum(axis=1))
    directions = words / lengths[:, None]
    along = _normal_below(-lengths / trial.sigma(ebn0_db), rng)
    noise = rng.standard_normal(words.shape)
    noise += (along - (noise * directions).sum(axis=1))[:, None] * directions
    wrong, _, listed = trial.errors(noise.astype(np.float32), ebn0_db)
    return int((listed & (wrong == words).all(axis=1)).sum())


def floor_frames(bound: float, other_rate: float, hit_share: float) -> int:
    """How many draws make the floor about as precise as the rest of a run."""
    weight = bound / (other_rate + bound * hit_share)
    return min(math.ceil(100 * hit_share * weight**2), 2000) + 4
