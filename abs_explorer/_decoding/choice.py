"""Which decoder a frame goes to."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime import checks
from abs_explorer._runtime.limits import MAX_LIST, MAX_LIST_TIMES_N, MAX_TRACE_LIST, MAX_TRACE_N
from abs_explorer._theory.blueprint import Blueprint

from .decoded import Decoded
from .lanes.batch import MAX_FAST_LIST, MAX_LANES, decode_fast, is_discrete
from .lanes.costs import MAX_COST_N
from .lanes.schedule import build_schedule
from .readable.decoders import DECODERS, decode_readable
from .readable.trace import Trace, Tracer

VECTOR_DECODERS = ("fast", "int16")

_schedule = lru_cache(maxsize=32)(build_schedule)


def check_decoder(code: Blueprint, decoder: str, tracing: bool = False) -> str:
    """Return the name of a decoder that can decode ``code``."""
    checks.choice("decoder", decoder, tuple(DECODERS) if tracing else (*VECTOR_DECODERS, *DECODERS))
    if decoder in ("classic", "double-bits") and code.structure.family != "polar":
        raise ValueError(
            f"decoder {decoder!r} is for polar codes, but this code swaps or adds bits; use 'abs'"
        )
    if decoder == "int16" and code.structure.n > MAX_COST_N:
        raise ValueError(
            f"decoder 'int16' is for n up to {MAX_COST_N}, not {code.structure.n}; use 'fast'"
        )
    return decoder


def check_list_size(code: Blueprint, list_size: int, decoder: str = "fast") -> int:
    """The number of paths to keep: more than there are words would change nothing."""
    n, words = code.structure.n, 1 << min(len(code.information), 62)
    paths = min(checks.integer("list_size", list_size, 1, 2**62), words)
    largest = min(MAX_LIST, MAX_LIST_TIMES_N // n)
    if largest < 32:
        raise ValueError(f"n must be at most {MAX_LIST_TIMES_N // 32} to decode, not {n}")
    if decoder == "int16":
        checks.integer("list_size for decoder 'int16'", paths, 1, MAX_FAST_LIST)
    return checks.integer(f"list_size at n = {n}", paths, 1, largest)


def check_trace_size(code: Blueprint, list_size: int) -> int:
    """The list size, if a trace of this size fits in memory."""
    checks.integer("n for a trace", code.structure.n, 2, MAX_TRACE_N)
    return checks.integer("list_size for a trace", list_size, 1, MAX_TRACE_LIST)


def decode(
    code: Blueprint,
    llrs: NDArray[np.floating],
    list_size: int,
    decoder: str = "fast",
    careful: bool = False,
    credit: bool = False,
) -> Decoded:
    """Decode checked LLRs of shape (frames, n). ``careful`` redoes the delicate ones in float64.

    A simulation is not careful: float32 then gives another guess, but not a worse one.
    ``credit`` lets the dynamic bits that the answer has passed lower its ``risk``.
    """
    if code.k == code.n:  # any list gives the signs, but the first bits' LLRs would round to 0
        return Decoded.of_signs(llrs)
    if not code.matching:
        return _decode_mother(code, llrs, list_size, decoder, careful, credit)
    result = _decode_mother(code, code.matching.receive(llrs), list_size, decoder, careful, credit)
    return result._replace(codewords=result.codewords.take(code.sent, 1))


def _decode_mother(
    code: Blueprint,
    llrs: NDArray[np.floating],
    list_size: int,
    decoder: str,
    careful: bool = False,
    credit: bool = False,
) -> Decoded:
    if code.k == code.structure.n:
        return Decoded.of_signs(llrs)
    if decoder == "int16" and credit:  # it skips the nodes whose checks would be credited
        decoder = "fast"
    if decoder == "int16":
        result = decode_fast(_schedule(code, False, False), llrs, list_size, np.uint16)
        return _redo(result, result.saturated, code, llrs, list_size, "fast")
    if decoder != "fast" or list_size > MAX_LANES:
        kind = DECODERS["abs" if decoder == "fast" else decoder]
        return decode_readable(kind(code, list_size), llrs)
    result = decode_fast(_schedule(code, credit), llrs, list_size)
    doubtful = result.saturated
    if list_size > MAX_FAST_LIST:  # stored runs of such lists were made in float64, ties and all
        doubtful = doubtful | result.delicate | is_discrete(llrs)
    elif careful and np.count_nonzero(result.delicate):
        delicate = np.flatnonzero(result.delicate)
        doubtful[delicate] |= ~is_discrete(llrs[delicate])
    return _redo(result, doubtful, code, llrs, list_size, "abs")


def _redo(
    result: Decoded,
    doubtful: NDArray[np.bool_],
    code: Blueprint,
    llrs: NDArray[np.floating],
    list_size: int,
    decoder: str,
) -> Decoded:
    """``result``, with the ``doubtful`` frames decoded again by a more precise decoder."""
    if np.count_nonzero(doubtful):
        again = np.flatnonzero(doubtful)
        result.replace(again, _decode_mother(code, llrs[again], list_size, decoder))
    return result


def trace(code: Blueprint, frame: NDArray[np.floating], list_size: int, decoder: str) -> Trace:
    """Decode one checked frame with a readable decoder, recording every step."""
    tracer = Tracer()
    mother = code.matching.receive(frame[None])[0] if code.matching else frame
    record = tracer.finish(DECODERS[decoder](code, list_size, tracer).decode(mother))
    return replace(record, codewords=record.codewords.take(code.sent, 1))
