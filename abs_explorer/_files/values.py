"""From the records of ``_formats`` to designs and codes."""

from functools import partial
from typing import Any

import numpy as np

from abs_explorer._codes.code import Code, code_record
from abs_explorer._codes.design import Design, Layer, structure_of
from abs_explorer._codes.linear import linear_code
from abs_explorer._construction.build import exact_layers
from abs_explorer._formats import link
from abs_explorer._formats.records import CodeRecord, DesignRecord, MatrixRecord
from abs_explorer._theory.channels import BEC
from abs_explorer._theory.structure import Structure


def make_design(record: DesignRecord) -> Design:
    """The design that a record describes. A BEC's layers are recomputed when first needed."""
    structure, channel = record.structure, record.channel
    layers: Any = tuple(
        Layer(*layer, structure.layer(len(layer.entropies)), None) for layer in record.layers
    )
    if isinstance(channel, BEC):
        layers = partial(exact_layers, structure, channel, record.family)
    return Design(
        structure, record.family, record.entropies, record.order, channel, record.method, layers
    )


def _bare_design(structure: Structure, family: str) -> Design:
    return make_design(DesignRecord.bare(structure, family, np.arange(structure.n)))


def polar_design(n: int) -> Design:
    """Plain layers, on which to place an information set."""
    return _bare_design(Structure.from_positions(n), "polar")


def ranked_by_use(code: Code) -> Design:
    """A code's layers, with its information positions ahead of its frozen ones."""
    structure = structure_of(code)
    frozen = np.setdiff1d(np.arange(structure.n), code.information_set)
    order = np.append(code.information_set[::-1], frozen[::-1])
    return make_design(DesignRecord.bare(structure, code.family, order))


def make_code(record: CodeRecord) -> Code:
    """The code that a record describes, checked like any other."""
    return _bare_design(record.structure, record.family).code(**record.choices)


def make_value(record: DesignRecord | CodeRecord | MatrixRecord) -> Design | Code:
    """The design or the code that any record describes."""
    if isinstance(record, MatrixRecord):
        return linear_code(**{"generator" if record.generates else "parity_check": record.rows})
    return make_code(record) if isinstance(record, CodeRecord) else make_design(record)


def code_to_token(code: Code) -> str:
    """A small code as text that fits in a page's address."""
    return link.dumps(code_record(code))


def code_from_token(token: str) -> Code:
    """The code that ``code_to_token`` described."""
    return make_code(link.loads(token))
