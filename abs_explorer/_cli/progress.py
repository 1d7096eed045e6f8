"""Progress bars with the time left. They go to stderr, and only if that is a terminal."""

from typing import Any


class Bar:
    """A bar that is told the fraction done."""

    def __init__(self, text: str = "") -> None:
        from tqdm import tqdm

        shape = "{desc} {percentage:3.0f}%|{bar}| {elapsed}, {remaining} left"
        self._bar: Any = tqdm(
            total=1, desc=text, bar_format=shape, disable=None, leave=False, smoothing=0
        )

    def show(self, fraction: float, text: str) -> None:
        """Move the bar."""
        self._bar.set_description_str(text, refresh=False)
        self._bar.n = min(fraction, 1)
        self._bar.refresh()

    def restart(self, fraction: float) -> None:
        """Estimate the time left from here on: ``fraction`` was done in an earlier run."""
        self._bar.reset()
        self._bar.initial = min(fraction, 1)

    def print(self, line: str) -> None:
        """Write a line to stdout without breaking the bar."""
        self._bar.clear()
        print(line, flush=True)

    def close(self) -> None:
        """Remove the bar."""
        self._bar.close()
