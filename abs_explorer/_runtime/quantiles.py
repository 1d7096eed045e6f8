"""The quantiles that confidence intervals need. A browser has no SciPy."""

import math
from functools import lru_cache
from statistics import NormalDist

_PRECISION = 1e-13
_STIRLING_FROM = 1e4


def _log_beta(a: float, b: float) -> float:
    small, large = sorted((a, b))
    if large < _STIRLING_FROM:
        return math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b)
    # The difference of two huge values of lgamma would lose its digits; Stirling's series does not.
    total = small + large
    rise = (large - 0.5) * math.log1p(small / large) + small * (math.log(total) - 1)
    return math.lgamma(small) - rise + small / (12 * large * total)


def _continued_fraction(a: float, b: float, x: float) -> float:
    """The fraction of the incomplete beta function (DLMF 8.17.22), by Lentz's method."""
    value, numerators, denominators, step, change = 1.0, 1.0, 0.0, 0, 0.0
    while step % 2 == 0 or abs(change - 1) > _PRECISION:
        step += 1
        m = step // 2
        factor = -(a + m) * (a + b + m) if step % 2 else m * (b - m)
        term = factor * x / ((a + step - 1) * (a + step))
        denominators = 1 / (1 + term * denominators or 1e-300)
        numerators = 1 + term / numerators or 1e-300
        change = numerators * denominators
        value *= change
    return value


def _binomial_tail(a: float, b: float, x: float) -> float:
    """1 - I_x(a, b) over x^a (1 - x)^b / B(a, b), for a whole a: the chance of fewer than a
    successes, as a sum of falling terms. Unlike the fraction, it needs no digits of 1 - x."""
    total, term, successes = 0.0, 1 / (b * x), a - 1
    while term > _PRECISION * total:
        total += term
        term *= successes * (1 - x) / ((a + b - successes) * x)
        successes -= 1
    return total


def _beta_distribution(a: float, b: float, x: float) -> tuple[float, float]:
    """The distribution function I_x(a, b) of Beta(a, b), and its density."""
    front = math.exp(a * math.log(x) + b * math.log1p(-x) - _log_beta(a, b))
    if x < (a + 1) / (a + b + 2):
        below = front / (a * _continued_fraction(a, b, x))
    elif a == int(a):
        below = 1 - front * _binomial_tail(a, b, x)
    else:
        below = 1 - front / (b * _continued_fraction(b, a, 1 - x))
    return below, front / (x * (1 - x))


@lru_cache(maxsize=4096)
def beta_quantile(a: float, b: float, probability: float) -> float:
    """The value below which Beta(a, b) lies with this probability.

    >>> round(beta_quantile(2, 1, 0.25), 9)
    0.5
    """
    if a > b:
        return 1 - beta_quantile(b, a, 1 - probability)
    mean = a / (a + b)
    spread = NormalDist().inv_cdf(probability) * math.sqrt((1 - mean) / a)
    low, high, x = 0.0, 1.0, min(mean * math.exp(spread), (1 + mean) / 2)
    for _ in range(200):  # Newton's method, halving the bracket where a step would leave it
        below, density = _beta_distribution(a, b, x)
        low, high = (x, high) if below < probability else (low, x)
        step = (probability - below) / density if density else math.inf
        if abs(step) < 1e-9 * x:
            return x + step
        x = x + step if low < x + step < high else (low + high) / 2
    return x


def student_factor(degrees: int, confidence: float) -> float:
    """The t for which Student's distribution lies between -t and t with this probability.

    >>> round(student_factor(10, 0.95), 3)
    2.228
    """
    share = beta_quantile(0.5, degrees / 2, confidence)  # t² / (degrees + t²)
    return math.sqrt(degrees * share / (1 - share))
