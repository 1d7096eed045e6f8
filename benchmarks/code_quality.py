"""Our ABS codes against the authors', at the paper's twelve sizes."""

import math
from pathlib import Path

import numpy as np

from abs_explorer import AWGN, Code, Design, construct, load, simulate
from abs_explorer._paper import DESIGN_EBN0_DB, SIZES

ERRORS = 3000


def authors_design(folder: Path, n: int, rate: float, family: str = "abs") -> Design:
    """One of the authors' construction files."""
    prefix = "ABS_Plus" if family == "abs+" else "ABS"
    return load(folder / f"{prefix}_BPSK-AWGN_2.000dB_n{n}_R{rate:.1f}_u250000.txt")


def _ebn0_near_one_percent(code: Code) -> float:
    low, high = 0.0, 4.0
    for _ in range(6):
        middle = (low + high) / 2
        (point,) = simulate(code, middle, adaptive=True, max_errors=60, max_frames=6000, seed=1)
        low, high = (middle, high) if point.fer > 0.01 else (low, middle)
    return round((low + high) / 2, 2)


def main(folder: Path) -> None:
    """Print the ratio of frame error rates at L = 32 with CRC-16."""
    print("| (n, k) | Eb/N0 | FER, ours | FER, authors' | ratio |\n|---|---|---|---|---|")
    ratios = []
    for n, k in SIZES:
        theirs = authors_design(folder, n, k / n).code(k, crc=16)
        ours = construct(n, AWGN(DESIGN_EBN0_DB, k / n)).code(k, crc=16)
        ebn0_db = _ebn0_near_one_percent(theirs)
        own, other = (
            simulate(code, ebn0_db, adaptive=True, max_errors=ERRORS, max_frames=10**7)[0].fer
            for code in (ours, theirs)
        )
        ratios.append(own / other)
        print(
            f"| ({n}, {k}) | {ebn0_db} | {own:.4f} | {other:.4f} | {own / other:.2f} |", flush=True
        )
    print(f"\nGeometric mean {np.exp(np.log(ratios).mean()):.3f}, largest {max(ratios):.2f}.")
    print(f"The standard error of one ratio is {math.sqrt(2 / ERRORS):.1%}.")
