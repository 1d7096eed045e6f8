"""Construction on every core: time, memory and quantization loss."""

import math
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from abs_explorer import AWGN, BEC, construct
from abs_explorer._paper.claims import DESIGN_EBN0_DB

from .inputs import Inputs
from .timing import seconds, show

_CASES = [
    *[(2048, rate, quantizer) for quantizer in ("standard", "fine") for rate in (0.3, 0.5, 0.7)],
    (1024, 0.5, "draft"),
    *[(n, 0.5, "standard") for n in (1024, 4096, 8192, 16384)],
]


def _measure(n: int, rate: float, quantizer: str) -> tuple[float, float, float]:
    """Seconds once the kernels are loaded, the whole process's peak in MB, and the loss."""
    channel, designs = AWGN(DESIGN_EBN0_DB, rate), []
    construct(16, channel, quantizer="draft")
    elapsed = seconds(lambda: designs.append(construct(n, channel, quantizer=quantizer)))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return elapsed, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024), designs[0].loss


def main(inputs: Inputs) -> None:
    """Build each ABS design in a process of its own."""
    rows = []
    for n, rate, quantizer in _CASES:
        # A spawned process would inherit this one's peak of memory.
        with ProcessPoolExecutor(1, get_context("forkserver")) as process:
            elapsed, peak, loss = process.submit(_measure, n, rate, quantizer).result()
        theirs = inputs.authors_design(n, rate) if n <= 2048 else None
        ideal = 1 - AWGN(DESIGN_EBN0_DB, rate).capacity
        losses = loss, theirs.entropies.mean() - ideal if theirs else math.nan
        costs = f"{elapsed:.2f}", f"{1000 * elapsed / n:.2f}", f"{peak:.0f}"
        rows.append([n, rate, quantizer, *costs, *(f"{value:.4f}" for value in losses)])
    show(["n", "Rate", "Quantizer", "Seconds", "ms per bit", "MB", "Loss", "Authors' loss"], rows)
    construct(16, BEC(0.5))
    print(f"BEC at n = 2^20: {seconds(construct, 2**20, BEC(0.5)):.2f} s")
