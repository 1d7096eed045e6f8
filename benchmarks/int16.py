"""What the ``int16`` decoder loses against the default one, on the same frames."""

import math

from abs_explorer import Code, simulate
from abs_explorer._theory.structure import FAMILY_NAMES

from .inputs import Inputs
from .timing import show

_STEP_DB = 0.25
_CASES = [  # family, n, list size, Eb/N0, frames, adaptive
    ("abs", 1024, 32, 1.5, 50_000, False),
    ("abs", 1024, 32, 2.0, 600_000, True),
    ("abs", 1024, 1, 2.5, 200_000, False),
    ("polar", 1024, 32, 1.5, 40_000, False),
    ("abs+", 256, 32, 2.25, 100_000, False),
]


def _loss(code: Code, list_size: int, ebn0_db: float, frames: int, adaptive: bool) -> list[object]:
    """Both counts, and their ratio in dB by the curve's slope, with a 95% interval."""
    options = {"list_size": list_size, "max_frames": frames, "workers": 1}
    exact, rough = (
        simulate(code, ebn0_db, adaptive=adaptive, max_errors=None, decoder=name, **options)[0]
        for name in ("fast", "int16")
    )
    (before,) = simulate(code, ebn0_db - _STEP_DB, adaptive=True, max_errors=300, **options)
    slope = math.log(before.fer / exact.fer) / _STEP_DB
    differing = {one.frame for one in exact.failures} ^ {one.frame for one in rough.failures}
    loss = math.log(rough.frame_errors / exact.frame_errors) / slope
    margin = 1.96 * math.sqrt(len(differing)) / exact.frame_errors / slope
    return [f"{frames:,}", exact.frame_errors, rough.frame_errors, f"{loss:.3f} ± {margin:.3f}"]


def main(inputs: Inputs) -> None:
    """Codes of rate 1/2 with CRC-16."""
    rows = []
    for family, n, list_size, ebn0_db, frames, adaptive in _CASES:
        code = inputs.design(n, n // 2, family).code(n // 2, crc=16)
        name = f"{FAMILY_NAMES[family]} ({n}, {n // 2})"
        decoder = f"{list_size}, adaptive" if adaptive else list_size
        rows.append([name, decoder, ebn0_db, *_loss(code, list_size, ebn0_db, frames, adaptive)])
    show(["Code", "L", "Eb/N0", "Frames", "Errors, default", "Errors, `int16`", "Loss, dB"], rows)
