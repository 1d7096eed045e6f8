"""Growing several curves together, so that a reader who watches sees all of them take shape."""

import time
from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import Any, NamedTuple

from abs_explorer._codes.code import Code, blueprint_of
from abs_explorer._decoding.choice import check_list_size
from abs_explorer._runtime.cores import spare_cores
from abs_explorer._simulation.bounds import first_ebn0
from abs_explorer._simulation.ledger import Ledger
from abs_explorer._simulation.point import Point, setting_of
from abs_explorer._simulation.rare.estimate import estimate
from abs_explorer._simulation.simulate import simulate
from abs_explorer._theory.channels import AWGN, BPSK, Rayleigh
from abs_explorer.views._kit.job import Run
from abs_explorer.views._kit.results import wording

from .collection import Key, key_of

CHANNELS: dict[str, Callable[[float, float], BPSK]] = {"awgn": AWGN, "rayleigh": Rayleigh}
FADING_DB = 2.0
"""About how much more Eb/N0 a code needs under fading."""


class Line(NamedTuple):
    """One code and decoder."""

    code: Code
    list_size: int
    adaptive: bool
    label: str
    channel: str = "awgn"

    def key(self, estimated: bool = False) -> Key:
        """The curve that Run, or else Estimate, adds to. An estimate is never adaptive."""
        blueprint = blueprint_of(self.code)
        decoding = check_list_size(blueprint, self.list_size), self.adaptive and not estimated
        return Key(blueprint.fingerprint, self.channel, *decoding, estimated=estimated)


class Goal(NamedTuple):
    """Go on until the rate is below ``fer``, with ``errors`` or else ``frames`` at each point."""

    fer: float
    errors: int
    frames: int
    seconds: float
    """For the whole run."""


def _recorded(line: Line, ledger: Ledger) -> dict[float, Point]:
    key = line.key()
    return {setting_of(point).noise: point for point in ledger.points() if key_of(point) == key}


def _grid(line: Line, ledger: Ledger) -> Iterator[float]:
    """The values of Eb/N0 already measured, then even steps."""
    known = sorted(_recorded(line, ledger))
    fading = line.channel != "awgn"
    known = known or [first_ebn0(line.code.n, line.code.k) + FADING_DB * fading]
    yield from known
    step = (0.25 if line.code.n >= 256 else 0.5) * (1 + fading)
    yield from (round(known[-1] + step * index, 4) for index in count(1))


def grow(
    lines: Sequence[Line],
    ledger: Ledger,
    goal: Goal,
    workers: int,
    progress: Callable[[Point], None],
) -> bool:
    """Sweep the curves with ever more errors a point. False if the time ran out."""
    deadline = time.monotonic() + goal.seconds
    for errors in [*(few for few in (20, 100, 300) if few < goal.errors), goal.errors]:
        active = {line: _grid(line, ledger) for line in lines}
        while active:
            for line, grid in list(active.items()):
                (point,) = simulate(
                    line.code,
                    channels=CHANNELS[line.channel](next(grid), line.code.rate),
                    list_size=line.list_size,
                    adaptive=line.adaptive,
                    max_errors=errors,
                    max_frames=goal.frames,
                    max_seconds=max(deadline - time.monotonic(), 0.001),
                    workers=workers,
                    results=ledger,
                    label=line.label,
                    progress=progress,
                )
                if point.stopped_by == "time":
                    return False
                whole = _recorded(line, ledger)[setting_of(point).noise]  # it may hold more frames
                if whole.fer <= goal.fer or whole.frame_errors < errors:
                    del active[line]
    return True


def descend(
    run: Run, code: Code, arrived: Callable[[Sequence[Point]], None], **options: Any
) -> Sequence[Point]:
    """``estimate`` in a job. ``arrived`` is handed the points whenever they have changed."""
    shown: list[float] = []

    def publish(points: Sequence[Point]) -> None:
        if (rates := [point.fer for point in points]) != shown:
            shown[:] = rates
            run.publish(arrived, points)

    def progress(points: Sequence[Point], fraction: float) -> None:
        reached = f"down to {wording.rate(points[-1].fer)}" if points else "finding failures"
        run.progress(None, f"Estimating {options.get('label', 'by splitting')}: {reached}")
        publish(points)

    points = estimate(code, workers=spare_cores(), progress=progress, **options)
    publish(points)
    return points
