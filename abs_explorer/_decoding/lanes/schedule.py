"""The decoder's recursion, flattened once for each code into a list of steps.

Nodes are numbered as in ``Structure``: node 1 is the channel, and node v has the children 2v and
2v + 1, and also 2v + 2 if it swaps or adds. Three shortcuts leave every decision unchanged:

- A node keeps the joint distribution of its bit and the next one (4 values a row) only if a swap
  or an addition below it ties the two together. Otherwise 2 values do, as in a polar decoder.
- A subtree of frozen bits that is not tied to its neighbours is settled in one step.
- A node that comes before the first information bit is the same for all paths, so they share it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from abs_explorer._theory.blueprint import Blueprint
from abs_explorer._theory.structure import Structure
from abs_explorer._theory.transforms import PLAIN

TRANSFORM, FREEZE, FORK, COMBINE = range(4)


class Step(NamedTuple):
    """One thing to do to one node."""

    operation: int
    layer: int
    """Of the node that the step computes, decides or completes."""
    stage: int
    """Which child of its parent the node is."""
    values: int
    """In each of the node's rows."""
    kind: int = PLAIN
    """TRANSFORM: the parent's. COMBINE: the node's own."""
    parent_values: int = 0
    moved: bool = False
    """Whether paths may have changed lanes since the parent was computed."""
    forked: bool = False
    """Whether they may have changed lanes inside this node."""
    shared: bool = False
    """TRANSFORM: whether all paths will read the same rows of this node."""
    parent_shared: bool = False
    check: int = 0
    """FORK: what a 1 adds to the CRC remainder."""


STEP = np.dtype([(name, "i4" if name == "check" else "u1") for name in Step._fields], align=True)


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


def build_schedule(code: Blueprint) -> NDArray[np.void]:
    """The steps that decode one frame."""
    n = code.structure.n
    kinds, tied, settled = _simplify(code.structure, code.information)
    checks = iter(code.columns.view(np.int32).tolist())
    steps: list[Step] = []

    one_path = True

    def visit(node: int, layer: int, stage: int, values: int) -> bool:
        """Add the steps below ``node``, and tell whether any of them forks."""
        nonlocal one_path
        if settled[node]:
            steps.append(Step(FREEZE, layer, stage, values))
            return False
        if node >= n:
            steps.append(Step(FORK, layer, stage, values, forked=True, check=next(checks)))
            one_path = False
            return True
        kind, forked, shared = kinds[node], False, one_path
        # A swap or an addition just before this node has already decoded its first child.
        for child_stage in range(kinds[node - 1] != PLAIN, 2 if kind == PLAIN else 3):
            child = 2 * node + child_stage
            child_values = 4 if tied[child] or kind != PLAIN else 2
            steps.append(
                Step(
                    TRANSFORM,
                    layer + 1,
                    child_stage,
                    child_values,
                    kind=kind,
                    parent_values=values,
                    moved=forked,
                    shared=one_path and child < n and not settled[child],
                    parent_shared=shared,
                )
            )
            forked |= visit(child, layer + 1, child_stage, child_values)
        steps.append(Step(COMBINE, layer, stage, values, kind=kind, forked=forked))
        return forked

    visit(1, 0, 0, 2)
    return np.array(steps, STEP)
