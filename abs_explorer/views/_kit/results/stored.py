"""The study that ships with the package: its curves by name, and their gains at every size."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from abs_explorer._paper import findings, rivals
from abs_explorer._paper.claims import SIZES
from abs_explorer._paper.study import STORED, FinishedStudy
from abs_explorer._simulation.gain import Gain
from abs_explorer._simulation.point import Point
from abs_explorer.views._kit import controls
from abs_explorer.views._kit.sharing.prepared import prepared_cache
from abs_explorer.views._kit.theme import STYLES, Style

Size = tuple[int, int]
SHALLOW, DEEP = 1e-4, 1e-7
"""The rate down to which the stored curves are counted, and that to which they are estimated."""

AUTHORS = Style("The authors' ABS", "other", "diamond", "solid")
BEST = Style("Our best code", "gold", "diamond", "solid")
NR = Style("5G", "ink", "square", "dotted")


STUDY = FinishedStudy(STORED)


class Source(NamedTuple):
    """How a curve looks, and ``find(n, k, fer)``, which picks it for the rate where it is read."""

    style: Style
    find: Callable[[int, int, float], list[Point]]


def _counted(variant: str, family: str) -> Source:
    return Source(STYLES[family], lambda n, k, _: STUDY.counted(n, k, variant, family, 32))


def _estimated(style: Style, rival: rivals.Rival) -> Source:
    return Source(style, lambda n, k, fer: findings.rival_curve(STUDY, n, k, rival, fer))


SOURCES = {
    **{family: _counted("crc", family) for family in ("polar", "abs", "abs+")},
    **{f"plain {family}": _counted("plain", family) for family in ("polar", "abs")},
    "deep polar": _estimated(STYLES["polar"], rivals.POLAR),
    "deep abs": _estimated(STYLES["abs"], rivals.ABS),
    "deep authors": _estimated(AUTHORS, rivals.AUTHORS),
    "deep authors, L = 20": _estimated(AUTHORS, rivals.AUTHORS_SHORT),
    "deep plain polar": _estimated(STYLES["polar"], rivals.PLAIN_POLAR),
    "deep plain abs": _estimated(STYLES["abs"], rivals.PLAIN_ABS),
    "deep plain authors": _estimated(AUTHORS, rivals.PLAIN_AUTHORS),
    "best polar with a CRC": Source(STYLES["polar"], partial(findings.best_polar_with_crc, STUDY)),
    "best abs with a CRC": Source(STYLES["abs"], partial(findings.best_abs_with_crc, STUDY)),
    "searched polar": Source(
        STYLES["polar"], lambda n, k, _: findings.searched_curve(STUDY, n, k, polar=True)
    ),
    "searched": Source(BEST, lambda n, k, _: findings.searched_curve(STUDY, n, k)),
    "5G": Source(NR, lambda n, k, _: findings.nr_curve(STUDY, n, k)),
}


@prepared_cache
def curve(name: str, size: Size, fer: float = SHALLOW) -> list[Point]:
    """A stored curve; no points if the study has none."""
    return SOURCES[name].find(*size, fer)


class Comparison(NamedTuple):
    """The gain of one stored curve over another."""

    reference: str
    rival: str
    fer: float

    def curves(self, size: Size) -> tuple[list[Point], list[Point]]:
        """The reference's points and the rival's."""
        return curve(self.reference, size, self.fer), curve(self.rival, size, self.fer)

    def gain(self, size: Size) -> Gain | None:
        """None if a curve is missing, or ends too early."""
        return findings.gain_or_none(*self.curves(size), self.fer)

    def gains(self) -> dict[Size, Gain]:
        """At each of the paper's sizes that has both curves."""
        return _gains(self)

    def mean(self) -> float:
        """The average of those gains in dB; NaN if there are none."""
        found = [one.db for one in self.gains().values()]
        return sum(found) / len(found) if found else math.nan


@prepared_cache
def _gains(comparison: Comparison) -> dict[Size, Gain]:
    return {size: gain for size in SIZES if (gain := comparison.gain(size))}


def size_name(size: Size) -> str:
    """Such as ``(256, 77)``."""
    return f"({size[0]}, {size[1]})"


def size_choice(value: Size = (1024, 512), sizes: tuple[Size, ...] = SIZES) -> Any:
    """A drop-down of sizes."""
    return controls.choice("Size (n, k)", {size: size_name(size) for size in sizes}, value)
