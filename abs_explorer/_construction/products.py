"""The outputs of two copies of a pair channel, and the entropies and grid cells they give.

A pair channel is an array of shape (4, outputs) that holds P(pair, output) and sums to 1. A column
may stand for a whole *orbit*: the four outputs that differ by XOR of the input with a constant.
The formulas are the same either way, and orbits leave 16 times fewer pairs of outputs.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime.host import inline, interleaved, kernel, load_4, split_entropy, store

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Cells = NDArray[np.int32]

PADDING = 16
"""Loops run over a multiple of this many outputs, so that none needs a slow remainder."""


def padded(pair: Floats) -> Floats:
    """A copy for the kernels below to use up, with columns of zeros after it."""
    copy = np.zeros((4, pair.shape[1] + PADDING))
    copy[:, :-PADDING] = pair
    return copy


@inline
def _weigh(
    seconds: Floats, column: int, folded: bool, inputs: Indices, hidden: int, weights: Floats
) -> tuple[int, int]:
    """Fill ``weights[bits, y]``: the factor of the second copy's P(y) in the bits' probability.

    The first copy's output is ``column``, and the last ``hidden`` of the four bits are summed out.
    If ``folded``, exchanging the copies changes nothing, so earlier outputs of the second are
    skipped and later ones count twice. Returns the first of its outputs to use, and how many.
    """
    for bits in range(16 >> hidden):
        for second in range(4):
            weights[bits, second] = 0.0
    for u in range(16):
        weights[u >> hidden, inputs[u, 1]] += seconds[inputs[u, 0], column] * (1 + folded)
    if folded:
        for value in range(4):
            seconds[value, column] *= 0.5
    return column * folded, seconds.shape[1] - PADDING - column * folded


@inline
def _row(weights: Floats, bits: int) -> Any:
    return weights[bits, 0], weights[bits, 1], weights[bits, 2], weights[bits, 3]


@inline
def _mix(factors: Any, seconds: Floats, output: int) -> float:
    at = np.uint64(output)
    first = factors[0] * seconds[0, at] + factors[1] * seconds[1, at]
    return first + (factors[2] * seconds[2, at] + factors[3] * seconds[3, at])


@inline
def _add_term(at: int, seconds: Floats, start: int, zero: Any, one: Any, sums: Floats) -> None:
    x, y = _mix(zero, seconds, start + at), _mix(one, seconds, start + at)
    sums[np.uint64(at)] += split_entropy(x, y)


_add_terms = interleaved(_add_term, 4)


@kernel
def add_entropy(seconds: Floats, inputs: Indices, bit: int, weights: Floats, sums: Floats) -> None:
    """Add terms to ``sums`` whose total is H(u[bit] | earlier bits, both outputs)."""
    for column in range(seconds.shape[1] - PADDING):
        start, count = _weigh(seconds, column, np.bool_(True), inputs, 3 - bit, weights)
        for known in range(1 << bit):
            zero, one = _row(weights, 2 * known), _row(weights, 2 * known + 1)
            _add_terms(-(-count & -PADDING), (seconds, start, zero, one, sums))


@kernel
def own_entropy(pair: Floats) -> float:
    """H of the first bit of ``pair`` itself. The first two bits of two copies have twice that."""
    total = 0.0
    for at in range(pair.shape[1]):
        total += split_entropy(pair[0, at] + pair[1, at], pair[2, at] + pair[3, at])
    return total


@inline
def _orbit_output(
    at: int, seconds: Floats, start: int, rows: Any, values: Floats, ratios: NDArray[np.float32]
) -> None:
    """Relabel an output so that its largest entry is first, and find the others' ratios to it."""
    a, b = _mix(rows[0], seconds, start + at), _mix(rows[1], seconds, start + at)
    c, d = _mix(rows[2], seconds, start + at), _mix(rows[3], seconds, start + at)
    flip = (c if c > d else d) > (a if a > b else b)
    a, b, c, d = (c if flip else a), (d if flip else b), (a if flip else c), (b if flip else d)
    flip = b > a
    a, b, c, d = (b if flip else a), (a if flip else b), (d if flip else c), (c if flip else d)
    values[np.uint64(4 * at)], values[np.uint64(4 * at + 1)] = a, b
    values[np.uint64(4 * at + 2)], values[np.uint64(4 * at + 3)] = c, d
    scale, to = 1 / (a + 1e-300), np.uint64(at)
    ratios[0, to], ratios[1, to], ratios[2, to] = b * scale, c * scale, d * scale


