"""The decoder's schedule, with memory of its own for every step.

No step overwrites another's result, so a depth-first search goes back without copying anything.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from abs_explorer._decoding.lanes.schedule import FORK, FREEZE, TRANSFORM, build_schedule
from abs_explorer._runtime.limits import MAX_MATRIX_N
from abs_explorer._theory.blueprint import Blueprint
from abs_explorer._theory.crc import CRC
from abs_explorer._theory.transforms import PLAIN, SWAP

_BARRED = 2**29 // MAX_MATRIX_N
"""The weight of a shortened bit: as much as sums in 32 bits allow.

No codeword has a 1 there. At weight 0, a prefix of u would seem to lead to a word of any lightness.
"""


class Instruction(NamedTuple):
    """A step of the schedule, and where its operands are."""

    operation: int
    rows: int
    kind: int = PLAIN
    stage: int = 0
    values: int = 0
    parent_values: int = 0
    source: int = 0
    """In the weights: the parent's rows for a transform, else the node's own."""
    target: int = 0
    """In the weights for a transform, else in the bits."""
    u1: int = 0
    u2: int = 0
    u3: int = 0
    """In the bits: what the node's children decided. Offset 0 holds zeros."""
    fork: int = 0
    """How many forks come before."""


class Program(NamedTuple):
    """All that the search needs of a code."""

    instructions: NDArray[np.void]
    bit_weights: NDArray[np.int32]
    """What a 1 weighs at each bit of the mother codeword: how often it is sent, or ``_BARRED``."""
    columns: NDArray[np.uint64]
    """``[fork]``: the parity checks that a 1 there takes part in, a bit for each."""
    forced_by: NDArray[np.int64]
    """``[fork]``: the check that ends there and so fixes the bit, or -1 for a message bit."""
    positions: NDArray[np.int64]
    """``[fork]``: its position in u."""
    weights_size: int
    bits_size: int


def _instructions(code: Blueprint) -> tuple[NDArray[np.void], int, int]:
    n = code.structure.n
    steps = build_schedule(code).steps
    names = "operation", "layer", "stage", "values", "kind", "parent_values"
    rows_at, slots = [0] * n.bit_length(), [[0, 0, 0] for _ in range(n.bit_length() + 1)]
    found, weights, bits, forks = [], 2 * n, n, 0
    for operation, layer, stage, values, kind, parent_values in steps[list(names)].tolist():
        shape = operation, n >> layer, kind, stage, values, parent_values
        if operation == TRANSFORM:
            u1, u2, u3 = slots[layer]
            found.append(Instruction(*shape, rows_at[layer - 1], weights, u1, u2, u3, forks))
            rows_at[layer], weights = weights, weights + values * (n >> layer)
            continue
        u1, u2, u3 = below = slots[layer + 1]
        found.append(Instruction(*shape, rows_at[layer], bits, u1, u2, u3, forks))
        if kind != PLAIN:  # c is the next node's u1
            below[0] = below[1 if kind == SWAP else 2]
        slots[layer][stage] = 0 if operation == FREEZE else bits
        bits, forks = bits + (n >> layer), forks + (operation == FORK)
    return np.array(found, [(name, "i4") for name in Instruction._fields]), weights, bits


def parity_checks(code: Blueprint) -> dict[int, int]:
    """{position: mask of the earlier positions whose XOR it is}, for CRC and dynamic bits alike."""
    checks = dict(code.dynamic)
    for bit in range(code.crc.width):
        sources = code.information[: code.k][code.columns[: code.k] >> bit & 1 == 1]
        checks[int(code.information[-1 - bit])] = sum(1 << p for p in sources.tolist())
    return checks


def compile_program(code: Blueprint) -> Program:
    """Every bit that is not always 0 becomes a fork, and the checks close one of its branches."""
    n, checks = code.structure.n, parity_checks(code)
    positions = np.union1d(code.information, np.array(list(checks), np.int64))
    instructions, *sizes = _instructions(Blueprint(code.structure, positions, CRC(1)))
    table = np.zeros((len(checks) + -len(checks) % 64, n), np.uint8)
    for row, mask in enumerate(checks.values()):
        packed = np.frombuffer(mask.to_bytes(-(-n // 8), "little"), np.uint8)
        table[row] = np.unpackbits(packed, count=n, bitorder="little")
    columns = np.packbits(table[:, positions].T, axis=1, bitorder="little").copy().view("<u8")
    rows = {position: row for row, position in enumerate(checks)}
    forced_by = np.array([rows.get(position, -1) for position in positions.tolist()])
    bit_weights = np.bincount(code.sent, minlength=n).astype(np.int32)
    if code.matching and code.matching.shortened:
        bit_weights[code.matching.unsent] = _BARRED
    return Program(instructions, bit_weights, columns, forced_by, positions, *sizes)
