"""What the best possible code could do."""

import math

from abs_explorer._runtime import checks
from abs_explorer._runtime.limits import MAX_N
from abs_explorer._theory.channels import AWGN, BEC, Channel, check_channel, dispersion_of


def capacity_limit(rate: float) -> float:
    """The least Eb/N0 in dB at which BPSK can carry ``rate`` reliably, however long the code.

    >>> round(capacity_limit(0.5), 3)
    0.187
    """
    if checks.real("rate", rate, 1e-7, 1) == 1:
        return math.inf
    low, high = -2.0, 20.0
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if AWGN(middle, rate).capacity < rate else (low, middle)
    return high


def normal_approximation(n: int, k: int, channel: Channel) -> float:
    """About the least frame error rate of any (n, k) code (Polyanskiy, Poor and Verdú, 2010).

    Q((n C - k + ½ log2 n) / sqrt(n V)), with the channel's capacity C and dispersion V. The BEC
    has no ½ log2 n term.

    >>> normal_approximation(100, 50, BEC(0.5))
    0.5
    """
    n = checks.integer("n", n, 1, MAX_N)
    margin = n * check_channel("channel", channel).capacity - checks.integer("k", k, 1, n)
    if not isinstance(channel, BEC):
        margin += math.log2(n) / 2
    spread = math.sqrt(2 * n * dispersion_of(channel))
    return math.erfc(margin / spread) / 2 if spread else float(k > n * channel.capacity)


def first_ebn0(n: int, k: int) -> float:
    """The first quarter of a dB at which the best possible code would fail one frame in 20."""
    grid = (quarter / 4 for quarter in range(-8, 120))
    return next((x for x in grid if normal_approximation(n, k, AWGN(x, k / n)) < 0.05), 6.0)


def best_ebn0(n: int, k: int, fer: float) -> float:
    """The Eb/N0 in dB at which the normal approximation reaches ``fer``.

    >>> round(best_ebn0(128, 64, 1e-4), 1)
    2.9
    """
    low, high = -4.0, 30.0
    for _ in range(24):
        middle = (low + high) / 2
        above = normal_approximation(n, k, AWGN(middle, k / n)) > fer
        low, high = (middle, high) if above else (low, middle)
    return high
