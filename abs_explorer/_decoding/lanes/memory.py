"""The vector decoder's three arrays, in vectors of all lanes.

- ``rows``: a layer whose nodes have r rows starts at 4r. A row is 2 or 4 probabilities. While
  a layer is being aligned, everything below it is scratch space.
- ``bits``: each lane packs the bits of 32 rows into a word. A layer has three slots, for the bits
  u1, u2 and u3 that it has decided for the current parent; see ``bit_slot``.
- ``state``: the named vectors below, then each layer's origin, then the words of ``syndromes.py``.
"""

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime.jit import inline

Floats = NDArray[np.float32]
Words = NDArray[np.int32]
Blocks = tuple[int, ...]

LANE = 0  # each lane's own number
METRIC = 1  # its path's probability, scaled so that the frame's best is about 2^TOP
REMAINDER = 2  # of its path's CRC
SUPPORT = 3  # the least probability that a row gave its path's bits, times 2^(2 TOP)
DROPPED = 4  # the sum of the metrics of the children that it lost
TIED = 5  # the largest metric that its frame pruned by a margin within rounding
SCRATCH = 6
ORIGIN = 7


@inline
def bit_slot(height: int, stage: int) -> int:
    """Where the bits of a node with 2^height rows start."""
    words = 1 << max(height - 5, 0)
    return 3 * (min(height, 5) + words - 1) + stage * words
