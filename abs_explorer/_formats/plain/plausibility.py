"""What every sensible polar code obeys, which tells how a list of numbers is meant.

On any channel, turning a 0 of a position's binary index into a 1 makes the position more reliable,
and so does moving a 1 to a higher place.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray


def _share(worse: int, better: int) -> float:
    return worse / (worse + better) if worse + better else 0.5


def disorder(quality: NDArray[Any]) -> float:
    """The share of unequal pairs in which the position with one more 1 has the lower ``quality``.

    >>> disorder(np.array([0, 0, 0, 1])), disorder(np.array([3, 2, 1, 0]))
    (0.0, 1.0)
    """
    worse = better = 0
    for place in range(len(quality).bit_length() - 1):
        pairs = quality.reshape(-1, 2, 1 << place)
        worse += int(np.count_nonzero(pairs[:, 1] < pairs[:, 0]))
        better += int(np.count_nonzero(pairs[:, 1] > pairs[:, 0]))
    return _share(worse, better)


def looks_bit_reversed(quality: NDArray[Any]) -> bool:
    """Whether moving a 1 to a higher place mostly lowers the ``quality``."""
    worse = better = 0
    for place in range(len(quality).bit_length() - 2):
        fours = quality.reshape(-1, 4, 1 << place)
        worse += int(np.count_nonzero(fours[:, 2] < fours[:, 1]))
        better += int(np.count_nonzero(fours[:, 2] > fours[:, 1]))
    return worse > 2 and _share(worse, better) > 0.75
