"""Moving rows to the lanes that their paths have moved to, where ``gather`` is too slow.

Pruning leaves most paths in their lanes, so copying the few others beats permuting them all.
"""

import numpy as np

from abs_explorer._runtime.jit import inline
from abs_explorer._runtime.vectors import BLOCK, FORM, any_lane, gather, load, load_all, store

from .memory import LANE, SCRATCH, Blocks, Floats, Words

_CHUNK = 2048
"""Values that stay in the fastest cache while each lane is copied."""

_MANY = 12 if FORM == "avx2" else 32
"""Of 32 lanes, if more than this have moved then permuting them all is faster."""


@inline
def any_moved(state: Words, origin: int, blocks: Blocks) -> bool:
    """Whether the origin at ``state[origin]`` has a path outside its first lane."""
    lane = load_all(state, LANE * BLOCK * len(blocks), blocks)
    return any_lane(load_all(state, origin, blocks) != lane)


@inline
def align_rows(
    rows: Floats, start: int, vectors: int, state: Words, origin: int, blocks: Blocks
) -> None:
    """Give every lane its origin's values, in ``vectors`` vectors from ``rows[start]``.

    ``vectors`` is a power of two from 4, and as many vectors from ``rows[0]`` must be free.
    """
    lanes = BLOCK * len(blocks)
    movers, end = SCRATCH * lanes, SCRATCH * lanes
    for lane in range(lanes):
        state[np.uint64(end)] = lane
        end += state[np.uint64(origin + lane)] != lane
    if lanes == 32 and end - movers > _MANY:
        sources = load_all(state, origin, blocks)
        for at in range(start, start + vectors * lanes, lanes):
            store(rows, at, gather(rows, at, sources, blocks))
        return
    chained = False  # whether some lane is both read and written
    for mover in range(movers, end):
        source = state[np.uint64(origin + state[np.uint64(mover)])]
        chained |= state[np.uint64(origin + source)] != source
    size = min(vectors * lanes, _CHUNK)
    for at in range(start, start + vectors * lanes, size):
        if chained:
            for block in range(0, size, BLOCK):
                store(rows, block, load(rows, at + block))
        for mover in range(movers, end):
            target = state[np.uint64(mover)]
            source = state[np.uint64(origin + target)] + (0 if chained else at)
            for row in range(0, size, 4 * lanes):
                for offset in range(row, row + 4 * lanes, lanes):
                    rows[np.uint64(at + target + offset)] = rows[np.uint64(source + offset)]
