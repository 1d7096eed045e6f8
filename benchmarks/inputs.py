"""What the benchmarks compare with: the authors' files, and peers that the user has built."""

import subprocess
from pathlib import Path
from typing import NamedTuple

from abs_explorer import Design, load
from abs_explorer._paper.study import STORED, Study


class Inputs(NamedTuple):
    """The command line's options. ``peers`` has shell commands, by family or "adaptive"."""

    authors_files: Path | None
    peers: dict[str, str]

    def authors_design(self, n: int, rate: float, family: str = "abs") -> Design | None:
        """One of the authors' constructions, if their files were given."""
        if self.authors_files is None or family == "polar":
            return None
        prefix = "ABS_Plus" if family == "abs+" else "ABS"
        name = f"{prefix}_BPSK-AWGN_2.000dB_n{n}_R{rate:.1f}_u250000.txt"
        return load(self.authors_files / name)

    def design(self, n: int, k: int, family: str) -> Design:
        """The design that the authors' program decodes, or else ours of that size."""
        return self.authors_design(n, k / n, family) or Study(STORED).design(family, n, k)

    def peer_seconds(self, name: str, ebn0_db: float) -> float:
        """A peer's time for one frame; NaN without that peer."""
        if name not in self.peers:
            return float("nan")
        command = self.peers[name].replace("{ebn0}", str(ebn0_db))
        return float(subprocess.check_output(command, shell=True, text=True).split()[-1]) / 1000
