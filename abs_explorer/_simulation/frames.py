"""Drawing, decoding and judging numbered frames: the work that is handed to an executor."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from abs_explorer._codes.code import Code, blueprint_of
from abs_explorer._decoding.choice import decode
from abs_explorer._decoding.decoded import Decoded
from abs_explorer._formats.result_records import Batch, Failure
from abs_explorer._runtime.digest import digest
from abs_explorer._runtime.host import thread_time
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


class _Frames(NamedTuple):
    numbers: NDArray[np.int64]
    sent: Bits
    llrs: Llrs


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


def _list_sizes(task: Task) -> list[int]:
    shorter = [size for size in _SHORT_LISTS if task.adaptive and size < task.list_size]
    return [*shorter, task.list_size]


def _can_screen(task: Task) -> bool:
    """Whether the ``int16`` decoder may settle the easy frames for the exact one.

    If no decision of its single path was in doubt, the exact decoder makes the same ones, and
    accepts them. Its risk can be several times higher, which takes a wide CRC. On a discrete
    channel rounding would not average out.
    """
    wanted = task.decoder == "fast" and len(_list_sizes(task)) > 1
    suited = isinstance(task.channel, BPSK) and task.code.structure.n <= _MAX_SCREEN_N
    return wanted and suited and ADAPTIVE_RISK * 2**task.code.crc.width >= 8 * _SCREEN_RISK


def _screen(code: Blueprint, llrs: Llrs) -> tuple[Decoded, NDArray[np.intp]]:
    """The screen's answers, and the frames that it leaves in doubt."""
    result = decode(code, llrs, 1, "int16")
    return result, np.flatnonzero(~result.crc_ok | (result.risk > _SCREEN_RISK) | result.saturated)


def decode_frames(task: Task, llrs: Llrs) -> Decoded:
    """Decode as the task says."""
    if not _can_screen(task):
        return decode_adaptively(task.code, llrs, _list_sizes(task), task.decoder)
    result, again = _screen(task.code, llrs)
    if again.size:
        result.replace(again, decode_adaptively(task.code, llrs[again], _list_sizes(task)))
    return result


def _failures(task: Task, frames: _Frames, decoded: Decoded) -> list[Failure]:
    numbers, sent, llrs = frames
    wrong = np.flatnonzero((decoded.codewords != sent).any(axis=1))
    if not wrong.size:
        return []
    sent, llrs, undetected = sent[wrong], llrs[wrong], decoded.crc_ok[wrong]
    difference = decoded.codewords[wrong] ^ sent
    bit_errors = task.code.messages(difference).sum(axis=1)  # the code is linear
    advantage = np.where(difference, np.where(sent, llrs, -llrs), 0).sum(axis=1, dtype=float)
    columns = numbers[wrong], bit_errors, undetected, undetected & (advantage > 0)
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return [Failure(task.seed, *row) for row in rows if row[1]]


def _draw(task: Task, first: int, stop: int) -> _Frames:
    drawn = draw_frames(task.code, task.channel, task.seed, first, stop)
    return _Frames(np.arange(first, stop), *drawn)


def _draw_and_screen(task: Task, first: int, stop: int, failures: list[Failure]) -> _Frames:
    """Add the failures among the frames that the screen settles, and return the other frames."""
    frames = _draw(task, first, stop)
    result, again = _screen(task.code, frames.llrs)
    result.codewords[again] = frames.sent[again]  # these are judged later
    failures += _failures(task, frames, result)
    return _Frames(frames.numbers[again], frames.sent[again], frames.llrs[again])


def _decode_and_judge(task: Task, frames: _Frames) -> list[Failure]:
    decoded = decode_adaptively(task.code, frames.llrs, _list_sizes(task), task.decoder)
    return _failures(task, frames, decoded)


def run_batch(task: Task, first: int, stop: int) -> Batch:
    """Simulate frames ``first`` up to ``stop``."""
    started, screens = thread_time(), _can_screen(task)
    values = _CHUNK_VALUES // 2 if screens else _CHUNK_VALUES  # leaving room for those that wait
    step = max(values // max(task.code.n, task.code.structure.n), 1)
    failures: list[Failure] = []
    waiting: list[_Frames] = []  # the few frames that a screen leaves, until they fill the lanes
    for at in range(first, stop, step):
        end = min(at + step, stop)
        if not screens:
            failures += _decode_and_judge(task, _draw(task, at, end))
            continue
        waiting.append(_draw_and_screen(task, at, end, failures))
        count = sum(len(frames.numbers) for frames in waiting)
        if 2 * count >= step or (count and end == stop):
            waiting = [_Frames(*map(np.concatenate, zip(*waiting, strict=True)))]
            failures += _decode_and_judge(task, waiting.pop())
    return Batch(first, stop, thread_time() - started, tuple(sorted(failures)))
