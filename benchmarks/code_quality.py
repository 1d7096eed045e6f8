"""Our ABS codes against the authors', at the paper's twelve sizes, with L = 32 and CRC-16."""

import sys
from statistics import geometric_mean

from abs_explorer import AWGN, Code, Design, construct, simulate
from abs_explorer._paper.claims import DESIGN_EBN0_DB, SIZES

from .inputs import Inputs
from .timing import show

_ERRORS_TIMES_N = 1_024_000
"""Long codes count fewer errors, so that every size takes about as long."""


def _ebn0_near_one_percent(code: Code) -> float:
    low, high = 0.0, 4.0
    for _ in range(8):
        middle = (low + high) / 2
        (point,) = simulate(code, middle, adaptive=True, max_errors=50, max_frames=5000, seed=1)
        low, high = (middle, high) if point.fer > 0.01 else (low, middle)
    return round((low + high) / 2, 2)


def _fer(code: Code, ebn0_db: float, errors: int) -> float:
    return simulate(code, ebn0_db, adaptive=True, max_errors=errors, max_frames=10**7)[0].fer


def _compare(theirs: Design, k: int) -> tuple[float, int, float, float, float]:
    """Eb/N0, the errors counted, their FER, and our two codes' over it."""
    ours = construct(theirs.n, AWGN(DESIGN_EBN0_DB, k / theirs.n))
    base, plain = theirs.code(k, 16), ours.code(k, 16)
    ebn0_db = _ebn0_near_one_percent(base)
    errors = _ERRORS_TIMES_N // theirs.n
    fer = _fer(base, ebn0_db, errors)
    ratio = _fer(plain, ebn0_db, errors) / fer
    targeted = _fer(ours.code(k, 16, target_list_size=32), ebn0_db, errors) / fer
    return ebn0_db, errors, fer, ratio, targeted


def main(inputs: Inputs) -> None:
    """Ours are designed at 2 dB, as theirs are."""
    rows, ratios = [], []
    for n, k in SIZES:
        theirs = inputs.authors_design(n, k / n)
        if theirs is None:
            print("Skipped: give --authors-files.")
            return
        ebn0_db, errors, fer, *both = _compare(theirs, k)
        ratios.append(both)
        rows.append([f"({n}, {k})", ebn0_db, errors, f"{fer:.4f}", *(f"{x:.3f}" for x in both)])
        print(*rows[-1], file=sys.stderr, flush=True)
    means = [f"{geometric_mean(column):.3f}" for column in zip(*ratios, strict=True)]
    header = ["(n, k)", "Eb/N0", "Errors", "Authors' FER", "By entropy", "`target_list_size=32`"]
    show(header, [*rows, ["Geometric mean", "", "", "", *means]])
