"""How designs and codes describe themselves, in Jupyter and at the shell."""

from html import escape
from typing import NamedTuple

import numpy as np

from abs_explorer._formats.records import DesignRecord
from abs_explorer._theory.blueprint import Blueprint
from abs_explorer._theory.structure import FAMILY_NAMES
from abs_explorer._theory.transforms import ADD, SWAP


class Summary(NamedTuple):
    """A title and some named facts."""

    title: str
    facts: dict[str, object]

    def html(self) -> str:
        """A two-column table; every value is escaped."""
        rows = "".join(
            f'<tr><th style="text-align:left">{escape(name)}</th>'
            f'<td style="text-align:left">{escape(str(value))}</td></tr>'
            for name, value in self.facts.items()
        )
        return f"<table><caption><b>{escape(self.title)}</b></caption>{rows}</table>"

    def __str__(self) -> str:
        return self.title + "".join(f"\n  {name}: {fact}" for name, fact in self.facts.items())


def summarise_code(code: Blueprint, family: str) -> Summary:
    """A code's size, checks and lightest row."""
    facts: dict[str, object] = {
        "Rate": f"{code.k / code.n:.4g}",
        "CRC": f"{code.crc.width} bits, {code.crc}" if code.crc.width else "none",
        "Least row weight": code.structure.row_weights[code.information].min(),
    }
    if code.dynamic:
        facts["Dynamic frozen bits"] = len(code.dynamic)
    if code.matching:
        facts["Mother code"] = f"{code.structure.n} bits, {code.matching.participle}"
    if code.systematic:
        facts["Encoding"] = "systematic"
    return Summary(f"({code.n}, {code.k}) {FAMILY_NAMES[family]} code", facts)


def summarise_design(design: DesignRecord, gamma: float, loss: float) -> Summary:
    """How a design was made, and how well it polarizes."""
    facts: dict[str, object] = {
        "Channel": design.channel or "not recorded",
        "Method": design.method or "not recorded",
        "Swaps": np.count_nonzero(design.structure.kinds == SWAP),
        "Additions": np.count_nonzero(design.structure.kinds == ADD),
    }
    figures = {"Gamma": gamma, "Quantization loss": abs(loss)}
    facts |= {name: f"{x:.6f}" for name, x in figures.items() if not np.isnan(x)}
    return Summary(f"{FAMILY_NAMES[design.family]} design, n = {design.structure.n}", facts)
