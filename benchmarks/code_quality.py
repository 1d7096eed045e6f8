"""Our ABS codes against the authors', at the paper's twelve sizes, with L = 32 and CRC-16."""

import math
import sys
from statistics import geometric_mean

from abs_explorer import AWGN, Code, Design, construct, simulate
from abs_explorer._paper import DESIGN_EBN0_DB, SIZES

from .inputs import Inputs
from .timing import show

ERRORS = 3000


def _ebn0_near_one_percent(code: Code) -> float:
    low, high = 0.0, 4.0
    for _ in range(8):
        middle = (low + high) / 2
        (point,) = simulate(code, middle, adaptive=True, max_errors=50, max_frames=5000, seed=1)
        low, high = (middle, high) if point.fer > 0.01 else (low, middle)
    return round((low + high) / 2, 2)


def _fer(design: Design, k: int, ebn0_db: float) -> float:
    code = design.code(k, crc=16)
    return simulate(code, ebn0_db, adaptive=True, max_errors=ERRORS, max_frames=10**7)[0].fer


def main(inputs: Inputs) -> None:
    """Ours are designed at 2 dB, as theirs are; where they lose, also at the measured Eb/N0."""
    rows, ratios = [], []
    for n, k in SIZES:
        theirs = inputs.authors_design(n, k / n)
        if theirs is None:
            print("Skipped: give --authors-files.")
            return
        ebn0_db = _ebn0_near_one_percent(theirs.code(k, 16))
        base = _fer(theirs, k, ebn0_db)
        ratio = _fer(construct(n, AWGN(DESIGN_EBN0_DB, k / n)), k, ebn0_db) / base
        again = _fer(construct(n, AWGN(ebn0_db, k / n)), k, ebn0_db) if ratio > 1 else math.nan
        ratios.append(ratio)
        print(f"({n}, {k}): {ratio:.3f}", file=sys.stderr, flush=True)
        rows.append([f"({n}, {k})", ebn0_db, f"{base:.4f}", f"{ratio:.3f}", f"{again / base:.3f}"])
    show(["(n, k)", "Eb/N0", "Authors' FER", "Ratio", "Designed at that Eb/N0"], rows)
    print(f"Geometric mean {geometric_mean(ratios):.2f}.")
    print(f"The standard error of one ratio is {math.sqrt(2 / ERRORS):.1%}.")
