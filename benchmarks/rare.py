"""``estimate`` against counting, and against floors that are known exactly.

The counts are kept in ``data/rare.csv``. Delete that file to count them again.
"""

from pathlib import Path

import numpy as np
from scipy.special import ndtr, owens_t

from abs_explorer import BEC, Code, Point, construct, estimate, load, simulate, union_bound
from abs_explorer._paper.study import STORED, Study
from abs_explorer._simulation.gain import crossing
from testkit.subcodes import subcode

from .inputs import Inputs
from .timing import show

_COUNTS = Path(__file__).with_name("data") / "rare.csv"
_SEEDS = 1, 2, 3

CASES = (  # family, n, k, the checks: a CRC width or a kind of dynamic bits, list size
    ("polar", 32, 16, 0, 1),
    ("abs", 64, 32, 0, 1),
    ("abs+", 64, 48, 0, 1),
    ("abs+", 128, 40, 0, 1),
    ("polar", 128, 64, 16, 1),
    ("abs", 256, 128, 0, 1),
    ("abs+", 512, 256, 0, 1),
    ("abs", 64, 24, 4, 2),
    ("polar", 64, 32, "PAC", 2),
    ("abs+", 128, 64, 8, 2),
    ("abs", 32, 16, 0, 4),
    ("polar", 64, 32, 8, 4),
    ("abs+", 64, 32, "dynamic", 4),
    ("abs", 128, 64, 12, 4),
    ("abs+", 32, 12, 6, 8),
    ("abs", 64, 24, 16, 8),
    ("polar", 64, 40, "dynamic", 8),
    ("abs+", 32, 16, "PAC", 16),
    ("polar", 32, 16, 4, 32),
    ("abs", 32, 14, "dynamic", 32),
)
FLOORS = (  # of the paper's sizes: family, n, k, CRC width
    ("polar", 256, 128, 0),
    ("abs+", 256, 128, 0),
    ("abs", 256, 77, 8),
    ("abs", 512, 154, 0),
    ("polar", 512, 358, 4),
    ("polar", 1024, 512, 12),
)


def _code(family: str, n: int, k: int, checks: int | str) -> Code:
    design = construct(n, BEC(0.6 * (1 - k / n)), family)
    if checks == "dynamic":
        return subcode(design, k, 4, 8)
    return design.code(k, pac="1011011") if checks == "PAC" else design.code(k, checks)


def counted(family: str, n: int, k: int, checks: int | str, list_size: int) -> Point:
    """100 errors, where an estimate on a seed of its own puts the rate just below 1e-5."""
    code, label = _code(family, n, k, checks), f"{family} ({n},{k}) {checks} L={list_size}"
    stored = {one.label: one.ebn0_db for one in (load(_COUNTS) if _COUNTS.exists() else [])}
    if label not in stored:
        curve = estimate(code, down_to=4e-6, list_size=list_size, precision=1.25)
        stored[label] = round(crossing(curve, 7e-6).db, 2)
    options = {"list_size": list_size, "max_frames": 10**9, "results": _COUNTS, "label": label}
    return simulate(code, stored[label], **options)[0]


def _row(name: str, points: list[Point], truth: str, middle: float, hits: int) -> list[object]:
    ratio = np.mean([one.fer for one in points]) / middle
    return [name, points[0].ebn0_db, truth, f"{ratio:.2f}", hits]


def _covers(point: Point, count: Point) -> bool:
    """Whether the 95% interval of their ratio holds 1. The count has an error of its own."""
    side = int(point.fer < count.fer)
    ours, theirs = point.fer_interval[side] / point.fer, count.fer_interval[1 - side] / count.fer
    return bool(abs(np.log(point.fer / count.fer)) <= np.hypot(np.log(ours), np.log(theirs)))


def _against_count(family: str, n: int, k: int, checks: int | str, list_size: int) -> list[object]:
    count, code = counted(family, n, k, checks, list_size), _code(family, n, k, checks)
    points = [estimate(code, count.ebn0_db, list_size=list_size, seed=s)[0] for s in _SEEDS]
    hits = sum(_covers(point, count) for point in points)
    strict = sum(low <= count.fer <= high for low, high in (one.fer_interval for one in points))
    return [*_row(count.label, points, f"{count.fer:.2e}", count.fer, hits), strict]


def least_floor(code: Code, ebn0_db: float) -> float:
    """De Caen's lower bound on the chance that one of the lightest words beats the sent one."""
    words = code.light_words().astype(np.float32)
    weight = words[0].sum()
    height = np.sqrt(2 * weight * code.rate * 10 ** (ebn0_db / 10))
    correlations = (words @ words.T / weight).astype(float)
    both = ndtr(-height) - 2 * owens_t(height, np.sqrt((1 - correlations) / (1 + correlations)))
    return float((ndtr(-height) ** 2 / both.sum(axis=1)).sum())


def _against_floor(family: str, n: int, k: int, crc: int) -> list[object]:
    code = Study(STORED).design(family, n, k).code(k, crc)
    grid, heaviest = np.arange(2, 9, 0.05).round(2), 3 * code.minimum_distance() // 2 - 1
    bounds = union_bound(code, grid, heaviest)
    at = int(np.argmax(bounds < 1e-8))
    points = [estimate(code, grid[at], seed=seed)[0] for seed in _SEEDS]
    least, most = least_floor(code, grid[at]), bounds[at]
    hits = sum(bool(a <= most and least <= b) for a, b in (one.fer_interval for one in points))
    return _row(f"{family} ({n},{k}) {crc} L=32", points, f"{least:.2e} to {most:.2e}", most, hits)


def main(inputs: Inputs) -> None:
    """How often the intervals hold the truth."""
    header = ["Code, checks, list", "Eb/N0", "FER", "Estimate / FER", f"Covers, of {len(_SEEDS)}"]
    counts = [_against_count(*case) for case in CASES]
    show([*header, "Holds the bare count"], counts)
    floors = [_against_floor(*case) for case in FLOORS]
    show(header, floors)
    for name, rows in (("counts", counts), ("floors", floors)):
        hits = sum(int(str(row[4])) for row in rows)
        print(f"{hits} of {len(rows) * len(_SEEDS)} intervals cover the {name}.")
