"""Estimates as their files hold them."""

from typing import NamedTuple

from .result_records import Setting

FAILED_LISTING = -1
"""The ``listed_weight`` that older releases wrote where their search failed on a shortened code."""


class RunValue(NamedTuple):
    """What one independent run found at one point."""

    fer: float
    floor: float
    """The part of ``fer`` in which a listed light word wins."""

    @classmethod
    def of(cls, fer: float, floor: float) -> "RunValue":
        """Rounded to the digits that a file keeps, so that a resumed run gives the same answer."""
        return cls(float(f"{fer:.3e}"), float(f"{floor:.3e}"))


class EstimateRecord(NamedTuple):
    """The runs 0, 1, … of one setting and seed."""

    setting: Setting
    seed: int
    listed_weight: int
    """Every codeword up to this weight was listed."""
    runs: tuple[RunValue, ...]

    @property
    def is_sound(self) -> bool:
        """False if the runs lack their floor, as ``FAILED_LISTING`` says."""
        return self.listed_weight != FAILED_LISTING
