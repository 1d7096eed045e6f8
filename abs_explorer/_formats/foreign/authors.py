"""The construction files of the paper's authors.

First a line of states for each layer, from size n down to size 4: 0 nothing, 1 swap, 2 add. Then
n lines ``index entropy``, most reliable first.
"""

import re

import numpy as np

from abs_explorer._formats.records import DesignRecord, full_order
from abs_explorer._formats.text import Line, at, number, whole
from abs_explorer._runtime import checks
from abs_explorer._theory.structure import Structure, check_separation, layer_sizes

_ROUNDING = 1e-6


def dumps(design: DesignRecord) -> str:
    """The file's text."""
    if np.isnan(design.entropies).any():
        raise ValueError("the authors' format needs entropies, and this design has only an order")
    sizes = list(layer_sizes(design.structure.n))[:0:-1]
    states = ["".join(f"{kind} " for kind in design.structure.layer(size)) for size in sizes]
    bits = [f"{index:4d}  {design.entropies[index]:.16e}" for index in design.order]
    return "\n".join(states + bits) + "\n"


def begins(lines: list[Line]) -> bool:
    """Whether a file that starts with these lines, up to 30, is meant to be one of theirs."""
    rows = [text[:100].split() for _, text in lines]
    if len(rows) < 2:
        return False
    if len(rows[0]) == 2:  # n = 2 has no states
        bits = {*rows[0], *rows[1]} <= {"0", "1"}
        return (
            len(rows) == 2 == len(rows[1]) and {rows[0][0], rows[1][0]} == {"0", "1"} and not bits
        )
    states = len(lines[0][1].split()) if re.fullmatch(r"[012](\s+[012])*+", lines[0][1]) else 0
    shrinking = len(lines[1][1].split()) == (states // 2 or 2) and not states & (states + 1)
    entropies = any(len(row) == 2 and re.search(r"\d[.,]\d", row[1]) for row in rows[1:])
    return states > 0 and (shrinking or entropies)


def loads(lines: list[Line]) -> DesignRecord:
    """Read the lines of a file."""
    first = len(lines[0][1].split())
    with at(lines[0][0]):
        n = 2 if first == 2 else 2 * first + 2
        if n & (n - 1):
            raise ValueError(
                f"the first line has {first} states, but a code of length n has n/2 - 1; "
                "the file may be truncated"
            )
        kinds = np.zeros(checks.code_length(n), np.uint8)
    sizes = list(layer_sizes(n))[:0:-1]
    for size, (line, text) in zip(sizes, lines, strict=False):
        with at(line):
            states = text.split()
            if len(states) != size // 2 - 1 or not set(states) <= {"0", "1", "2"}:
                raise ValueError(
                    f"the layer of size {size} needs {size // 2 - 1} states, each 0, 1 or 2, "
                    f"not {checks.show(text)}"
                )
            kinds[size // 2 : size - 1] = list(map(int, states))
            check_separation(kinds[size // 2 : size - 1])

    indices, values = [], []
    for line, text in lines[len(sizes) :]:
        with at(line):
            if len(text.split()) != 2:
                raise ValueError(f"expected an index and an entropy, not {checks.show(text)}")
            index, entropy = text.split()
            indices.append(whole(index, "an index"))
            values.append(number(entropy, "an entropy"))
            checks.real("an entropy", values[-1], -_ROUNDING, 1 + _ROUNDING)
    with at(f"lines {lines[min(len(sizes), len(lines) - 1)][0]} to {lines[-1][0]}"):
        order = full_order(indices, n)
    entropies = np.empty(n)
    entropies[order] = np.clip(values, 0, 1)
    structure = Structure(kinds)
    return DesignRecord(structure, structure.family, entropies, order)
