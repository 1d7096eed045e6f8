"""Construction on every core: time, memory and quantization loss."""

import math

from abs_explorer import AWGN, BEC, construct
from abs_explorer._paper.claims import DESIGN_EBN0_DB

from .inputs import Inputs
from .timing import in_own_process, seconds, show

_CASES = [
    *[(2048, rate, "standard") for rate in (0.3, 0.5, 0.7)],
    *[(2048, 0.5, quantizer) for quantizer in ("draft", "fine")],
    *[(1024, 0.5, quantizer) for quantizer in ("draft", "standard")],
]


def _measure(n: int, rate: float, quantizer: str) -> tuple[float, float]:
    """Seconds once the kernels are loaded, and the loss."""
    channel, designs = AWGN(DESIGN_EBN0_DB, rate), []
    construct(16, channel, quantizer="draft")
    elapsed = seconds(lambda: designs.append(construct(n, channel, quantizer=quantizer)))
    return elapsed, designs[0].loss


def main(inputs: Inputs) -> None:
    """Build each ABS design in a process of its own."""
    _measure(16, 0.5, "draft")  # compiling would count towards the peak
    rows = []
    for n, rate, quantizer in _CASES:
        (elapsed, loss), peak = in_own_process(_measure, n, rate, quantizer)
        theirs = inputs.authors_design(n, rate)
        ideal = 1 - AWGN(DESIGN_EBN0_DB, rate).capacity
        losses = loss, theirs.entropies.mean() - ideal if theirs else math.nan
        costs = f"{elapsed:.2f}", f"{peak:.0f}"
        rows.append([n, rate, quantizer, *costs, *(f"{value:.4f}" for value in losses)])
    show(["n", "Rate", "Quantizer", "Seconds", "MB", "Loss", "Authors' loss"], rows)
    construct(16, BEC(0.5))
    print(f"BEC at n = 2^20: {seconds(construct, 2**20, BEC(0.5)):.2f} s")
