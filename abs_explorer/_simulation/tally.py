"""Counting numbered frames, each at most once.

A batch lists its failed frames, so it can be cut anywhere. That is what makes counts independent
of how the work was divided, and lets overlapping files merge.
"""

from abs_explorer._formats.result_records import Batch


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
