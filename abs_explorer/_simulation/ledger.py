"""Where runs record their frames, and resume from. This one is in memory."""

import threading
from collections.abc import Iterable

from abs_explorer._formats.result_records import Batch, Entry, Setting

from .point import Point
from .tally import Tally


def entries_of(points: Iterable[Point]) -> list[Entry]:
    """Everything that the points count."""
    return [(point._setting, *span) for point in points for span in point._spans]


class Ledger:
    """A tally for each setting and seed. Safe to read while another thread records."""

    def __init__(self, entries: Iterable[Entry] = ()) -> None:
        self._tallies: dict[Setting, dict[int, Tally]] = {}
        self._lock = threading.RLock()
        Ledger.record(self, entries)

    def _tally(self, setting: Setting, seed: int) -> Tally:
        return self._tallies.get(setting, {}).get(seed) or Tally()

    def start(self, setting: Setting, seed: int) -> Batch:
        """The recorded frames from 0 onwards, from which a run resumes."""
        with self._lock:
            return self._tally(setting, seed).start()

    def record(self, entries: Iterable[Entry]) -> None:
        """Count the frames that are new."""
        with self._lock:
            for setting, seed, batch in entries:
                self._tallies.setdefault(setting, {}).setdefault(seed, Tally()).add(batch)

    def points(self) -> list[Point]:
        """One point for each setting. Different seeds are independent frames, so they add up."""
        with self._lock:
            return [
                Point._count(
                    setting,
                    tuple((seed, span) for seed, tally in seeds.items() for span in tally.spans()),
                )
                for setting, seeds in self._tallies.items()
            ]
