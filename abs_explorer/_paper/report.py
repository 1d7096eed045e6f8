"""A study's findings as Markdown tables and figures."""

from abs_explorer._construction.build import construct
from abs_explorer._construction.scaling import fit_exponent, unpolarized_fractions
from abs_explorer._files.figure import plot
from abs_explorer._simulation.point import Point, setting_of
from abs_explorer._theory.channels import BEC
from abs_explorer._theory.structure import FAMILIES

from . import deep_tables
from .claims import EXPONENTS, SIZES, UNPOLARIZED
from .depth import deep_curves
from .markdown import gain_cell, table
from .study import Study


def scaling_table() -> str:
    """The fractions of unpolarized bit-channels on BEC(0.5), and the fitted exponents."""
    designs = (construct(max(UNPOLARIZED), BEC(0.5), family) for family in FAMILIES)
    ours = [unpolarized_fractions(design) for design in designs]
    rows: list[list[object]] = [
        [n, *(f"{value:.8f}" for value in (ours[0][n], polar, ours[1][n], swapped, ours[2][n]))]
        for n, (polar, swapped) in UNPOLARIZED.items()
    ]
    fits = [f"{fit_exponent({n: family[n] for n in UNPOLARIZED})[0]:.2f}" for family in ours]
    rows.append(["exponent", fits[0], EXPONENTS["polar"], fits[1], EXPONENTS["abs"], fits[2]])
    return table(["n", "Polar", "Polar, paper", "ABS", "ABS, paper", "ABS+"], rows)


def _curves(study: Study, variant: str, n: int, k: int) -> dict[tuple[str, int], list[Point]]:
    found = [pair for pair in study.measured(n, k) if pair[0].variant == variant]
    return {(curve.code.family, curve.list_size): points for curve, points in found}


def gain_table(study: Study, variant: str, fer: float) -> str:
    """Gains in dB over the polar code with L = 32, with 95% intervals."""
    rivals = ("abs", 32), ("abs", 20), ("abs+", 32)
    rows = []
    for n, k in SIZES:
        if found := _curves(study, variant, n, k):
            polar = found.get(("polar", 32), [])
            row = [f"({n}, {k})", *(gain_cell(polar, found.get(key, []), fer) for key in rivals)]
            widths = [
                setting_of(found[key][0]).crc for key in (("polar", 32), *rivals) if key in found
            ]
            rows.append([*row, ", ".join(map(str, widths))] if variant == "crc" else row)
    header = ["(n, k)", "ABS, L = 32", "ABS, L = 20", "ABS+, L = 32"]
    return table([*header, "CRC widths, polar first"] if variant == "crc" else header, rows)


def weight_table(study: Study, fer: float) -> str:
    """Without a CRC, L = 32: what barring the lightest rows gains, and what is left for ABS."""
    rows = []
    for n, k in SIZES:
        plain, heavy = (_curves(study, variant, n, k) for variant in ("plain", "weighted"))
        keys = ("polar", 32), ("abs", 32)
        if all(key in plain and key in heavy for key in keys):
            own = [
                "same code" if plain[key] == heavy[key] else gain_cell(plain[key], heavy[key], fer)
                for key in keys
            ]
            between = gain_cell(heavy[keys[0]], heavy[keys[1]], fer)
            rows.append([f"({n}, {k})", study.min_row_weight(n, k), *own, between])
    header = [
        "(n, k)",
        "Least row weight",
        "Polar gains",
        "ABS gains",
        "ABS over polar, both bounded",
    ]
    return table(header, rows)


def report(study: Study, fer: float, plain_fer: float, deep_fer: float | None = None) -> str:
    """Every table that the study has something for."""
    sections = {
        "Unpolarized bit-channels on BEC(0.5)": scaling_table(),
        f"Gain in dB over polar at FER {fer:g}, best CRC": gain_table(study, "crc", fer),
        f"Gain in dB over polar at FER {plain_fer:g}, no CRC": gain_table(
            study, "plain", plain_fer
        ),
        f"A minimum row weight at FER {plain_fer:g}, no CRC": weight_table(study, plain_fer),
    }
    sections["The lightest words without a CRC"] = deep_tables.distances(study)
    if deep_fer:
        title = f"Estimated gain in dB over polar at FER {deep_fer:g}"
        sections[f"{title}, best CRC"] = deep_tables.with_crc(study, deep_fer)
        sections[f"{title}, no CRC"] = deep_tables.without_crc(study, deep_fer)
    sections["The best codes found, estimated"] = deep_tables.best_codes(study)
    sections["The best codes found, counted"] = deep_tables.confirmations(study)
    sections["The best codes beside 5G, estimated"] = deep_tables.beside_nr(study)
    filled = {title: body for title, body in sections.items() if body.count("\n") > 2}
    return "\n".join(f"## {title}\n\n{body}" for title, body in filled.items())


def draw_figures(study: Study, format: str) -> None:
    """For each size, a figure of the counted curves and one of the estimated, with a CRC."""
    for n, k in SIZES:
        found = [points for _, points in study.measured(n, k)]
        if found:
            unique = dict.fromkeys(point for points in found for point in points)
            plot(unique, study.folder / f"curves_{n}_{k}.{format}", title=f"n = {n}, k = {k}")
        deep = [one for rival, one in deep_curves(study, n, k).items() if rival.has_crc]
        if estimates := dict.fromkeys(point for own in deep for curve in own for point in curve):
            plot(estimates, study.folder / f"deep_{n}_{k}.{format}", title=f"n = {n}, k = {k}")
