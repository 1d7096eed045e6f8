"""What every decoder returns."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Decoded(NamedTuple):
    """What a decoder found for each frame."""

    codewords: NDArray[np.uint8]
    crc_ok: NDArray[np.bool_]
    risk: NDArray[np.float64]
    """The probability of the pruned children, each relative to the best path at that time."""
    saturated: NDArray[np.bool_]
    """The range of the decoder's numbers may have mattered; see ``is_saturated``."""
    delicate: NDArray[np.bool_]
    """float32 may have mattered in another way; see ``is_delicate``."""

    @classmethod
    def empty(cls, frames: int, n: int) -> "Decoded":
        """Room for ``frames`` answers."""
        codewords = np.empty((frames, n), np.uint8)
        crc_ok, saturated, delicate = np.zeros((3, frames), bool)
        return cls(codewords, crc_ok, np.zeros(frames), saturated, delicate)

    @classmethod
    def of_signs(cls, llrs: NDArray[np.floating]) -> "Decoded":
        """The answers when every word is a codeword."""
        result = cls.empty(*llrs.shape)
        result.codewords[:], result.crc_ok[:] = llrs < 0, True
        return result

    def replace(self, frames: NDArray[np.intp], better: "Decoded") -> None:
        """Overwrite the answers for some frames."""
        for name in self._fields:
            getattr(self, name)[frames] = getattr(better, name)
