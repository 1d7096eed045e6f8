"""The list decoder with one SIMD lane for each path.

The lanes form groups of a power of two, one group for each frame, so a short list decodes several
frames at once. Paths are never copied. Each layer keeps an *origin*: for every lane, the lane in
which that path's rows were computed. A finished node hands its origin to its parent.

Memory, in vectors of all lanes:

- ``rows``: a layer whose nodes have r rows starts at 4r. A row is 2 or 4 probabilities.
- ``bits``: each lane packs the bits of 32 rows into a word. A layer has three slots, for the bits
  u1, u2 and u3 that it has decided for the current parent; see ``_slot``.
- ``state``: the named vectors below, then each layer's origin.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._fastmath import exp32, reinterpret
from .._jit import inline, kernel
from .._transforms import ADD, PLAIN, SWAP
from .lane_scaling import LLR_LIMIT, RANGE, TOP, quotient_of_powers
from .lane_transforms import Child, Parent, transform_rows
from .schedule import FORK, FREEZE, TRANSFORM
from .vectors import (
    BLOCK,
    any_lane,
    gather,
    group_max,
    group_min,
    load_all,
    maximum,
    recast,
    select,
    store,
)

LANE, METRIC, REMAINDER, DROPPED, SCRATCH, ORIGIN = range(6)
_NEVER_WORST = 0x7FFFFF00
_DOUBT_LLR = 40

Floats = NDArray[np.float32]
Words = NDArray[np.int32]
Blocks = tuple[int, ...]


@inline
def _slot(height: int, stage: int) -> int:
    """Where the bits of a node with 2^height rows start."""
    words = 1 << max(height - 5, 0)
    return 3 * (min(height, 5) + words - 1) + stage * words


@inline
def _transform(
    step: Any, height: int, group: int, rows: Floats, bits: Words, state: Words, blocks: Blocks
) -> None:
    """Compute a node's rows: row β comes from the parent's rows β and β + count."""
    lanes, count = BLOCK * len(blocks), 1 << height
    layer: Any = np.int64(step.layer)
    stride, apart = step.parent_values * lanes, lanes
    moved = step.moved != 0
    if layer == 1:  # the channel's rows hold one value for each frame, not for each lane
        stride, apart, moved = lanes // group, 2 * count * (lanes // group), True
    parent = Parent(
        rows,
        8 * count * lanes,
        count * stride,
        stride,
        apart,
        state,
        (ORIGIN + layer - 1) * lanes,
        blocks,
    )
    child = Child(
        4 * count * lanes, count, bits, _slot(height, 0) * lanes, _slot(height, 1) * lanes
    )
    transform_rows(step, parent, child, moved and group > 1)
    store(state, (ORIGIN + layer) * lanes, load_all(state, LANE * lanes, blocks))


@inline
def _own_bit(rows: Floats, at: int, values: int, blocks: Blocks) -> tuple[Any, Any]:
    lanes = BLOCK * len(blocks)
    zero, one = load_all(rows, at, blocks), load_all(rows, at + lanes, blocks)
    if values == 4:
        zero = zero + one
        one = load_all(rows, at + 2 * lanes, blocks) + load_all(rows, at + 3 * lanes, blocks)
    return zero, one


@inline
def _extend(metric: Any, probability: Any) -> Any:
    """metric * probability, kept above the floor. An empty lane has metric 0 and keeps it."""
    return metric * maximum(probability, quotient_of_powers(TOP - RANGE, metric))


@inline
def _rescale(metric: Any, group: int) -> Any:
    return metric * quotient_of_powers(TOP, group_max(metric, group))


@inline
def _freeze(
    step: Any, height: int, group: int, rows: Floats, bits: Words, state: Words, blocks: Blocks
) -> None:
    """Every row's bit is 0: charge each path for that."""
    lanes, count = BLOCK * len(blocks), 1 << height
    values = np.int64(step.values)
    if group > 1:
        metric = recast(load_all(state, METRIC * lanes, blocks))
        for row in range(count):
            zero, one = _own_bit(rows, (4 * count + row * values) * lanes, values, blocks)
            metric = _rescale(_extend(metric, zero / (zero + one)), group)
        store(state, METRIC * lanes, recast(metric))
    slot, zeros = _slot(height, np.int64(step.stage)), load_all(state, 0, blocks) & 0
    for word in range((count + 31) >> 5):
        store(bits, (slot + word) * lanes, zeros)


