"""Drawing one frame of a simulation again."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from abs_explorer._codes.code import Code, DecodeResult, blueprint_of, check_code, decode_result
from abs_explorer._decoding.choice import VECTOR_DECODERS, check_decoder, check_list_size
from abs_explorer._runtime import checks
from abs_explorer._runtime.limits import MAX_FRAMES, MAX_SEED
from abs_explorer._theory.channels import Channel, check_channel

from .frames import Task, decode_frames, draw_frame
from .setting import canonical


@dataclass(frozen=True, eq=False)
class Replay:
    """What was sent, received and decoded."""

    message: NDArray[np.uint8]
    codeword: NDArray[np.uint8]
    llrs: NDArray[np.float32]
    result: DecodeResult


def make_task(
    code: Any, channel: Any, list_size: Any, adaptive: Any, seed: Any, decoder: Any = "fast"
) -> Task:
    """Check the arguments that define a point."""
    blueprint = blueprint_of(check_code(code))
    check_decoder(blueprint, checks.choice("decoder", decoder, VECTOR_DECODERS))
    return Task(
        blueprint,
        canonical(check_channel("channel", channel), code),
        check_list_size(blueprint, list_size, decoder),
        checks.flag("adaptive", adaptive),
        checks.integer("seed", seed, 0, MAX_SEED),
        decoder,
    )


def replay(
    code: Code,
    channel: Channel,
    *,
    seed: int,
    frame: int,
    list_size: int = 32,
    adaptive: bool = False,
    decoder: str = "fast",
) -> Replay:
    """Draw and decode frame number ``frame`` of a simulation; see ``Point.failures``."""
    task = make_task(code, channel, list_size, adaptive, seed, decoder)
    frame = checks.integer("frame", frame, 0, MAX_FRAMES)
    message, codeword, llrs = draw_frame(code, task.channel, task.seed, frame)
    result = decode_result(task.code, decode_frames(task, llrs[None]), ())
    return Replay(message, codeword, llrs, result)
