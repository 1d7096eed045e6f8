"""``estimate``: the one way in to rare errors, for Python, the shell and the pages."""

import math
import os
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from abs_explorer._codes.code import Code, blueprint_of, check_code
from abs_explorer._decoding.choice import check_list_size
from abs_explorer._formats.result_records import Setting
from abs_explorer._formats.text import PathLike
from abs_explorer._runtime import checks
from abs_explorer._runtime.limits import MAX_RUNS, MAX_SEED
from abs_explorer._simulation.executors import open_workers
from abs_explorer._simulation.setting import canonical, make_setting
from abs_explorer._theory.channels import AWGN

from .campaign import Campaign, Goal
from .point import Estimate
from .store import EstimatesFile, Store

_LEAST_RUNS = 6


def _open_store(results: PathLike | Store | None) -> AbstractContextManager[Store]:
    if results is None or isinstance(results, Store):
        return nullcontext(Store() if results is None else results)
    return EstimatesFile(results)


def estimate(
    code: Code,
    ebn0_db: float | Iterable[float] | None = None,
    *,
    down_to: float | None = None,
    list_size: int = 32,
    precision: float = 1.5,
    max_runs: int = 200,
    max_seconds: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    client: Any = None,
    results: str | os.PathLike[str] | Store | None = None,
    label: str | None = None,
    progress: Callable[[list[Estimate], float], None] | None = None,
) -> list[Estimate]:
    """Estimate frame error rates on the AWGN channel, far below what can be counted.

    Give ``ebn0_db`` for one point at each value, or ``down_to`` for a curve down to that rate.
    Independent runs are added until every 95% interval lies within the factor ``precision`` of its
    rate, or until ``max_runs`` or ``max_seconds``. Time aside, the answer depends only on the
    arguments and ``seed``, and not on ``workers`` or the Dask cluster of ``client``.

    ``results`` names a CSV file of estimates to resume from and add to, under ``label``.
    ``progress(points so far, fraction of the current runs)`` may raise to stop the work.

    >>> from abs_explorer import BEC, construct
    >>> code = construct(8, BEC(0.5), "polar").code(k=4)
    >>> (point,) = estimate(code, ebn0_db=10.0)
    >>> f"{point.fer:.0e}"
    '2e-09'
    """
    blueprint = blueprint_of(check_code(code))
    if (ebn0_db is None) == (down_to is None):
        raise ValueError("give either ebn0_db or down_to")
    checks.callback("progress", progress)
    paths, seed = check_list_size(blueprint, list_size), checks.integer("seed", seed, 0, MAX_SEED)

    def setting_at(value: float) -> Setting:
        return make_setting(code, canonical(AWGN(value, code.rate), code), paths, False, label)

    points = (
        [] if ebn0_db is None else [setting_at(x).noise for x in checks.points("ebn0_db", ebn0_db)]
    )
    depth = 1.0 if down_to is None else checks.real("down_to", down_to, 1e-14, 0.1)
    most_runs = checks.count("max_runs", max_runs, 2, MAX_RUNS)
    goal = Goal(
        checks.real("precision", precision, 1.01, 100),
        min(_LEAST_RUNS, most_runs),
        most_runs,
        math.inf if max_seconds is None else checks.real("max_seconds", max_seconds, 0.001, 1e9),
    )
    if down_to is None and not points:
        return []
    with open_workers(workers, client) as opened, _open_store(results) as store:
        campaign = Campaign(blueprint, seed, setting_at, store, opened, progress)
        found = campaign.run(points, depth, goal)
    by_noise = {point.ebn0_db: point for point in found}
    return [by_noise[x] for x in points if x in by_noise] if points else found