@inline
def _prune(kept: Any, spare: Any, lane: Any, list_size: int, group: int) -> tuple[Any, Any, Any]:
    """While a frame's best spare child beats its worst kept one, give it that lane.

    Metrics are compared as integers whose low bits are the place in the group, so the maximum
    also tells where it came from. Returns the lanes taken over, each lane's parent, and the spare
    children left out.
    """
    places = group - 1
    place = lane & places
    keys = select(place > list_size - 1, _NEVER_WORST, recast(kept) & ~places | place)
    spares = recast(spare) & ~places | place
    parent = (lane & 0) - 1
    while True:
        worst, best = group_min(keys, group), group_max(spares, group)
        exchange = best > (worst | places)
        if not any_lane(exchange):
            break
        evicted = exchange & (keys == worst)
        keys = select(evicted, _NEVER_WORST, keys)
        parent = select(evicted, lane ^ place | best & places, parent)
        spares = select(exchange & (spares == best), 0, spares)
    taken = parent > -1
    return taken, select(taken, parent, lane), recast(spares & ~places)


@inline
def _fork(
    step: Any, list_size: int, group: int, rows: Floats, bits: Words, state: Words, blocks: Blocks
) -> None:
    """An information bit: every path keeps its likelier child, and the other one is spare."""
    lanes = BLOCK * len(blocks)
    lane = load_all(state, LANE * lanes, blocks)
    metric = recast(load_all(state, METRIC * lanes, blocks))
    zero, one = _own_bit(rows, 4 * lanes, np.int64(step.values), blocks)
    is_one = one > zero
    bit = select(is_one, 1, lane & 0)
    kept = _extend(metric, select(is_one, one, zero) / (zero + one))
    spare = _extend(metric, select(is_one, zero, one) / (zero + one))
    taken, parent, dropped = _prune(kept, spare, lane, list_size, group)
    remainder = load_all(state, REMAINDER * lanes, blocks)
    if any_lane(taken):
        store(state, SCRATCH * lanes, recast(spare))
        kept = select(taken, recast(gather(state, SCRATCH * lanes, parent, blocks)), kept)
        store(state, SCRATCH * lanes, bit)
        bit = select(taken, gather(state, SCRATCH * lanes, parent, blocks) ^ 1, bit)
        remainder = gather(state, REMAINDER * lanes, parent, blocks)
        store(state, (ORIGIN + np.int64(step.layer)) * lanes, parent)
    store(state, METRIC * lanes, recast(_rescale(kept, group)))
    store(state, REMAINDER * lanes, select(bit != 0, remainder ^ step.check, remainder))
    dropped = dropped + recast(load_all(state, DROPPED * lanes, blocks))
    store(state, DROPPED * lanes, recast(dropped))
    store(bits, _slot(0, np.int64(step.stage)) * lanes, bit)


@inline
def _combine(step: Any, height: int, bits: Words, blocks: Blocks) -> None:
    """A node's bits are (a + b, b). After a swap or an addition, c is the next node's u1."""
    lanes, half = BLOCK * len(blocks), 1 << (height - 1)
    words = (half + 31) >> 5
    source, target = _slot(height - 1, 0), _slot(height, np.int64(step.stage))
    for word in range(words):
        a = load_all(bits, (source + word) * lanes, blocks)
        b = load_all(bits, (source + words + word) * lanes, blocks)
        if step.kind != PLAIN:
            c = load_all(bits, (source + 2 * words + word) * lanes, blocks)
            if step.kind == SWAP:
                b, c = c, b
            elif step.kind == ADD:
                b = b ^ c
            store(bits, (source + word) * lanes, c)
        if half < 32:
            store(bits, target * lanes, (a ^ b) | (b << half))
        else:
            store(bits, (target + word) * lanes, a ^ b)
            store(bits, (target + words + word) * lanes, b)


@inline
def _hand_up(step: Any, height: int, bits: Words, state: Words, blocks: Blocks) -> None:
    """Paths changed lanes inside this node: bring the parent's origin and earlier bits along."""
    lanes = BLOCK * len(blocks)
    own = (ORIGIN + np.int64(step.layer)) * lanes
    origin = load_all(state, own, blocks)
    store(state, own - lanes, gather(state, own - lanes, origin, blocks))
    for word in range(_slot(height, 0), _slot(height, np.int64(step.stage))):
        store(bits, word * lanes, gather(bits, word * lanes, origin, blocks))


