"""Our ABS codes against the authors', at the paper's twelve sizes, with L = 32 and CRC-16."""

import math

import numpy as np

from abs_explorer import AWGN, Code, construct, simulate
from abs_explorer._paper import DESIGN_EBN0_DB, SIZES

from .inputs import Inputs
from .timing import show

ERRORS = 3000


def _ebn0_near_one_percent(code: Code) -> float:
    low, high = 0.0, 4.0
    for _ in range(7):
        middle = (low + high) / 2
        (point,) = simulate(code, middle, adaptive=True, max_errors=100, max_frames=10**4, seed=1)
        low, high = (middle, high) if point.fer > 0.01 else (low, middle)
    return round((low + high) / 2, 2)


def _fer(code: Code, ebn0_db: float) -> float:
    return simulate(code, ebn0_db, adaptive=True, max_errors=ERRORS, max_frames=10**7)[0].fer


def main(inputs: Inputs) -> None:
    """Ours are designed at 2 dB, as theirs are, and also at the Eb/N0 of the measurement."""
    rows, ratios = [], []
    for n, k in SIZES:
        theirs = inputs.authors_design(n, k / n)
        if theirs is None:
            print("Skipped: give --authors-files.")
            return
        ebn0_db = _ebn0_near_one_percent(theirs.code(k, 16))
        designs = [construct(n, AWGN(value, k / n)) for value in (DESIGN_EBN0_DB, ebn0_db)]
        base, *ours = (_fer(design.code(k, 16), ebn0_db) for design in (theirs, *designs))
        ratios.append([fer / base for fer in ours])
        rows.append([f"({n}, {k})", ebn0_db, f"{base:.4f}", *(f"{x:.2f}" for x in ratios[-1])])
    rows.append(["geometric mean", "", "", *(f"{x:.2f}" for x in np.exp(np.log(ratios).mean(0)))])
    show(["(n, k)", "Eb/N0", "Authors' FER", "Ours at 2 dB", "Ours at that Eb/N0"], rows)
    print(f"The standard error of one ratio is {math.sqrt(2 / ERRORS):.1%}.")
