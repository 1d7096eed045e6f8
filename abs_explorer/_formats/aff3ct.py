"""AFF3CT's reliability orders (``.pc``) and error-rate curves."""

import re

from abs_explorer._runtime import checks
from abs_explorer._runtime.digest import digest
from abs_explorer._runtime.limits import MAX_FRAMES, MAX_N
from abs_explorer._theory.channels import AWGN, describe
from abs_explorer._theory.structure import Structure

from .records import DesignRecord, full_order
from .result_records import Setting, Totals
from .text import Line, at, number, plain_label, whole


def dumps_order(design: DesignRecord) -> str:
    """Lines for n, the channel's name, σ (or ``*``), and the positions, most reliable first."""
    if design.structure.family != "polar":
        raise ValueError(
            "an AFF3CT order cannot hold swaps or additions; use format 'json' or 'authors'"
        )
    name, noise = "awgn", "*"
    if isinstance(design.channel, AWGN):
        noise = f"{design.channel.sigma:.6g}"
    elif design.channel and describe(design.channel)[0] in ("bec", "bsc"):
        name, noise = map(str, describe(design.channel))
    return f"{design.structure.n}\n{name}\n{noise}\n{' '.join(map(str, design.order))}\n"


def loads_order(lines: list[Line]) -> DesignRecord:
    """Read the lines of a ``.pc`` file, as a polar design without entropies."""
    with at(lines[0][0]):
        if not lines[0][1].isdecimal():
            raise ValueError(
                f"a .pc file starts with the code length, not {checks.show(lines[0][1])}; "
                "its first line is missing"
            )
        n = checks.code_length(whole(lines[0][1], "the code length"))
    with at(lines[-1][0]):
        if len(lines) < 4:
            raise ValueError(
                "a .pc file holds n, a channel, σ or *, and the order; it is truncated"
            )
    with at(lines[2][0]):
        if lines[2][1] != "*":
            number(lines[2][1], "the noise level")
    order = []
    for line, text in lines[3:]:
        with at(line):
            order += [whole(token, "a position") for token in text.split()]
    with at(lines[-1][0]):
        return DesignRecord.bare(Structure.from_positions(n), "polar", full_order(order, n))


def _parameter(text: str, *patterns: str) -> int | None:
    found = (re.search(pattern + r"\W*?(\d{1,9})\b", text) for pattern in patterns)
    return next((int(match[1]) for match in found if match), None)


def _is_row(text: str) -> bool:
    """Whether a line is meant as a row, even a damaged one."""
    return text[0] in "0123456789-−+" or (text[0] != "#" and text.count("|") > 6)


def loads_curve(lines: list[Line]) -> list[Totals]:
    """Read the lines of a curve. AFF3CT's K includes the CRC, and our k does not."""
    rows = [line for line in lines if _is_row(line[1])]
    head = "\n".join(" ".join(text.split()) for _, text in lines if not _is_row(text))
    n = _parameter(head, r"Frame size \(N\)", r"\s-N\s")
    k = _parameter(head, r"Info\. bits \(K_info\)", r"\s-K\s")
    if not rows or n is None or k is None:
        raise ValueError("an AFF3CT curve needs its parameters N and K and at least one row")
    checks.integer("K", k, 1, checks.integer("N", n, 1, MAX_N))
    title = re.search(r"^title\s*=(.*)", head, re.MULTILINE)
    label = plain_label(f"AFF3CT {title[1].strip() if title else f'({n},{k})'}")
    discrete = re.search(r"(?:--chn-type|Type)\W*(BEC|BSC)\b", head)
    list_size, code = _parameter(head, r"\s-L\s") or 1, "a" + digest(head)[:16]

    points = []
    for line, text in rows:
        with at(line):
            cells = [cell.strip() for cell in re.split(r"\|+", text)]
            if len(cells) != (8 if discrete else 9):
                raise ValueError(
                    f"a row has {8 if discrete else 9} columns, not {len(cells)}; "
                    "the file may be truncated"
                )
            noise, *counts = (number(cell, "a value") for cell in cells[-8:-4])
            frames = checks.count("frames", counts[0], 1, MAX_FRAMES)
            errors = checks.count("frame errors", counts[2], 0, frames)
            bit_errors = checks.count("bit errors", counts[1], 0, frames * n)
            channel = discrete[1].lower() if discrete else "awgn"
            setting = Setting(label, "polar", n, k, 0, list_size, False, channel, noise, code)
            setting.make_channel()
            points.append(Totals(setting, frames, errors, bit_errors))
    return points
