"""What is being measured: a code, a channel and a decoder, as results record them."""

import hashlib
import math
from dataclasses import astuple, dataclass, field
from typing import Any

from .. import _checks
from .._channels import AWGN, CHANNEL_TYPES, Channel, TableChannel, channel_type
from .._code import Code
from .._structure import FAMILY_NAMES

MAX_LABEL = 200


def digest(*parts: object) -> str:
    """A hash of some values, in hex. Stored results depend on it."""
    return hashlib.sha256("|".join(map(str, parts)).encode()).hexdigest()


def _tidy(number: float) -> float:
    """Round away the noise of ``np.arange``, so that 1.2000000000000002 dB resumes 1.2 dB."""
    return float(f"{number:.10g}")


def canonical(channel: Channel, code: Code) -> Channel:
    """The same channel, with Eb/N0 counted at this code's rate."""
    if isinstance(channel, AWGN):
        shifted = channel.ebn0_db + 10 * math.log10(channel.rate / code.rate)
        return AWGN(round(shifted, 7), code.rate)
    if isinstance(channel, TableChannel):
        return channel
    return CHANNEL_TYPES[channel_type(channel)](_tidy(describe(channel)[1]))


def describe(channel: Any) -> tuple[str, float]:
    """A name and one number: Eb/N0 in dB, a probability, or for a table its capacity."""
    if isinstance(channel, TableChannel):
        return "table-" + digest(channel.table)[:12], round(channel.capacity, 6)
    return channel_type(channel), astuple(channel)[0]


def check_label(label: Any) -> str:
    """Return ``label``, which must be one line of text."""
    if not isinstance(label, str):
        raise TypeError(f"label must be text, not {_checks.show(label)}")
    if len(label) > MAX_LABEL or not label.isprintable():
        raise ValueError(
            f"label must be one line of at most {MAX_LABEL} characters, not {_checks.show(label)}"
        )
    return label.strip()


def default_label(code: Code, list_size: int) -> str:
    """For instance ``ABS (1024,512) CRC-16 L=32``."""
    crc = f"CRC-{code.crc}" if code.crc else "no CRC"
    return f"{FAMILY_NAMES[code.family]} ({code.n},{code.k}) {crc} L={list_size}"


@dataclass(frozen=True)
class Setting:
    """Everything about a point but its counts."""

    label: str = field(compare=False)
    family: str = field(compare=False)
    n: int
    k: int
    crc: int
    list_size: int
    adaptive: bool
    channel: str
    noise: float
    code: str

    @classmethod
    def of(
        cls, code: Code, channel: Channel, list_size: int, adaptive: bool, label: str | None = None
    ) -> "Setting":
        """The setting of a run on a canonical channel."""
        label = check_label(default_label(code, list_size) if label is None else label)
        sizes = code.n, code.k, code.crc, list_size
        return cls(label, code.family, *sizes, adaptive, *describe(channel), code._fingerprint)

    @property
    def task(self) -> str:
        """The key of stored results. The letter keeps spreadsheets from reading it as a number."""
        parts = self.code, self.channel, self.noise, self.list_size, int(self.adaptive)
        return "t" + digest(*parts)[:16]

    def make_channel(self) -> Channel | None:
        """The channel, unless it is a table, which results do not hold."""
        if self.channel == "awgn":
            return AWGN(self.noise, self.k / self.n)
        return CHANNEL_TYPES[self.channel](self.noise) if self.channel in ("bec", "bsc") else None
