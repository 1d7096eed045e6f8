"""The outputs of two copies of a pair channel, and the entropies and grid cells they give.

A pair channel is an array of shape (4, outputs) that holds P(pair, output) and sums to 1. A column
may stand for a whole *orbit*: the four outputs that differ by XOR of the input with a constant.
The formulas are the same either way, and orbits leave 16 times fewer pairs of outputs.
"""

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime.fastmath import split_entropy
from abs_explorer._runtime.jit import inline, kernel

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]


@inline
def _joint(
    pair: Floats, column: int, folded: bool, inputs: Indices, hidden: int, joint: Floats
) -> int:
    """Fill ``joint[bits, l]`` for the first copy's output ``column`` and each second output l.

    The last ``hidden`` of the four bits are summed out. If ``folded``, exchanging the copies
    changes nothing, so half of the l are skipped and the others count twice. Returns how many l.
    """
    start = column if folded else 0
    count = pair.shape[1] - start
    for bits in range(16 >> hidden):
        target = joint[bits]
        for at in range(count):
            target[at] = 0.0
        for u in range(bits << hidden, (bits + 1) << hidden):
            first, second = pair[inputs[u, 0], column] * (1 + folded), pair[inputs[u, 1], start:]
            for at in range(count):
                target[at] += first * second[at]
        if folded:
            target[0] *= 0.5
    return count


@kernel
def add_entropy(pair: Floats, inputs: Indices, bit: int, joint: Floats, sums: Floats) -> None:
    """Add terms to ``sums`` whose total is H(u[bit] | earlier bits, both outputs)."""
    for column in range(pair.shape[1]):
        count = _joint(pair, column, np.bool_(True), inputs, 3 - bit, joint)
        for known in range(1 << bit):
            zero, one = joint[2 * known], joint[2 * known + 1]
            for at in range(count):
                sums[at] += split_entropy(zero[at], one[at])


@inline
def _orbit_cells(values: Floats, count: int, side: int, cells: NDArray[np.int32]) -> None:
    """Relabel each output so that its largest entry is first, and find its cell.

    The axes are the fourth roots of the other entries' ratios to it, so they are dense near 0.
    """
    row0, row1, row2, row3 = values[0], values[1], values[2], values[3]
    for at in range(count):
        a, b, c, d = row0[at], row1[at], row2[at], row3[at]
        flip = max(c, d) > max(a, b)
        a, b, c, d = (c if flip else a), (d if flip else b), (a if flip else c), (b if flip else d)
        flip = b > a
        row0[at], row1[at] = (b if flip else a), (a if flip else b)
        row2[at], row3[at] = (d if flip else c), (c if flip else d)
    reach = np.float32(side - 0.001)
    for at in range(count):
        scale = 1 / max(row0[at], 1e-300)
        x = np.int32(reach * np.sqrt(np.sqrt(np.float32(row1[at] * scale))))
        y = np.int32(reach * np.sqrt(np.sqrt(np.float32(row2[at] * scale))))
        z = np.int32(reach * np.sqrt(np.sqrt(np.float32(row3[at] * scale))))
        cells[at] = (x * side + y) * side + z


@inline
def _uniform_cells(values: Floats, count: int, side: int, cells: NDArray[np.int32]) -> None:
    """The paper's Algorithm 1 (QuantizeChannel), with b = side - 1."""
    for at in range(count):
        total = max(values[0, at] + values[1, at] + values[2, at] + values[3, at], 1e-300)
        x = np.int32((side - 1) * (values[0, at] / total))
        y = np.int32((side - 1) * (values[1, at] / total))
        z = np.int32((side - 1) * (values[2, at] / total))
        cells[at] = (x * side + y) * side + z


@kernel
def merge_on_grid(
    pair: Floats,
    inputs: Indices,
    stage: int,
    folded: bool,
    orbits: bool,
    side: int,
    scratch: tuple[Floats, NDArray[np.int32], NDArray[np.int32]],
    masses: Floats,
    occupied: NDArray[np.int32],
) -> int:
    """Merge a child's outputs by grid cell. Returns the number of ``masses`` and ``occupied``."""
    joint, cells, slots = scratch
    used = 0
    for column in range(pair.shape[1]):
        count = _joint(pair, column, folded, inputs, 2 - stage, joint)
        for known in range(1 << stage):
            values = joint[4 * known : 4 * known + 4]
            if orbits:
                _orbit_cells(values, count, side, cells)
            else:
                _uniform_cells(values, count, side, cells)
            for at in range(count):
                cell = np.uint32(cells[at])
                if slots[cell] == 0:
                    occupied[used] = cell
                    for value in range(4):
                        masses[used, value] = 0.0
                    used += 1
                    slots[cell] = used
                slot = np.uint32(slots[cell] - 1)
                for value in range(4):
                    masses[slot, value] += values[value, at]
    return used
