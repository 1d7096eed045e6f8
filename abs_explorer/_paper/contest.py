"""Finding the best codes of a study, and measuring them on noise that the search never saw."""

import math
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from abs_explorer._analysis.optimize import optimize
from abs_explorer._codes.code import Code
from abs_explorer._files.loading import load
from abs_explorer._runtime.limits import MAX_FRAMES
from abs_explorer._simulation.gain import crossing
from abs_explorer._simulation.rare.estimate import estimate
from abs_explorer._simulation.simulate import simulate

from .best import FLOOR_FER, TARGET_FER, code_path, measurements, nr_rival
from .study import Study


def search_seconds(n: int, k: int) -> float:
    """The time for one search. The sizes of rate 1/2, which are the most quoted, get more."""
    return 1.5 * math.sqrt(n) * (1.5 if 2 * k == n >= 256 else 1)


class Contest:
    """One run over the best codes. Running again resumes, since everything is in the study."""

    def __init__(self, study: Study, progress: Callable[[float, str], None], **where: Any) -> None:
        """``where``: workers and client."""
        self._study, self._progress, self._where = study, progress, where

    def _path(self, code: Code, purpose: str) -> Path:
        path = self._study.results_path(code.n, code.k, f"best/{purpose}")
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def search(self, n: int, k: int, polar: bool) -> Code:
        """The best code of any family, or the best polar one."""
        path = code_path(self._study, n, k, polar)
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            optimize(
                n,
                k,
                max_seconds=search_seconds(n, k),
                family="polar" if polar else None,
                progress=self._progress,
                **self._where,
            ).save(path)
        return load(path)

    def estimate(self, code: Code, name: str, fer: float, runs: int) -> None:
        """Estimate its curve down to ``fer``."""
        estimate(
            code,
            down_to=fer,
            precision=1.1,
            max_runs=runs,
            results=self._path(code, "estimates"),
            label=_label(code, name),
            progress=lambda _, fraction: self._progress(fraction, _label(code, name)),
            **self._where,
        )

    def count(self, code: Code, name: str, errors: int) -> None:
        """Count errors where its estimated curve meets the target."""
        curve = measurements(self._study, code, estimated=True)
        simulate(
            code,
            round(crossing(curve, TARGET_FER).db, 2),
            adaptive=True,
            max_errors=errors,
            max_frames=MAX_FRAMES,
            results=self._path(code, "results"),
            label=_label(code, name),
            progress=lambda point: self._progress(point.frame_errors / errors, point.label),
            **self._where,
        )

    def run(self, sizes: Sequence[tuple[int, int]], errors: int = 50) -> Iterator[str]:
        """Do everything for each size, and yield each code's label when it is done."""
        for n, k in sizes:
            runs = 6 if n > 700 else 8
            for name, polar, fer in (("Best", False, FLOOR_FER), ("Best polar", True, TARGET_FER)):
                code = self.search(n, k, polar)
                self.estimate(code, name, fer, runs)
                self.count(code, name, errors)
                yield _label(code, name)
            if rival := nr_rival(n, k):
                self.estimate(rival, "5G", TARGET_FER, runs)
                yield _label(rival, "5G")


def _label(code: Code, name: str) -> str:
    return f"{name} ({code.n},{code.k}) L=32"
