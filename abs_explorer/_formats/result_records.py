"""Results as their files hold them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from abs_explorer._runtime.digest import digest
from abs_explorer._theory.channels import CHANNEL_TYPES, Channel

OTHER_CHANNEL = "other"
"""In another tool's curve: a modem or a channel that we do not have, measured in Eb/N0."""

NOISE_NAMES = {
    OTHER_CHANNEL: "Eb/N0 (dB)",
    "awgn": "Eb/N0 (dB)",
    "rayleigh": "Mean Eb/N0 (dB) on Rayleigh fading",
    "bec": "Erasure probability",
    "bsc": "Crossover probability",
    "table": "Channel capacity",
}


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
    decoder: str = "fast"

    @property
    def noise_name(self) -> str:
        """What ``noise`` measures."""
        return NOISE_NAMES[self.channel.split("-")[0]]

    @property
    def task(self) -> str:
        """The key of stored results. The letter keeps spreadsheets from reading it as a number."""
        parts = self.code, self.channel, self.noise, self.list_size, int(self.adaptive)
        return "t" + digest(*parts)[:16] + ("" if self.decoder == "fast" else f"-{self.decoder}")

    def make_channel(self) -> Channel | None:
        """The channel, unless it is a table, which results do not hold."""
        if not self.n and self.channel not in ("bec", "bsc"):  # a plain table gives no rate
            return None
        if self.channel in ("awgn", "rayleigh"):
            return CHANNEL_TYPES[self.channel](self.noise, self.k / self.n)
        return CHANNEL_TYPES[self.channel](self.noise) if self.channel in ("bec", "bsc") else None


class Failure(NamedTuple):
    """One wrongly decoded frame. ``replay`` draws it again from ``seed`` and ``frame``."""

    seed: int
    frame: int
    bit_errors: int
    undetected: bool
    """The wrong word passed the CRC (always, if there is none)."""
    ml: bool
    """It was also likelier than the sent word, so a maximum-likelihood decoder errs too."""


@dataclass(frozen=True)
class Batch:
    """The outcome of frames ``first`` up to but not including ``stop``."""

    first: int
    stop: int
    seconds: float
    failures: tuple[Failure, ...]

    def cut(self, first: int, stop: int) -> "Batch":
        """The part from ``first`` to ``stop``, with its share of the time."""
        if (first, stop) == (self.first, self.stop):
            return self
        failures = tuple(failure for failure in self.failures if first <= failure.frame < stop)
        return Batch(
            first, stop, self.seconds * (stop - first) / (self.stop - self.first), failures
        )

    def pieces(self, most_failures: int) -> Iterator["Batch"]:
        """Consecutive parts with a bounded number of failures each."""
        first, pace = self.first, self.seconds / (self.stop - self.first)
        for at in range(0, max(len(self.failures), 1), most_failures):
            end = at + most_failures
            stop = self.failures[end].frame if end < len(self.failures) else self.stop
            yield Batch(first, stop, pace * (stop - first), self.failures[at:end])
            first = stop


Entry = tuple[Setting, int, Batch]
"""A setting, a seed, and frames simulated with them."""


class Totals(NamedTuple):
    """A point of another tool's curve."""

    setting: Setting
    frames: int
    frame_errors: int
    bit_errors: int
    stated: tuple[float, float | None] | None = None
    """A plain table's FER and BER. It gives no code, so n and k are 0, as are counts it lacks."""
