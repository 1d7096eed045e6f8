"""Lab 6: two tools for a designer, and the contest."""

import dis
import inspect
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.random import Generator

from abs_explorer._codes.code import Code
from abs_explorer._construction.build import construct, evaluate
from abs_explorer._labs.question import (
    ONE_BASED,
    Case,
    CheckFailed,
    Comparison,
    Function,
    call,
    same,
)
from abs_explorer._simulation.simulate import simulate
from abs_explorer._theory.channels import BEC

N, K, EBN0_DB, LIST_SIZE, FRAMES = 128, 64, 2.5, 8, 40_000
BARS = (1200, 800, 560, 400, 320)
"""Two marks for each of these numbers of frame errors that the entry does not exceed."""
_KEYS = ("swaps", "additions", "information_set", "crc")


def _spectra(random: Generator, hidden: bool) -> Iterator[Case]:
    for n, k in ((16, 6), (32, 9), (64, 11)) if hidden else ((2, 1), (4, 2), (4, 3), (8, 4)):
        code = construct(n, BEC(0.5), workers=1).code(information_set=random.permutation(n)[:k])
        weights = code.encode(np.arange(2**k)[:, None] >> np.arange(k) & 1).sum(axis=1, dtype=int)
        rows = code.generator_matrix().astype(int)
        yield Case({"rows": rows}, np.bincount(weights, minlength=n + 1))


def _positions(random: Generator, hidden: bool) -> Iterator[Case]:
    for n in (16, 32, 32) if hidden else (4, 8, 32):
        design = construct(n, BEC(random.uniform(0.3, 0.6) if hidden else 0.5), workers=1)
        for lightest in (1, 2, 4, 8)[: n.bit_length() - 1]:
            count = min(int(np.sum(design.row_weights >= lightest)), n // 2 + 1)
            given = {
                "entropies": design.entropies.copy(),
                "weights": design.row_weights.copy(),
                "count": count,
                "lightest": lightest,
            }
            yield Case(given, design.code(count, min_row_weight=lightest).information_set)


def _code(entry: Any) -> Code:
    if not isinstance(entry, Mapping) or "information_set" not in entry or set(entry) - set(_KEYS):
        raise CheckFailed(
            "my_entry must return a dict with the key information_set, and if you like swaps, "
            "additions and crc."
        )
    try:
        layers: dict[str, Any] = {key: entry.get(key) for key in ("swaps", "additions")}
        design = evaluate(N, BEC(0.5), workers=1, **layers)
        return design.code(K, entry.get("crc", 0), information_set=entry["information_set"])
    except (ValueError, TypeError) as error:
        raise CheckFailed(
            f"my_entry is not a ({N}, {K}) code: {error}.\n"
            "Hint: Positions count from 0 here, but from 1 on the pages."
        ) from None


def _variables(function: Function) -> list[str]:
    """The notebook's variables that a function reads."""
    if not inspect.isfunction(function):
        return []
    names = {one.argval for one in dis.get_instructions(function) if one.opname == "LOAD_GLOBAL"}
    used = {name: function.__globals__[name] for name in names & function.__globals__.keys()}
    return sorted(
        name for name, one in used.items() if not (callable(one) or inspect.ismodule(one))
    )


def _errors(code: Code, frames: int, seed: int) -> int:
    options: dict[str, Any] = {"list_size": LIST_SIZE, "max_errors": None, "workers": 1}
    return simulate(code, EBN0_DB, max_frames=frames, seed=seed, **options)[0].frame_errors


class Contest:
    """Every entry meets the same noise, which is never the noise that students practise on."""

    name, points = "my_entry", 2 * len(BARS)

    def warm_up(self) -> None:
        _errors(construct(N, BEC(0.5), workers=1).code(K), 64, 0)

    def assess(self, function: Function, seed: int | None) -> tuple[int, str]:
        code = _code(call(self.name, function, {}))
        noise = 0 if seed is None else int(np.random.default_rng([2, seed]).integers(2**31, 2**32))
        errors = _errors(code, FRAMES, noise)
        points = 2 * sum(errors <= bar for bar in BARS)
        remark = (
            f"makes {errors} errors in {FRAMES:,} frames of "
            f"{'practice' if seed is None else 'unseen'} noise: {points} of {self.points} marks."
        )
        if missed := [bar for bar in BARS if errors > bar]:
            remark += f" The next two need at most {missed[0]} errors."
        if seed is None and (names := _variables(function)):
            remark += (
                f"\nWarning: {self.name} takes {', '.join(names)} from outside. Marking does not "
                "run your search, so what came from there will be missing. Paste the numbers in."
            )
        if not points:
            raise CheckFailed(f"{self.name} {remark}")
        return points, remark


def errors_in(remark: str) -> int | None:
    """The count in a remark of the contest, by which a class is ranked."""
    found = re.match(rf"{Contest.name} makes (\d+) errors", remark)
    return int(found[1]) if found else None


QUESTIONS: tuple[Comparison | Contest, ...] = (
    Comparison(
        "weight_counts",
        2,
        _spectra,
        {
            "Weights run from 0 to n, so there are n + 1 counts.": (
                lambda got, right, _: len(got) != len(right)
            ),
            "The message of zeros counts too: its codeword has weight 0.": (
                lambda got, right, _: same(got[1:], right[1:])
            ),
            "Count all 2**k sums of rows, not only the rows.": (
                lambda got, right, _: got.sum() != right.sum()
            ),
            "Rows add without a carry: take the sum % 2 before you weigh it.": (
                lambda got, right, _: got @ np.arange(len(got)) > right @ np.arange(len(got))
            ),
        },
    ),
    Comparison(
        "heavy_positions",
        2,
        _positions,
        {
            **ONE_BASED,
            "A row of exactly the weight `lightest` is allowed.": (
                lambda got, _, given: all(given["weights"][got.astype(int)] > given["lightest"])
            ),
            "One of your rows is too light. If you filter first, remember that argsort then "
            "counts within the filtered array.": (
                lambda got, _, given: any(given["weights"][got.astype(int)] < given["lightest"])
            ),
        },
    ),
    Contest(),
)
