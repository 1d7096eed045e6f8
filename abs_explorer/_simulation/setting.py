"""What is being measured: a code, a channel and a decoder, as results record them."""

import math
from typing import Any

from abs_explorer._codes.code import Code, blueprint_of
from abs_explorer._codes.nr import is_nr_code
from abs_explorer._formats.result_records import Setting
from abs_explorer._runtime import checks
from abs_explorer._runtime.limits import MAX_LABEL
from abs_explorer._theory.channels import (
    BPSK,
    CHANNEL_TYPES,
    Channel,
    TableChannel,
    channel_type,
    describe,
)
from abs_explorer._theory.structure import FAMILY_NAMES


def _tidy(number: float) -> float:
    """Round away the noise of ``np.arange``, so that 1.2000000000000002 dB resumes 1.2 dB."""
    return float(f"{number:.10g}")


def canonical(channel: Channel, code: Code) -> Channel:
    """The same channel, with Eb/N0 counted at this code's rate."""
    if isinstance(channel, BPSK):
        shifted = channel.ebn0_db + 10 * math.log10(channel.rate / code.rate)
        return type(channel)(round(shifted, 7), code.rate)
    if isinstance(channel, TableChannel):
        return channel
    return CHANNEL_TYPES[channel_type(channel)](_tidy(describe(channel)[1]))


def check_label(label: Any) -> str:
    """Return ``label``, which must be one line of text."""
    if not isinstance(label, str):
        raise TypeError(f"label must be text, not {checks.show(label)}")
    if len(label) > MAX_LABEL or not label.isprintable():
        raise ValueError(
            f"label must be one line of at most {MAX_LABEL} characters, not {checks.show(label)}"
        )
    return label.strip()


def default_label(code: Code, list_size: int, decoder: str = "fast") -> str:
    """For instance ``ABS (1024,512) CRC-16 L=32``."""
    crc = f"CRC-{code.crc}" if code.crc else "no CRC"
    blueprint = blueprint_of(code)
    traits = {"dynamic": blueprint.dynamic, "systematic": blueprint.systematic}
    if blueprint.matching:
        traits[blueprint.matching.participle] = True
    words = [crc, *(name for name, held in traits.items() if held), f"L={list_size}"]
    words += [decoder] * (decoder != "fast")
    name = "5G" if is_nr_code(code) else FAMILY_NAMES[code.family]
    return f"{name} ({code.n},{code.k}) {' '.join(words)}"


def make_setting(
    code: Code,
    channel: Channel,
    list_size: int,
    adaptive: bool,
    label: str | None = None,
    decoder: str = "fast",
) -> Setting:
    """The setting of a run on a canonical channel."""
    label = check_label(default_label(code, list_size, decoder) if label is None else label)
    sizes, fingerprint = (code.n, code.k, code.crc, list_size), blueprint_of(code).fingerprint
    return Setting(label, code.family, *sizes, adaptive, *describe(channel), fingerprint, decoder)
