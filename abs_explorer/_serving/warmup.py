"""Compiling every kernel that the pages use, so that no user has to wait for it."""

from abs_explorer._construction.build import construct
from abs_explorer._simulation.simulate import simulate
from abs_explorer._theory.channels import AWGN, BEC, Rayleigh


def warm_up() -> None:
    """Run each kernel once on a tiny code. The result is cached on disk."""
    construct(8, BEC(0.5), "abs+")
    design = construct(64, AWGN(2.0, 0.5), quantizer="draft", workers=1)
    design.code(32, systematic=True).encode([0] * 32)
    code = design.code(32, crc=4)
    code.trace(BEC(0.5).transmit(code.encode([0] * 32), seed=0))
    code.light_words(workers=1)
    simulate(code, channels=[AWGN(0.0, 0.5), Rayleigh(0.0, 0.5)], max_errors=1, workers=1)
