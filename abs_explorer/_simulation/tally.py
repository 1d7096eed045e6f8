"""Counting numbered frames, each at most once.

A batch lists its failed frames, so it can be cut anywhere. That is what makes counts independent
of how the work was divided, and lets overlapping files merge.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple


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


class Tally:
    """The frames of one setting and seed that have been simulated."""

    def __init__(self) -> None:
        self._batches: list[Batch] = []  # disjoint and in order

    def missing(self, batch: Batch) -> list[Batch]:
        """The parts of ``batch`` that are not counted yet."""
        parts, first = [], batch.first
        if not self._batches or first >= self._batches[-1].stop:
            return [batch]
        for known in self._batches:
            if first < min(known.first, batch.stop):
                parts.append(batch.cut(first, min(known.first, batch.stop)))
            first = max(first, known.stop)
        return [*parts, batch.cut(first, batch.stop)] if first < batch.stop else parts

    def add(self, batch: Batch) -> None:
        """Count whatever is new in ``batch``."""
        in_order = not self._batches or batch.first >= self._batches[-1].stop
        self._batches += self.missing(batch)
        if not in_order:
            self._batches.sort(key=lambda known: known.first)

    def spans(self) -> list[Batch]:
        """All that is counted, with neighbouring batches joined."""
        runs: list[list[Batch]] = []
        for batch in self._batches:
            if not runs or runs[-1][-1].stop != batch.first:
                runs.append([])
            runs[-1].append(batch)
        self._batches = [
            Batch(
                run[0].first,
                run[-1].stop,
                sum(batch.seconds for batch in run),
                tuple(failure for batch in run for failure in batch.failures),
            )
            for run in runs
        ]
        return list(self._batches)

    def start(self) -> Batch:
        """The unbroken run of frames from 0, which may be empty."""
        spans = self.spans()
        return spans[0] if spans and spans[0].first == 0 else Batch(0, 0, 0.0, ())
