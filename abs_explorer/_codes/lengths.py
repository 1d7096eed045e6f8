"""From a design to any length: which bits to send, and what that does to the positions of u."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime import checks
from abs_explorer._runtime.limits import MAX_MATRIX_N, MAX_REPEATS
from abs_explorer._theory.channels import BEC, Channel
from abs_explorer._theory.matching import (
    METHODS,
    Matching,
    hidden_words,
    parse_method,
    shortening_rules,
)
from abs_explorer._theory.reliability import bit_entropies, gaussian_bhattacharyya
from abs_explorer._theory.structure import Structure


class Plan(NamedTuple):
    """What is left to choose from, once it is settled which bits are sent."""

    structure: Structure
    matching: Matching | None
    """For ``Blueprint``; None if x is sent as it is."""
    order: NDArray[np.int64]
    """The positions that may carry information, most reliable first."""
    entropies: NDArray[np.float64]
    """H of every position, on the channel that the mother code sees; NaN if unknown."""
    forced: dict[int, int]
    """The rules that shortening imposes, for ``dynamic.resolve``. No other rule may replace one."""


def match(whole: Plan, channel: Channel | None, matching: Matching) -> Plan:
    """The plan for sending these bits. Without a channel, the positions keep their order."""
    structure, unsent = whole.structure, matching.unsent
    if np.array_equal(matching.sent, np.arange(structure.n)):
        return whole
    forced = shortening_rules(structure, unsent) if matching.shortened else {}
    barred = list(forced or (hidden_words(structure, unsent) if unsent.size else ()))
    order, entropies = whole.order, whole.entropies
    if channel is not None and (matching.repeats != 1).any():
        z = (
            channel.erasure
            if isinstance(channel, BEC)
            else gaussian_bhattacharyya(channel.capacity)
        )
        each = np.power(z, matching.repeats, dtype=np.float64)
        each[unsent] = not matching.shortened
        entropies = bit_entropies(structure, each, exact=isinstance(channel, BEC))
        order = order[np.argsort(entropies[order], kind="stable")]
    return Plan(structure, matching, order[~np.isin(order, barred)], entropies, forced)


def _patterns(n: int, length: int, method: str) -> list[NDArray[np.int64]]:
    """Shortening drops the end of x, puncturing its start. Either end may be the one to repeat."""
    if method == "repeat":
        return [np.arange(length) % n, np.arange(-length, 0) % n]
    return [np.arange(length) + (n - length) * (method == "puncture")]


def _check_sent(sent: Any, length: Any, n: int) -> NDArray[np.int64]:
    array = checks.numeric_array("sent_positions", sent, MAX_REPEATS * n)
    array = array[:, 0] if hasattr(sent, "columns") and array.shape[1:] == (1,) else array
    if array.ndim != 1 or array.dtype.kind == "b":
        raise ValueError("sent_positions must be a flat list of positions, and not a mask")
    checks.integer("the number of sent_positions", len(array), 2, MAX_REPEATS * n)
    distinct = checks.positions("sent_positions", np.unique(array), n)
    if len(array) == n > 2 and distinct.max() == 1:
        raise ValueError("sent_positions looks like a 0/1 mask; pass np.flatnonzero(mask)")
    if length not in (None, len(array)):
        raise ValueError(f"length is {length}, but sent_positions has {len(array)} entries")
    positions = array.astype(np.int64)
    checks.integer(
        "the copies of a bit in sent_positions", np.bincount(positions).max(), 1, MAX_REPEATS
    )
    return positions


def choose_plan(
    whole: Plan,
    channel: Channel | None,
    information: int | NDArray[np.int64],
    length: Any = None,
    method: Any = None,
    sent: Any = None,
) -> Plan:
    """Check the arguments, and take the plan with the least entropy in the information set.

    ``information`` is that set, or only its size. Without a channel to judge by, shortening comes
    before puncturing.
    """
    n = whole.structure.n
    if method is not None:
        method = parse_method(method)
    if length is not None:
        length = checks.integer(f"length for a design with n = {n}", length, 2, MAX_REPEATS * n)
    if sent is None and length in (None, n):
        if method is not None and length is None:
            raise ValueError("rate_matching needs a length, or sent_positions")
        return whole
    checks.integer("n for rate matching", n, 2, MAX_MATRIX_N)
    sent = None if sent is None else _check_sent(sent, length, n)
    covered = min(length, n) if sent is None else len(np.unique(sent))
    possible = METHODS[:2] if covered < n else METHODS[2:]
    if method not in (None, *possible):
        raise ValueError(
            f"rate_matching={method!r} does not fit sending {covered} of the design's {n} bits; "
            f"use {' or '.join(map(repr, possible))}"
        )
    plans = [
        match(whole, channel, Matching(n, checks.frozen(pattern), name == "shorten"))
        for name in ([method] if method else possible)
        for pattern in (_patterns(n, length, name) if sent is None else [sent])
    ]

    def cost(plan: Plan) -> tuple[bool, float]:
        chosen = plan.order[:information] if isinstance(information, int) else information
        return not np.isin(chosen, plan.order).all(), plan.entropies[chosen].sum() if channel else 0

    return min(plans, key=cost)
