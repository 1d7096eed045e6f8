"""Drawing one frame of a simulation again."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _checks
from .._channels import Channel, check_channel
from .._code import Code, DecodeResult
from .._limits import MAX_FRAMES, MAX_SEED
from .frames import Task, decode_frames, draw_frame
from .setting import canonical


@dataclass(frozen=True, eq=False)
class Replay:
    """What was sent, received and decoded."""

    message: NDArray[np.uint8]
    codeword: NDArray[np.uint8]
    llrs: NDArray[np.float32]
    result: DecodeResult


def check_code(code: Any) -> Code:
    """Return ``code``, which must be a code."""
    if not isinstance(code, Code):
        raise TypeError(f"code must be a Code, such as design.code(k), not {_checks.show(code)}")
    return code


def make_task(code: Any, channel: Any, list_size: Any, adaptive: Any, seed: Any) -> Task:
    """Check the arguments that define a point."""
    return Task(
        check_code(code),
        canonical(check_channel("channel", channel), code),
        code._check_list_size(list_size),
        _checks.flag("adaptive", adaptive),
        _checks.integer("seed", seed, 0, MAX_SEED),
    )


def replay(
    code: Code,
    channel: Channel,
    *,
    seed: int,
    frame: int,
    list_size: int = 32,
    adaptive: bool = False,
) -> Replay:
    """Draw and decode frame number ``frame`` of a simulation; see ``Point.failures``."""
    task = make_task(code, channel, list_size, adaptive, seed)
    frame = _checks.integer("frame", frame, 0, MAX_FRAMES)
    message, codeword, llrs = draw_frame(code, task.channel, task.seed, frame)
    return Replay(message, codeword, llrs, code._result(decode_frames(task, llrs[None]), ()))
