"""The best codes found by ``optimize``, and the measurements that confirm them."""

from pathlib import Path

from abs_explorer._codes.code import Code, blueprint_of
from abs_explorer._codes.nr import nr_code
from abs_explorer._files.loading import load
from abs_explorer._runtime import checks
from abs_explorer._simulation.point import Point, curves, setting_of
from abs_explorer._theory.structure import parse_family

from .claims import SIZES
from .study import STORED, Study

BEST_SIZES = ((128, 64), *SIZES)
NR_SIZES = ((200, 100), (432, 140), (864, 512))
"""Lengths that are not powers of two, at which the best code is set beside 5G's."""

TARGET_FER, FLOOR_FER = 1e-4, 1e-6


def code_path(study: Study, n: int, k: int, polar: bool) -> Path:
    """Where the best code of any family is kept, or the best polar one."""
    return study.folder / "best" / f"{n}_{k}{'_polar' * polar}.json"


def nr_rival(n: int, k: int) -> Code | None:
    """The 5G code of this size, unless 5G would cut the message in two."""
    try:
        return nr_code(k, n)
    except ValueError:
        return None


def measurements(study: Study, code: Code, estimated: bool) -> list[Point]:
    """The counted or the estimated curve of a stored code, or of its 5G rival, at L = 32."""
    points = study.points(code.n, code.k, "best/estimates" if estimated else "best/results")
    key = blueprint_of(code).fingerprint
    return next(iter(curves(point for point in points if setting_of(point).code == key)), [])


def best_code(n: int, k: int, family: str | None = None) -> Code:
    """The stored best (n, k) code for a list of 32 at FER 1e-4, or the best ``"polar"`` one.

    There is one for each of the paper's twelve sizes, for (128, 64), and for three other lengths.
    For any other size or purpose, use ``optimize``.
    """
    size = checks.integer("n", n, 1, 2**62), checks.integer("k", k, 1, 2**62)
    wanted, study = family if family is None else parse_family(family), Study(STORED)
    path = code_path(study, *size, wanted == "polar")
    if path.exists() and (code := load(path)).family == (wanted or code.family):
        return code
    sizes = [one for one in (*BEST_SIZES, *NR_SIZES) if code_path(study, *one, False).exists()]
    raise ValueError(
        f"no best {f'{wanted} ' * bool(wanted)}code is stored for {size}; search for one with "
        f"optimize. The stored sizes are {', '.join(map(str, sizes))}"
    )
