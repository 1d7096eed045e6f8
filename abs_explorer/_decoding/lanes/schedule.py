"""The decoder's recursion, flattened once for each code into a list of steps.

Nodes are numbered as in ``Structure``: node 1 is the channel, and node v has the children 2v and
2v + 1, and also 2v + 2 if it swaps or adds. Three shortcuts leave every decision unchanged:

- A node keeps the joint distribution of its bit and the next one (4 values a row) only if a swap
  or an addition below it ties the two together. Otherwise 2 values do, as in a polar decoder.
- A subtree of frozen bits that is not tied to its neighbours is settled in one step. If some
  of them are dynamic, they are derived and encoded first, which needs no transform either.
- The list starts as one path and doubles at each information bit. Empty places are skipped.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from abs_explorer._theory.blueprint import Blueprint
from abs_explorer._theory.transforms import PLAIN

from .syndromes import plan_syndromes, random_checks

TRANSFORM, FREEZE, FORK, COMBINE, DERIVE, CLEAR, CHARGE = range(7)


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
    forked: bool = False
    """Whether paths may have changed lanes inside this node."""
    doublings: int = 0
    """TRANSFORM: the forks so far, up to 9."""
    settled: bool = False
    """TRANSFORM: whether the node is settled in one step."""
    pending: int = 0
    """FORK: two bits for each of the four layers above it, nearest first. They hold half the
    number of values in that layer's rows if a later transform reads them, and otherwise 0."""
    words: int = 0
    """FORK and DERIVE: how many words of the syndrome are in use."""
    check: int = 0
    """FORK: what a 1 adds to the CRC remainder. DERIVE: the bit's slot in the syndrome.
    CHARGE: how many of the node's bits count as random checks against the pruned paths."""
    position: int = 0
    """FORK and DERIVE: of the bit in u."""


_WIDE = {"words": "i2", "check": "i4", "position": "i4"}
STEP = np.dtype([(name, _WIDE.get(name, "u1")) for name in Step._fields], align=True)


class Schedule(NamedTuple):
    """All that the vector decoder knows of a code."""

    steps: NDArray[np.void]
    columns: NDArray[np.int32]
    """As in ``Syndromes``."""


def _simplify(code: Blueprint) -> tuple[list[int], list[bool], list[bool], list[bool]]:
    """For each node: its kind, and whether it is tied to the next, settled, and all zeros."""
    n = code.structure.n
    kinds = np.append(code.structure.kinds, np.zeros(n, np.uint8))
    tied, frozen = np.zeros((2, 2 * n + 1), bool)
    frozen[n:] = True
    frozen[n + code.information] = False
    settled, zero = frozen.copy(), frozen.copy()
    zero[[n + position for position, _ in code.dynamic]] = False
    for layer in reversed(range(n.bit_length() - 1)):
        nodes = np.arange(1 << layer, 2 << layer)
        # Swapping or adding two blocks of zeros changes nothing.
        cleared = [settled[child] & zero[child] for child in (2 * nodes + 1, 2 * nodes + 2)]
        kinds[nodes[cleared[0] & cleared[1]]] = PLAIN
        tied[nodes] = (kinds[nodes] != PLAIN) | tied[2 * nodes + 1]
        frozen[nodes] = frozen[2 * nodes] & frozen[2 * nodes + 1]
        zero[nodes] = zero[2 * nodes] & zero[2 * nodes + 1]
        settled[nodes] = frozen[nodes] & ~tied[nodes] & ~tied[nodes - 1]
    return kinds.tolist(), tied.tolist(), settled.tolist(), (settled & zero).tolist()


def build_schedule(code: Blueprint, credit: bool = False, charges: bool = True) -> Schedule:
    """The steps that decode one frame. ``credit`` is as in ``choice.decode``.

    Without ``charges``, only the last node is charged for its frozen bits; see ``costs.py``.
    """
    n = code.structure.n
    kinds, tied, settled, cleared = _simplify(code)
    syndromes = plan_syndromes(code)
    live = syndromes.live.tolist()
    checks = dict(zip(code.information.tolist(), code.columns.view(np.int32).tolist(), strict=True))
    checks |= syndromes.slots
    steps: list[Step] = []
    random = random_checks(code) if credit else set()

    forks = 0

    def stages(node: int) -> range:
        # A swap or an addition just before this node has already decoded its first child.
        return range(kinds[node - 1] != PLAIN, 2 if kinds[node] == PLAIN else 3)

    def decide(
        operation: int, position: int, where: tuple[int, int, int], pending: int = 0
    ) -> None:
        step = Step(operation, *where, forked=operation == FORK, pending=pending, position=position)
        steps.append(step._replace(words=live[position], check=checks[position]))

    def encode(node: int, layer: int, stage: int) -> None:
        """Add the steps that find the bits of a node without information bits."""
        if cleared[node]:
            steps.append(Step(CLEAR, layer, stage, 0))
        elif node >= n:
            decide(DERIVE, node - n, (layer, stage, 0))
        else:
            for child_stage in stages(node):
                encode(2 * node + child_stage, layer + 1, child_stage)
            steps.append(Step(COMBINE, layer, stage, 0, kind=kinds[node]))

    def visit(node: int, layer: int, stage: int, values: int, pending: int) -> bool:
        """Add the steps below ``node``, and tell whether any of them forks."""
        nonlocal forks
        if settled[node]:
            if cleared[node]:
                steps.append(Step(FREEZE, layer, stage, values))
                return False
            first = len(steps)
            encode(node, layer, stage)
            passed = sum(s.operation == DERIVE and s.position in random for s in steps[first:])
            steps.append(Step(CHARGE, layer, stage, values, check=passed))
            return False
        if node >= n:
            decide(FORK, node - n, (layer, stage, values), pending)
            forks += 1
            return True
        kind, forked = kinds[node], False
        for child_stage in stages(node):
            child = 2 * node + child_stage
            if settled[child] and not charges and (child + 1) & child:
                encode(child, layer + 1, child_stage)
                continue
            child_values = 4 if tied[child] or kind != PLAIN else 2
            steps.append(
                Step(
                    TRANSFORM,
                    layer + 1,
                    child_stage,
                    child_values,
                    kind=kind,
                    parent_values=values,
                    doublings=min(forks, 9),
                    settled=settled[child],
                )
            )
            later = values // 2 if child_stage < stages(node)[-1] else 0
            forked |= visit(
                child, layer + 1, child_stage, child_values, (pending << 2 | later) & 255
            )
        steps.append(Step(COMBINE, layer, stage, values, kind=kind, forked=forked))
        return forked

    visit(1, 0, 0, 2, 0)
    return Schedule(np.array(steps, STEP), syndromes.columns)
