"""What a readable decoder ends with."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Survivors(NamedTuple):
    """The final list, likeliest first."""

    codewords: NDArray[np.uint8]
    log_probabilities: NDArray[np.float64]
    crc_ok: NDArray[np.bool_]
    risk: float

    @property
    def winner(self) -> int:
        """The likeliest path that passes the CRC, or else the likeliest path."""
        return int(self.crc_ok.argmax())
