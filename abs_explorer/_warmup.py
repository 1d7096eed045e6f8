"""Compiling every kernel that the pages use, so that no user has to wait for it."""

from . import AWGN, BEC, construct, simulate


def warm_up() -> None:
    """Run each kernel once on a tiny code. The result is cached on disk."""
    construct(8, BEC(0.5), "abs+")
    code = construct(64, AWGN(2.0, 0.5), quantizer="draft", workers=1).code(32, crc=4)
    code.trace(BEC(0.5).transmit(code.encode([0] * 32)))
    simulate(code, [0.0], max_errors=1, workers=1)
