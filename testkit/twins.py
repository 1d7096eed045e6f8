"""Comparing the fast decoder with the readable one, for the tests and the benchmarks."""

import numpy as np

from abs_explorer import AWGN, BEC, BSC
from testkit import oracles

CHANNELS = ("awgn", "mixed", "bec", "bsc")


def random_code(rng, n):
    """Random layers, rate and CRC, and three times in ten a random information set."""
    design = oracles.random_design(rng, n, rng.choice(["polar", "abs", "abs+"]))
    crc = int(rng.choice([0, 4, 8])) if n > 16 else 0
    k = int(rng.integers(1, n - crc + 1))
    if rng.random() < 0.3:
        return design.code(crc=crc, information_set=rng.permutation(n)[: k + crc])
    return design.code(k, crc)


def random_rules(rng, n, count):
    """``count`` dynamic bits, each the XOR of about half of the positions before it."""
    return {at: np.flatnonzero(rng.random(at) < 0.5) for at in rng.permutation(n)[:count].tolist()}


def random_frames(rng, code, kind, frames):
    """LLRs at a random noise level. "mixed" is AWGN with erasures and certain bits."""
    channel = {"bec": BEC(rng.uniform(0, 1 - code.rate)), "bsc": BSC(rng.uniform(0.001, 0.15))}.get(
        kind, AWGN(rng.uniform(-3, 9), code.rate)
    )
    messages, llrs = oracles.noisy_frames(rng, code, channel, frames)
    if kind != "mixed":
        return llrs
    dice, certain = rng.random(llrs.shape), np.where(code.encode(messages), -np.inf, np.inf)
    return np.where(dice < 0.1, 0, np.where(dice > 0.8, certain, llrs))


def differences(code, llrs, list_size):
    fast, readable = (code.decode(llrs, list_size, decoder=name) for name in ("fast", "abs"))
    return (fast.codewords != readable.codewords).any(axis=1) | (fast.crc_ok != readable.crc_ok)


def has_tie(code, llrs, list_size):
    """Whether a pruning, or the final choice, was between paths equal to float64's rounding."""
    trace = code.trace(llrs, list_size)
    forks = [step.log_probabilities for step in trace.steps if step.event == "fork"]
    gaps = [
        scores[list_size - 1] - scores[list_size]
        for scores in forks
        if len(scores) > list_size and scores[list_size] > -1e6
    ]
    others = np.delete(trace.log_probabilities, trace.winner)
    gaps += abs(others - trace.log_probabilities[trace.winner]).tolist()
    lost = trace.log_probabilities[trace.winner] < -1e6  # all impossible paths are equal too
    return lost or min(gaps, default=1) < 1e-12


def differences_without_a_tie(code, llrs, list_size):
    pairs = zip(differences(code, llrs, list_size), llrs, strict=True)
    return [different and not has_tie(code, frame, list_size) for different, frame in pairs]
