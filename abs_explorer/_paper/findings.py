"""What a study says: the curves and gains that the report and the last lessons show."""

from typing import NamedTuple

from abs_explorer._files.loading import load
from abs_explorer._simulation.gain import Gain, crossing, gain
from abs_explorer._simulation.point import Point

from .best import TARGET_FER, code_path, measurements, nr_rival
from .depth import best_curve, deep_curves
from .rivals import ABS, ABS_USE, ONE_PATH, PLAIN_POLAR, POLAR, POLAR_SHALLOW, POLAR_USE, Rival
from .study import Study


def rival_curve(study: Study, n: int, k: int, rival: Rival, fer: float) -> list[Point]:
    """A rival's estimated curve, with the CRC that is best at ``fer``; empty if there is none."""
    return best_curve(deep_curves(study, n, k).get(rival, []), fer)


def best_polar_with_crc(study: Study, n: int, k: int, fer: float) -> list[Point]:
    """Of every polar curve with a CRC and L = 32, 5G's included, the first at ``fer``."""
    found = deep_curves(study, n, k)
    estimated = [one for rival in (POLAR, POLAR_USE, POLAR_SHALLOW) for one in found.get(rival, [])]
    counted = study.counted(n, k, "crc", "polar", 32)
    return best_curve([*estimated, counted, nr_curve(study, n, k)], fer)


def best_abs_with_crc(study: Study, n: int, k: int, fer: float) -> list[Point]:
    """Our ABS code with a CRC, designed at 2 dB or at use: the first at ``fer``."""
    return best_curve([rival_curve(study, n, k, rival, fer) for rival in (ABS, ABS_USE)], fer)


def searched_curve(
    study: Study, n: int, k: int, polar: bool = False, estimated: bool = True
) -> list[Point]:
    """The curve of the best code found, or of the best polar one; empty if there is none."""
    path = code_path(study, n, k, polar)
    return measurements(study, load(path), estimated) if path.exists() else []


def nr_curve(study: Study, n: int, k: int) -> list[Point]:
    """The estimated curve of the 5G code with L = 32; empty if 5G has no such single code."""
    code = nr_rival(n, k)
    return measurements(study, code, estimated=True) if code else []


def gain_or_none(reference: list[Point], points: list[Point], fer: float) -> Gain | None:
    """``gain``, or None where a curve is missing or does not reach ``fer``."""
    try:
        return gain(reference, points, fer)
    except ValueError:
        return None


def lightest_words(study: Study, n: int, k: int) -> dict[str, tuple[int, int]]:
    """For the name of each rival without a CRC: its distance, and its words of that weight."""
    return {name: tuple(pair) for name, pair in study.notes(n, k).get("words", {}).items()}


class Rung(NamedTuple):
    """A code with one idea more than the one before."""

    idea: str
    points: list[Point]
    reach: Gain
    """The Eb/N0 at which it meets ``TARGET_FER``."""


def ladder(study: Study, n: int, k: int) -> list[Rung]:
    """From the plain polar code to the best one found. Ideas that were not measured are absent."""
    found = {
        "one path": rival_curve(study, n, k, ONE_PATH, TARGET_FER),
        "list": rival_curve(study, n, k, PLAIN_POLAR, TARGET_FER),
        "CRC": study.counted(n, k, "crc", "polar", 32),
        "swaps": study.counted(n, k, "crc", "abs", 32),
        "additions": study.counted(n, k, "crc", "abs+", 32),
        "dynamic bits": searched_curve(study, n, k),
    }
    return [Rung(idea, one, crossing(one, TARGET_FER)) for idea, one in found.items() if one]
