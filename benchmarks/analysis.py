"""The time and memory of exact distances, and the time of an estimated curve."""

import resource
import time

from abs_explorer import estimate
from abs_explorer._paper.claims import SIZES
from abs_explorer._paper.study import STORED, Study
from abs_explorer._theory.structure import FAMILIES

from .inputs import Inputs
from .timing import seconds, show


def main(inputs: Inputs) -> None:
    """Run it alone: the memory is the peak of the whole process."""
    study = Study(STORED)
    study.design("abs+", *SIZES[0]).code(8).minimum_distance()  # compiles
    rows = []
    for n, k in SIZES:
        codes = [study.design(family, n, k).code(k) for family in FAMILIES]
        times = [seconds(lambda one: one.weight_spectrum(one.minimum_distance()), c) for c in codes]
        rows.append([f"({n}, {k})", *(f"{value:.2f}" for value in times)])
    show(["Seconds for the distance and its count", *FAMILIES], rows)
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB\n")

    code, started = study.design("abs", 1024, 512).code(512, 16), time.perf_counter()
    last = estimate(code, down_to=1e-7, precision=1.5)[-1]
    print(f"A curve to 1e-7 took {time.perf_counter() - started:.0f} s, and ends at {last}")
