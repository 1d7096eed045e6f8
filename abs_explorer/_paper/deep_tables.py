"""The report's tables of distances, estimated gains and best codes."""

from collections.abc import Sequence
from statistics import mean

from abs_explorer._files.loading import load
from abs_explorer._simulation.point import Point, setting_of
from abs_explorer._theory.structure import FAMILY_NAMES

from . import rivals
from .best import BEST_SIZES, FLOOR_FER, NR_SIZES, TARGET_FER, code_path
from .claims import SIZES
from .depth import reach
from .findings import (
    best_abs_with_crc,
    best_polar_with_crc,
    gain_or_none,
    lightest_words,
    nr_curve,
    rival_curve,
    searched_curve,
)
from .markdown import gain_cell, table
from .study import Study

Pair = tuple[list[Point], list[Point], float]
"""A reference, the curve to compare with it, and the rate at which to do so."""


def _reach(curve: list[Point], fer: float) -> str:
    return f"{reach(curve, fer):.2f}".replace("inf", "–")


def _gains(header: Sequence[str], rows: list[tuple[list[str], list[Pair]]]) -> str:
    """Each row has some cells and then some gains. A last row has the mean of each whole column."""
    lines = [[*cells, *(gain_cell(*pair) for pair in pairs)] for cells, pairs in rows]
    if len(rows) > 1:
        columns = zip(*([gain_or_none(*pair) for pair in pairs] for _, pairs in rows), strict=True)
        means = [
            f"{mean(one.db for one in column if one):z.2f}" if all(column) else "–"
            for column in columns
        ]
        lines.append(["Mean", *[""] * (len(rows[0][0]) - 1), *means])
    return table(header, lines)


def distances(study: Study) -> str:
    """Without a CRC: how many words have the least weight."""
    names = [rival.name for rival in (rivals.POLAR, rivals.ABS, rivals.AUTHORS)]
    names, rows = [*names, rivals.RERANKED, rivals.FOR_A_LIST], []
    for n, k in SIZES:
        if words := lightest_words(study, n, k):
            cells = {name: f"A{weight} = {count:,}" for name, (weight, count) in words.items()}
            rows.append([f"({n}, {k})", *(cells.get(name, "–") for name in names)])
    return table(["(n, k)", "Polar", "Our ABS", *names[2:4], "Our ABS for a list"], rows)


def with_crc(study: Study, fer: float) -> str:
    """Each rival with its best CRC, over polar at 2 dB; then both at their better design point."""
    rows = []
    for n, k in SIZES:
        if polar := rival_curve(study, n, k, rivals.POLAR, fer):
            shown = rivals.AUTHORS, rivals.AUTHORS_SHORT, rivals.ABS, rivals.POLAR_USE
            pairs = [(polar, rival_curve(study, n, k, rival, fer), fer) for rival in shown]
            ours = best_abs_with_crc(study, n, k, fer)
            pairs.append((best_polar_with_crc(study, n, k, fer), ours, fer))
            crc = setting_of(polar[0]).crc
            rows.append(([f"({n}, {k})", f"{_reach(polar, fer)}, CRC-{crc}"], pairs))
    header = ["(n, k)", "Polar, dB", "Authors' ABS", "Authors' ABS, L = 20", "Our ABS"]
    return _gains([*header, "Polar at use", "Our ABS over polar, each at its better point"], rows)


def without_crc(study: Study, fer: float) -> str:
    """Gains over polar, all without a CRC."""
    rows = []
    for n, k in SIZES:
        if polar := rival_curve(study, n, k, rivals.PLAIN_POLAR, fer):
            shown = rivals.PLAIN_AUTHORS, rivals.PLAIN_AUTHORS_SHORT, rivals.PLAIN_ABS
            pairs = [(polar, rival_curve(study, n, k, rival, fer), fer) for rival in shown]
            rows.append(([f"({n}, {k})", _reach(polar, fer)], pairs))
    return _gains(["(n, k)", "Polar, dB", "Authors' ABS", "Authors' ABS, L = 20", "Our ABS"], rows)


def best_codes(study: Study) -> str:
    """What the dynamic bits buy, what the layers add, and whether the gain lasts."""
    rows = []
    for n, k in SIZES:
        if best := searched_curve(study, n, k):
            plain = best_polar_with_crc(study, n, k, TARGET_FER)
            polar = searched_curve(study, n, k, polar=True)
            pairs = [(plain, polar, TARGET_FER), (polar, best, TARGET_FER)]
            pairs += [(plain, best, TARGET_FER)]
            pairs += [(best_polar_with_crc(study, n, k, FLOOR_FER), best, FLOOR_FER)]
            rows.append(([f"({n}, {k})", *(_reach(c, TARGET_FER) for c in (plain, best))], pairs))
    header = ["(n, k)", "Polar with CRC, dB", "Best, dB", "Dynamic bits buy", "The layers buy"]
    return _gains([*header, "Together", "Together at 1e-6"], rows)


def _count(points: list[Point]) -> str:
    return "; ".join(
        f"{one.fer:.1e} at {one.ebn0_db:.2f} dB ({one.frame_errors} errors)" for one in points
    )


def confirmations(study: Study) -> str:
    """Errors counted where each stored code is estimated to reach the target."""
    rows = []
    for n, k in (*BEST_SIZES, *NR_SIZES):
        counts = [searched_curve(study, n, k, polar, estimated=False) for polar in (False, True)]
        if counts[0]:
            family = FAMILY_NAMES[load(code_path(study, n, k, False)).family]
            rows.append([f"({n}, {k})", family, *(_count(one) or "–" for one in counts)])
    return table(["(n, k)", "Family", "FER of the best code", "Of the best polar code"], rows)


def beside_nr(study: Study) -> str:
    """The best code and the 5G code, both with L = 32, at lengths that are not powers of two."""
    rows = []
    for n, k in NR_SIZES:
        theirs, ours = nr_curve(study, n, k), searched_curve(study, n, k)
        if theirs and ours:
            cells = [_reach(one, TARGET_FER) for one in (theirs, ours)]
            rows.append([f"({n}, {k})", *cells, gain_cell(theirs, ours, TARGET_FER)])
    return table(["(n, k)", "5G, dB", "Best, dB", "Gain"], rows)
