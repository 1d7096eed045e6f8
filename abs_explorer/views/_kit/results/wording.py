"""Error rates and gains in words."""

import math

from abs_explorer._paper.claims import SIZES
from abs_explorer._simulation.gain import Gain
from abs_explorer.views._kit.markup import signed, sup

MISSING = "The stored results do not hold this comparison."


def rate(value: float) -> str:
    """An error rate, to two digits.

    >>> rate(0.0786), rate(3.24e-5), rate(1e-7), rate(0), rate(1)
    ('0.079', '3.2×10⁻⁵', '10⁻⁷', '0', '1')
    """
    if value in (0, 1) or value >= 9.95:
        return f"{value:,.0f}"
    if value >= 0.00995:
        return f"{value:#.2g}"
    mantissa, exponent = f"{value:.1e}".split("e")
    return f"{mantissa}×" * (not math.isclose(value, 10 ** int(exponent))) + (
        f"10{sup(int(exponent))}"
    )


def rates(*powers: int) -> dict[float, str]:
    """The options of a control for the rates 10 to the minus ``powers``."""
    return {float(f"1e-{power}"): f"10{sup(-power)}" for power in powers}


def decibels(value: float) -> str:
    """Such as ``0.07 dB``."""
    return f"{signed(value)} dB"


def interval(gain: Gain) -> str:
    """Such as ``0.05 to 0.10 dB``."""
    return f"{signed(gain.low)} to {decibels(gain.high)}"


def energy(db: float) -> str:
    """What a gain means for the energy that a message needs.

    >>> energy(0.1), energy(-0.14), energy(3)
    ('2.3% less', '3.3% more', '50% less')
    """
    change = 10 ** (-db / 10) - 1
    return f"{abs(change):.{int(abs(change) < 0.1)}%} {'more' if change > 0 else 'less'}"


def covered(sizes: int) -> str:
    """A remark, if an average is over fewer than all the sizes."""
    return f" (Only {sizes} of the {len(SIZES)} sizes have these curves.)" * (sizes < len(SIZES))
