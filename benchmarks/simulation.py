"""``simulate`` on ABS (1024,512) with L = 32 and CRC-16 at 2.5 dB, everything included."""

from functools import partial

from abs_explorer import simulate

from .inputs import Inputs
from .timing import medians, seconds, show

_EBN0_DB = 2.5
_FRAMES_AT_1E_7 = 100 / 1e-7


def main(inputs: Inputs) -> None:
    """Print frames per second, and what 100 errors at a rate of 1e-7 would cost at that pace."""
    code = inputs.design(1024, 512, "abs").code(512, crc=16)

    def per_frame(frames: int, adaptive: bool, workers: int, decoder: str = "fast") -> float:
        options = {"adaptive": adaptive, "workers": workers, "max_errors": None, "decoder": decoder}
        return seconds(simulate, code, _EBN0_DB, max_frames=frames, **options) / frames

    per_frame(100, True, 1)
    rivals = {
        "Authors' program": partial(inputs.peer_seconds, "abs", _EBN0_DB),
        "Full list, one worker": partial(per_frame, 2000, False, 1),
        "Full list, `int16`, one worker": partial(per_frame, 4000, False, 1, "int16"),
        "Adaptive, one worker": partial(per_frame, 100_000, True, 1),
        "Adaptive, two workers": partial(per_frame, 200_000, True, 2),
        "Adaptive, `int16`, one worker": partial(per_frame, 100_000, True, 1, "int16"),
    }
    times = medians(rivals, 9)
    peer = times["Authors' program"]
    rows = [
        [name, f"{1 / value:.0f}", f"{peer / value:.0f}×", f"{value * _FRAMES_AT_1E_7 / 3600:.1f}"]
        for name, value in times.items()
    ]
    show(["Run", "Frames per second", "Speed-up", "Hours for 1e9 frames"], rows)
