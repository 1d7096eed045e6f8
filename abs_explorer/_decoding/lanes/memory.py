"""The vector decoder's three arrays, in vectors of all lanes.

- ``rows``: a layer whose nodes have r rows starts at 4r. A row is 2 or 4 probabilities. While
  a node is being computed, everything below its layer is scratch space. Up to ``low_height``,
  and in a settled node, a vector holds one value of one row *across* all paths. Higher up, a
  block holds one value *along* adjacent rows of one path. Then come its other values, the other
  paths' blocks, and the next rows.
- ``bits``: each lane packs the bits of 32 rows into a word. A layer has three slots, for the bits
  u1, u2 and u3 that it has decided for the current parent; see ``bit_slot``.
- ``state``: the named vectors below, then each layer's origin, then the words of ``syndromes.py``.
"""

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime.host import block_of, inline

Floats = NDArray[np.float32]
Rows = NDArray[np.float32] | NDArray[np.uint16]
Words = NDArray[np.int32]
Blocks = tuple[int, ...]

LANE = 0  # each lane's own number
METRIC = 1  # its path's probability, scaled so that the frame's best is about 2^TOP
REMAINDER = 2  # of its path's CRC
SUPPORT = 3  # as an integer, below LOW_SUPPORT once its path has defied a nearly certain row
DROPPED = 4  # the sum of the metrics of the children that it lost
TIED = 5  # the largest metric that its frame pruned by a margin within rounding
SPARE = 6  # during a fork, the metric of its less likely child
MOVES = 7  # and, in no order, which spare children take which lanes
ORIGIN = 8


@inline
def low_height(rows: Rows) -> int:
    """The height of a node that has one block of rows."""
    return 3 if block_of(rows) == 8 else 4


@inline
def bit_slot(height: int, stage: int) -> int:
    """Where the bits of a node with 2^height rows start."""
    words = 1 << max(height - 5, 0)
    return 3 * (min(height, 5) + words - 1) + stage * words
