"""AFF3CT's reliability orders (``.pc``)."""

import re

from abs_explorer._formats.records import DesignRecord, full_order
from abs_explorer._formats.text import Line, at, number, whole
from abs_explorer._runtime import checks
from abs_explorer._theory.channels import AWGN, describe
from abs_explorer._theory.structure import Structure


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


def begins_order(lines: list[Line]) -> bool:
    """Whether a file that starts with these lines is meant to be a ``.pc`` order."""
    if len(lines) < 2:
        return False
    (_, first), (_, second), *_ = lines
    named = re.fullmatch(r"(?!(?i:true|false)$)[A-Za-z][\w-]{0,30}", second)
    return bool(named and first.isdecimal()) or first.lower() in ("awgn", "bec", "bsc")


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
