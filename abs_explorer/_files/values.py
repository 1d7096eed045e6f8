"""From the records of ``_formats`` to designs and codes."""

from functools import partial
from typing import Any

import numpy as np

from abs_explorer._codes.code import Code, code_record
from abs_explorer._codes.design import Design, Layer
from abs_explorer._construction.build import exact_layers
from abs_explorer._formats import link
from abs_explorer._formats.records import CodeRecord, DesignRecord
from abs_explorer._theory.channels import BEC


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


def make_code(record: CodeRecord) -> Code:
    """The code that a record describes, checked like any other."""
    order = np.arange(record.structure.n)
    design = make_design(DesignRecord.bare(record.structure, record.family, order))
    return design.code(**record.choices)


def code_to_token(code: Code) -> str:
    """A small code as text that fits in a page's address."""
    return link.dumps(code_record(code))


def code_from_token(token: str) -> Code:
    """The code that ``code_to_token`` described."""
    return make_code(link.loads(token))
