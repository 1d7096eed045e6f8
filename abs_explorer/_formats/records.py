"""Designs and codes as their files hold them."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime import checks
from abs_explorer._theory.channels import Channel
from abs_explorer._theory.structure import Structure

Floats = NDArray[np.float64]


class LayerRecord(NamedTuple):
    """The stored fields of a ``Layer``."""

    entropies_before: Floats
    entropies: Floats
    scores: Floats
    candidates: NDArray[np.uint8]


class DesignRecord(NamedTuple):
    """The fields of a ``Design``. Entropies are NaN if only the order is known."""

    structure: Structure
    family: str
    entropies: Floats
    order: NDArray[np.int64]
    channel: Channel | None = None
    method: str = ""
    layers: tuple[LayerRecord, ...] = ()

    @classmethod
    def bare(cls, structure: Structure, family: str, order: NDArray[np.int64]) -> "DesignRecord":
        """A design of which only the order is known."""
        return cls(structure, family, np.full(structure.n, np.nan), order)


class CodeRecord(NamedTuple):
    """Layers, and the arguments of ``Design.code`` that make the code; that checks them."""

    structure: Structure
    family: str
    choices: dict[str, Any]

    @property
    def version(self) -> int:
        """The oldest version of the JSON and link formats that can hold the code."""
        return 1 if self.choices.keys() <= {"crc", "information_set"} else 2


class MatrixRecord(NamedTuple):
    """A linear code, as rows of bits."""

    rows: NDArray[np.uint8]
    generates: bool
    """Whether the rows are codewords. If not, they are parity checks."""


def full_order(values: Any, n: int) -> NDArray[np.int64]:
    """Check a reliability order, which lists every position once."""
    if len(values) != n:
        cause = "; the file may be truncated" if len(values) < n else ""
        raise ValueError(f"the order must list all {n} positions, but has {len(values)}{cause}")
    return checks.positions("the order", values, n)
