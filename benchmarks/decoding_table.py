"""The paper's table of decoding times (CRC-8, 2 dB) on our decoder, and the cost of each L."""

from abs_explorer._paper.claims import SIZES
from abs_explorer._paper.study import STORED, Study

from .decoding import frame_timer
from .inputs import Inputs
from .timing import medians, show

_DECODERS = ("polar", 32), ("abs", 20), ("abs", 32)
_LIST_SIZES = 1, 2, 4, 8, 16, 20, 32, 64, 128, 256


def main(inputs: Inputs) -> None:
    """Print microseconds per frame, on our designs."""
    study, rows = Study(STORED), []
    for n, k in SIZES:
        timers = {
            (family, size): frame_timer(study.design(family, n, k).code(k, 8), size, 2**18 // n)
            for family, size in _DECODERS
        }
        times = list(medians(timers, 9).values())
        figures = [f"{1e6 * value:.0f}" for value in times]
        rows.append([f"({n}, {k})", *figures, f"{times[2] / times[0]:.2f}"])
    show(["(n, k)", "Polar, L = 32", "ABS, L = 20", "ABS, L = 32", "ABS over polar"], rows)

    code = study.design("abs", 1024, 512).code(512, crc=16)
    by_size = medians({size: frame_timer(code, size, 256) for size in _LIST_SIZES}, 9)
    show(["L", *map(str, by_size)], [["µs", *(f"{1e6 * x:.0f}" for x in by_size.values())]])
