"""Drawing, decoding and judging numbered frames: the work that is handed to an executor."""

import time
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from abs_explorer._codes.code import Code, blueprint_of
from abs_explorer._decoding.choice import decode
from abs_explorer._decoding.decoded import Decoded
from abs_explorer._formats.result_records import Batch, Failure
from abs_explorer._runtime.digest import digest
from abs_explorer._runtime.random import random_words
from abs_explorer._theory.blueprint import Blueprint
from abs_explorer._theory.channels import BPSK, Channel, describe, send
from abs_explorer._theory.encoding import SLICE, unpack

from .setting import canonical

Bits = NDArray[np.uint8]
Llrs = NDArray[np.float32]

ADAPTIVE_RISK = 2.0**-18
"""A short list's answer stands if its chance of hiding an undetected error is below this."""

_SHORT_LISTS = (1, 4)
_SCREEN_RISK = 2.0**-5
_MAX_SCREEN_N = 2048
_CHUNK_VALUES = 2**19


@dataclass(frozen=True)
class Task:
    """One point to simulate, on a canonical channel."""

    code: Blueprint
    channel: Channel
    list_size: int
    adaptive: bool
    seed: int
    decoder: str = "fast"


def draw_frames(
    code: Blueprint, channel: Channel, seed: int, first: int, stop: int
) -> tuple[Bits, Llrs]:
    """The codewords and LLRs of frames ``first`` to ``stop``, whatever decodes them."""
    keys = digest(code.fingerprint, *describe(channel), seed)
    first_slice, skipped = divmod(first, SLICE)
    messages = np.empty((-(-stop // SLICE) - first_slice, code.k), np.uint64)
    random_words(np.uint64(int(keys[:16], 16)), first_slice, messages)
    codewords = unpack(code.encode_words(messages), stop - first, skipped)
    return codewords, send(channel, int(keys[16:32], 16), first, codewords)


def draw_frame(code: Code, channel: Channel, seed: int, frame: int) -> tuple[Bits, Bits, Llrs]:
    """The message, codeword and LLRs of one frame of a simulation."""
    blueprint = blueprint_of(code)
    codewords, llrs = draw_frames(blueprint, canonical(channel, code), seed, frame, frame + 1)
    return blueprint.messages(codewords)[0], codewords[0], llrs[0]


def decode_adaptively(
    code: Blueprint, llrs: Llrs, list_sizes: list[int], decoder: str = "fast"
) -> Decoded:
    """Try each list size in turn, on the frames that the one before left in doubt.

    A short list differs from a long one only if it pruned the sent path, which has probability
    ``risk``. A wrong path then passes the CRC once in 2^width times. Without a CRC, the
    dynamic bits that came after the pruning are credited in the same way.
    """
    credit = len(list_sizes) > 1 and bool(code.dynamic) and not code.crc.width
    result = decode(code, llrs, list_sizes[0], decoder, credit=credit)
    if len(list_sizes) > 1:
        sure = result.crc_ok & (result.risk < ADAPTIVE_RISK * 2**code.crc.width)
        again = np.flatnonzero(~sure)
        if again.size:
            result.replace(again, decode_adaptively(code, llrs[again], list_sizes[1:], decoder))
    return result


def _can_screen(code: Blueprint, channel: Channel) -> bool:
    """Whether the ``int16`` decoder may settle the easy frames for the exact one.

    If no decision of its single path was in doubt, the exact decoder makes the same ones, and
    accepts them. Its risk can be several times higher, which takes a wide CRC. On a discrete
    channel rounding would not average out.
    """
    suited = isinstance(channel, BPSK) and code.structure.n <= _MAX_SCREEN_N
    return suited and ADAPTIVE_RISK * 2**code.crc.width >= 8 * _SCREEN_RISK


def decode_frames(task: Task, llrs: Llrs) -> Decoded:
    """Decode as the task says."""
    shorter = [size for size in _SHORT_LISTS if task.adaptive and size < task.list_size]
    code, sizes = task.code, [*shorter, task.list_size]
    if task.decoder != "fast" or not shorter or not _can_screen(code, task.channel):
        return decode_adaptively(code, llrs, sizes, task.decoder)
    result = decode(code, llrs, 1, "int16")
    again = np.flatnonzero(~result.crc_ok | (result.risk > _SCREEN_RISK) | result.saturated)
    if again.size:
        result.replace(again, decode_adaptively(code, llrs[again], sizes))
    return result


def _failures(task: Task, first: int, stop: int) -> list[Failure]:
    code = task.code
    sent, llrs = draw_frames(code, task.channel, task.seed, first, stop)
    decoded = decode_frames(task, llrs)
    difference = decoded.codewords ^ sent
    wrong = np.flatnonzero(difference.max(axis=1))
    if not wrong.size:
        return []
    difference, llrs, undetected = difference[wrong], llrs[wrong], decoded.crc_ok[wrong]
    bit_errors = code.messages(difference).sum(axis=1)  # the code is linear
    advantage = np.where(difference, np.where(sent[wrong], llrs, -llrs), 0).sum(axis=1, dtype=float)
    columns = first + wrong, bit_errors, undetected, undetected & (advantage > 0)
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return [Failure(task.seed, *row) for row in rows if row[1]]


def run_batch(task: Task, first: int, stop: int) -> Batch:
    """Simulate frames ``first`` up to ``stop``."""
    started = time.thread_time()
    step = max(_CHUNK_VALUES // max(task.code.n, task.code.structure.n), 1)
    failures = [
        failure
        for at in range(first, stop, step)
        for failure in _failures(task, at, min(at + step, stop))
    ]
    return Batch(first, stop, time.thread_time() - started, tuple(failures))
