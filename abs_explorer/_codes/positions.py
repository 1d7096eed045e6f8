"""Choosing and checking the positions of u: which carry information, and which are dynamic."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime import checks
from abs_explorer._theory.dynamic import Dynamic, resolve

from .lengths import Plan

Indices = NDArray[np.int64]


def ranking(plan: Plan, list_size: int) -> Indices:
    """The positions by ln(H / (1 - H)) - α ln(row weight), best first.

    Entropy predicts the errors of successive cancellation. A list mends many of those, and
    what remains depends more on the light codewords. So α is 0 for one path and grows with the
    list. The factor 1.4 is empirical, from sizes other than the paper's twelve.
    """
    if list_size == 1:
        return plan.order
    if np.isnan(plan.entropies).any():
        raise ValueError("target_list_size needs entropies, but this design has only an order")
    alpha = min(1.4 * math.log(list_size, plan.structure.n), 1)
    entropies = plan.entropies[plan.order].clip(0, 1)
    weights = plan.structure.row_weights[plan.order]
    with np.errstate(divide="ignore"):
        costs = np.log(entropies / (1 - entropies) / weights**alpha)
    return plan.order[np.argsort(costs, kind="stable")]


def best(
    plan: Plan, list_size: int, taken: list[int], k: int, width: int, lightest: int
) -> Indices:
    """The ``k + width`` best positions that are not ``taken`` by dynamic bits."""
    allowed = ranking(plan, list_size)
    if k + width > len(allowed):
        limit = f"n = {len(allowed)}"
        if len(allowed) < plan.structure.n:
            limit = f"the {len(allowed)} different bits that are sent"
        raise ValueError(f"k + CRC bits must be at most {limit}, not {k} + {width}")
    causes = []
    if taken:
        allowed = allowed[~np.isin(allowed, taken)]
        causes.append("dynamic")
    if lightest > 1:
        allowed = allowed[plan.structure.row_weights[allowed] >= lightest]
        causes.append(f"min_row_weight={lightest}")
    if len(allowed) < k + width:
        raise ValueError(
            f"{' with '.join(causes)} leaves {len(allowed)} rows, but k + CRC bits need {k + width}"
        )
    return allowed[: k + width]


def given(plan: Plan, chosen: Indices, k: Any, width: int, lightest: int) -> Indices:
    """Check the positions that the user chose."""
    if len(chosen) <= width:
        raise ValueError(
            f"information_set must hold at least one message bit besides {width} CRC bits, "
            f"but has {len(chosen)} positions"
        )
    if k is not None and checks.integer("k", k, 1, plan.structure.n) + width != len(chosen):
        raise ValueError(
            f"information_set must hold k + CRC bits = {k + width} positions, not {len(chosen)}"
        )
    if lightest > 1 and plan.structure.row_weights[chosen].min() < lightest:
        raise ValueError(f"information_set holds a row lighter than min_row_weight={lightest}")
    if plan.matching and (barred := np.setdiff1d(chosen, plan.order)).size:
        cause = "shortening freezes" if plan.forced else "puncturing leaves with no capacity"
        raise ValueError(f"information_set holds position {barred[0]}, which {cause}")
    return chosen


def derived(
    plan: Plan, information: Indices, rules: dict[int, int], delays: tuple[int, ...]
) -> Dynamic:
    """The dynamic bits that the user asked for, and those that shortening needs."""
    if both := sorted(rules.keys() & information.tolist()):
        raise ValueError(f"position {both[0]} is used twice: in information_set and in dynamic")
    dynamic = resolve(plan.structure.n, information, rules | plan.forced, delays)
    if rules.keys() & plan.forced.keys():
        asked = resolve(plan.structure.n, information, plan.forced | rules, delays)
        if differences := set(asked) ^ set(dynamic):
            raise ValueError(
                f"position {min(differences)[0]} is used twice: "
                "shortening gives it another value than dynamic does"
            )
    return dynamic