@inline
def _orbit_cell(at: int, side: np.int32, ratios: NDArray[np.float32], cells: Cells) -> None:
    """The axes are the fourth roots of the ratios, so they are dense near 0."""
    reach, to = np.float32(side - 0.001), np.uint64(at)
    x = np.int32(reach * np.sqrt(np.sqrt(ratios[0, to])))
    y = np.int32(reach * np.sqrt(np.sqrt(ratios[1, to])))
    z = np.int32(reach * np.sqrt(np.sqrt(ratios[2, to])))
    cells[to] = np.int32(x * side + y) * side + z


@inline
def _uniform_output(
    at: int, seconds: Floats, start: int, rows: Any, side: int, values: Floats, cells: Cells
) -> None:
    """The paper's Algorithm 1 (QuantizeChannel), with b = side - 1."""
    a, b = _mix(rows[0], seconds, start + at), _mix(rows[1], seconds, start + at)
    c, d = _mix(rows[2], seconds, start + at), _mix(rows[3], seconds, start + at)
    values[np.uint64(4 * at)], values[np.uint64(4 * at + 1)] = a, b
    values[np.uint64(4 * at + 2)], values[np.uint64(4 * at + 3)] = c, d
    total = max(a + b + c + d, 1e-300)
    x, y = np.int32((side - 1) * (a / total)), np.int32((side - 1) * (b / total))
    cells[np.uint64(at)] = (x * side + y) * side + np.int32((side - 1) * (c / total))


_orbit_outputs, _orbit_cells = interleaved(_orbit_output, 1), interleaved(_orbit_cell, 1)
_uniform_outputs = interleaved(_uniform_output, 1)


@kernel
def merge_on_grid(
    seconds: Floats,
    inputs: Indices,
    stage: int,
    folded: bool,
    orbits: bool,
    side: int,
    scratch: tuple[Floats, Floats, NDArray[np.float32], Cells, Cells],
    masses: Floats,
    occupied: Cells,
) -> int:
    """Merge a child's outputs by grid cell. Returns the number of ``masses`` and ``occupied``."""
    weights, values, ratios, cells, slots = scratch
    used = 0
    for column in range(seconds.shape[1] - PADDING):
        start, count = _weigh(seconds, column, folded, inputs, 2 - stage, weights)
        whole = -(-count & -PADDING)
        for bits in range(0, 4 << stage, 4):
            rows = (
                _row(weights, bits),
                _row(weights, bits + 1),
                _row(weights, bits + 2),
                _row(weights, bits + 3),
            )
            if orbits:
                _orbit_outputs(whole, (seconds, start, rows, values, ratios))
                _orbit_cells(whole, (np.int32(side), ratios, cells))
            else:
                _uniform_outputs(whole, (seconds, start, rows, side, values, cells))
            for at in range(count):
                cell = np.uint32(cells[at])
                if slots[cell] == 0:
                    occupied[np.uint64(used)] = cell
                    for value in range(4):
                        masses[np.uint64(used), value] = 0.0
                    used += 1
                    slots[cell] = used
                cells[at] = slots[cell]
            for at in range(count):  # apart, so that no store waits to learn its address
                to = 4 * cells[np.uint64(at)] - 4
                store(masses, to, load_4(masses, to) + load_4(values, 4 * at))
    return used