@inline
def _run_schedule(
    steps: Any,
    depth: int,
    list_size: int,
    group: int,
    rows: Floats,
    bits: Words,
    state: Words,
    blocks: Blocks,
) -> None:
    """Decode the frames in the channel's rows; each path's codeword ends in the top slot."""
    for index in range(len(steps)):
        step = steps[index]
        height = depth - np.int64(step.layer)
        if step.operation == TRANSFORM:
            _transform(step, height, group, rows, bits, state, blocks)
            continue
        if step.operation == FORK:
            _fork(step, list_size, group, rows, bits, state, blocks)
        elif step.operation == FREEZE:
            _freeze(step, height, group, rows, bits, state, blocks)
        else:
            _combine(step, height, bits, blocks)
        if step.forked and group > 1 and step.layer > 0:
            _hand_up(step, height, bits, state, blocks)


@inline
def _start(llrs: Floats, first: int, group: int, lanes: int, rows: Floats, state: Words) -> None:
    """Turn frames ``first`` onwards into the channel's rows, and start one path in each."""
    n, frames = llrs.shape[1], lanes // group
    zeros, ones = rows[4 * n * lanes :], rows[4 * n * lanes + n * frames :]
    tile = min(n, 16)
    for corner in range(0, n, tile):
        for frame in range(frames):
            source = llrs[min(first + frame, len(llrs) - 1), corner:]
            target = zeros[corner * frames + frame :]
            for at in range(tile):
                target[np.uint64(at * frames)] = source[at]
    top = np.float32(2.0**TOP)
    for at in range(n * frames):
        llr = zeros[at]
        smaller = top * exp32(-min(abs(llr), np.float32(LLR_LIMIT)))
        zeros[at] = top if llr >= 0 else smaller
        ones[at] = smaller if llr >= 0 else top
    for lane in range(lanes):
        state[LANE * lanes + lane] = lane
        state[METRIC * lanes + lane] = 0 if lane & (group - 1) else (127 + TOP) << 23
        state[REMAINDER * lanes + lane] = state[DROPPED * lanes + lane] = 0
        state[ORIGIN * lanes + lane] = lane // group


@inline
def _winner(state: Words, lanes: int, start: int, list_size: int) -> int:
    """The lane of the likeliest path that passes the CRC, or else of the likeliest path."""
    winner, best = start, 0
    for lane in range(start, start + list_size):
        rank: Any = np.int64(state[METRIC * lanes + lane])
        if rank > 0 and state[REMAINDER * lanes + lane] == 0:
            rank += 1 << 32
        if rank > best:
            winner, best = lane, rank
    return winner


@kernel
def decode_frames(
    llrs: Floats,
    steps: Any,
    depth: int,
    list_size: int,
    group: int,
    memory: tuple[Floats, Words, Words],
    blocks: Blocks,
    results: tuple[NDArray[np.uint8], NDArray[np.bool_], NDArray[np.float64], NDArray[np.bool_]],
) -> None:
    """Fill ``results`` with the fields of ``Decoded``, for each row of ``llrs``."""
    rows, bits, state = memory
    codewords, crc_ok, risk, saturated = results
    n, lanes = llrs.shape[1], BLOCK * len(blocks)
    for first in range(0, len(llrs), lanes // group):
        _start(llrs, first, group, lanes, rows, state)
        _run_schedule(steps, depth, list_size, group, rows, bits, state, blocks)
        for frame in range(first, min(first + lanes // group, len(llrs))):
            start = (frame - first) * group
            lane = _winner(state, lanes, start, list_size)
            crc_ok[frame] = state[REMAINDER * lanes + lane] == 0
            dropped = 0.0
            for other in range(start, start + list_size):
                dropped += reinterpret(state[DROPPED * lanes + other])
            risk[frame] = dropped * 2.0**-TOP
            for word in range((n + 31) >> 5):
                packed = bits[(_slot(depth, 0) + word) * lanes + lane]
                target = codewords[frame, 32 * word :]
                for at in range(min(n, 32)):
                    target[at] = (packed >> at) & 1
            doubts = 0
            for at in range(n):
                against = llrs[frame, at] if codewords[frame, at] else -llrs[frame, at]
                doubts += (against > _DOUBT_LLR) & (against < np.inf)
            saturated[frame] = doubts > 0
