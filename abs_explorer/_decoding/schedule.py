"""The decoder's recursion, flattened once for each code into a list of steps.

Nodes are numbered as in ``Structure``: node 1 is the channel, and node v has the children 2v and
2v + 1, and also 2v + 2 if it swaps or adds. Three shortcuts leave every decision unchanged:

- A node keeps the joint distribution of its bit and the next one (4 values a row) only if a swap
  or an addition below it ties the two together. Otherwise 2 values do, as in a polar decoder.
- A subtree of frozen bits that is not tied to its neighbours is settled in one step.
- A node that comes before the first information bit is the same for all paths, so they share it.
"""

import numpy as np
from numpy.typing import NDArray

from .._structure import Structure
from .._transforms import PLAIN

TRANSFORM, FREEZE, FORK, COMBINE = range(4)

STEP = np.dtype(
    [
        ("operation", np.uint8),
        ("layer", np.uint8),  # of the node that the step computes, decides or completes
        ("kind", np.uint8),  # TRANSFORM: the parent's. COMBINE: the node's own.
        ("stage", np.uint8),  # which child of its parent the node is
        ("values", np.uint8),  # values in each of the node's rows
        ("parent_values", np.uint8),
        ("moved", np.uint8),  # whether paths may have changed lanes since the parent was computed
        ("forked", np.uint8),  # whether they may have changed lanes inside this node
        ("check", np.int32),  # FORK: what a 1 adds to the CRC remainder
        ("shared", np.uint8),  # TRANSFORM: whether all paths will read the same rows of this node
        ("parent_shared", np.uint8),
    ],
    align=True,
)


def _simplify(
    structure: Structure, information: NDArray[np.int64]
) -> tuple[list[int], list[bool], list[bool]]:
    """For each node: its kind, whether it is tied to the next, and whether it is all frozen."""
    n = structure.n
    kinds = np.append(structure.kinds, np.zeros(n, np.uint8))
    tied, settled = np.zeros(2 * n + 1, bool), np.zeros(2 * n + 1, bool)
    settled[n:] = True
    settled[n + information] = False
    frozen = settled.copy()
    for layer in reversed(range(n.bit_length() - 1)):
        nodes = np.arange(1 << layer, 2 << layer)
        # Swapping or adding two blocks of zeros changes nothing.
        kinds[nodes[settled[2 * nodes + 1] & settled[2 * nodes + 2]]] = PLAIN
        tied[nodes] = (kinds[nodes] != PLAIN) | tied[2 * nodes + 1]
        frozen[nodes] = frozen[2 * nodes] & frozen[2 * nodes + 1]
        settled[nodes] = frozen[nodes] & ~tied[nodes] & ~tied[nodes - 1]
    return kinds.tolist(), tied.tolist(), settled.tolist()


def build_schedule(
    structure: Structure, information: NDArray[np.int64], columns: NDArray[np.uint32]
) -> NDArray[np.void]:
    """The steps that decode one frame. ``columns`` are the CRC's, one for each information bit."""
    kinds, tied, settled = _simplify(structure, information)
    checks = iter(columns.view(np.int32).tolist())
    steps: list[tuple[int, ...]] = []

    one_path = True

    def visit(node: int, layer: int, stage: int, values: int) -> bool:
        """Add the steps below ``node``, and tell whether any of them forks."""
        nonlocal one_path
        if settled[node]:
            steps.append((FREEZE, layer, 0, stage, values, 0, 0, False, 0, 0, 0))
            return False
        if node >= structure.n:
            steps.append((FORK, layer, 0, stage, values, 0, 0, True, next(checks), 0, 0))
            one_path = False
            return True
        kind, forked, shared = kinds[node], False, one_path
        # A swap or an addition just before this node has already decoded its first child.
        for child_stage in range(kinds[node - 1] != PLAIN, 2 if kind == PLAIN else 3):
            child = 2 * node + child_stage
            child_values = 4 if tied[child] or kind != PLAIN else 2
            child_shared = one_path and child < structure.n and not settled[child]
            step = TRANSFORM, layer + 1, kind, child_stage, child_values, values, forked, 0, 0
            steps.append((*step, child_shared, shared))
            forked |= visit(child, layer + 1, child_stage, child_values)
        steps.append((COMBINE, layer, kind, stage, values, 0, 0, forked, 0, 0, 0))
        return forked

    visit(1, 0, 0, 2)
    return np.array(steps, STEP)
