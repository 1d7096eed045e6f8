"""Our own JSON formats for designs and codes. docs/formats.md lists the fields."""

import json
from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _checks
from .._channels import BEC, CHANNEL_TYPES, Channel, channel_type
from .._code import Code
from .._construction.build import exact_layers
from .._design import Design, Layer
from .._structure import FAMILIES, Structure, layer_sizes

VERSION = 1
_DESIGN, _CODE = "abs-explorer design", "abs-explorer code"
_LAYER_FIELDS = ("entropies_before", "entropies", "scores", "candidates")


def dumps(value: Design | Code) -> str:
    """The JSON text, with one field on each line."""
    fields: dict[str, Any] = {
        "format": _CODE if isinstance(value, Code) else _DESIGN,
        "version": VERSION,
        "n": value.n,
        "family": value.family,
        "swaps": {size: starts for size, starts in value.swaps.items() if starts},
        "additions": {size: starts for size, starts in value.additions.items() if starts},
    }
    if isinstance(value, Code):
        fields["crc"] = str(value._crc) if value.crc else 0
        fields["information_set"] = value.information_set.tolist()
    else:
        channel: Any = value.channel
        fields["channel"] = channel and {"type": channel_type(channel), **asdict(channel)}
        fields["method"] = value._method
        fields["order"] = value.order.tolist()
        fields["entropies"] = None if np.isnan(value.entropies).any() else value.entropies.tolist()
        fields["layers"] = [
            {name: getattr(layer, name).tolist() for name in _LAYER_FIELDS}
            for layer in (() if isinstance(channel, BEC) else value.layers)
        ]
    rows = (
        f'"{name}": {json.dumps(field, separators=(",", ":"))}' for name, field in fields.items()
    )
    return "{\n" + ",\n".join(rows) + "\n}\n"


def _field(fields: Any, name: str, kind: Any = object) -> Any:
    if not isinstance(fields, dict) or name not in fields:
        raise ValueError(f"the field {name!r} is missing")
    if not isinstance(fields[name], kind):
        raise ValueError(f"the field {name!r} cannot be {_checks.show(fields[name])}")
    return fields[name]


def _numbers(fields: Any, name: str, length: int, low: int, high: int) -> NDArray[np.float64]:
    values = _checks.numeric_array(name, _field(fields, name, list)).astype(float)
    if values.shape != (length,) or not ((low <= values) & (values <= high)).all():
        raise ValueError(f"{name} must hold {length} numbers from {low} to {high}")
    return values


def _by_size(fields: Any, name: str) -> dict[Any, Any]:
    layers = _field(fields, name, dict).items()
    return {int(size) if size.isdecimal() else size: starts for size, starts in layers}


def _channel(fields: Any) -> Channel | None:
    if fields is None:
        return None
    kind = CHANNEL_TYPES[
        _checks.choice("the channel's type", _field(fields, "type"), CHANNEL_TYPES)
    ]
    return kind(*(_field(fields, name) for name in kind.__dataclass_fields__))


def _layers(stored: list[Any], structure: Structure) -> tuple[Layer, ...]:
    sizes = list(layer_sizes(structure.n))
    if len(stored) not in (0, len(sizes)):
        raise ValueError(f"layers must hold {len(sizes)} layers or none, not {len(stored)}")
    return tuple(
        Layer(
            _numbers(fields, "entropies_before", size, 0, 1),
            _numbers(fields, "entropies", size, 0, 1),
            _numbers(fields, "scores", size // 2 - 1, -1, 1),
            _numbers(fields, "candidates", size // 2 - 1, 0, 2).astype(np.uint8),
            structure.layer(size),
            None,
        )
        for size, fields in zip(sizes, stored, strict=False)
    )


def full_order(values: Any, n: int) -> NDArray[np.int64]:
    """Check a reliability order, which lists every position once."""
    if len(values) != n:
        cause = "; the file may be truncated" if len(values) < n else ""
        raise ValueError(f"the order must list all {n} positions, but has {len(values)}{cause}")
    return _checks.positions("the order", values, n)


def bare_design(structure: Structure, family: str, order: NDArray[np.int64]) -> Design:
    """A design of which only the order is known."""
    return Design(structure, family, np.full(structure.n, np.nan), order)


def loads(text: str) -> Design | Code:
    """Read either format."""
    try:
        fields = json.loads(text)
    except json.JSONDecodeError as error:
        raise ValueError(
            f"line {error.lineno}: the JSON is damaged or truncated ({error.msg})"
        ) from None
    except RecursionError:
        raise ValueError("the JSON is nested too deeply to be a design") from None
    kind = _checks.choice("format", _field(fields, "format"), (_DESIGN, _CODE))
    if _field(fields, "version", int) != VERSION:
        raise ValueError(
            f"the file has format version {fields['version']}, and this release reads version "
            f"{VERSION}; upgrade abs-explorer"
        )
    n = _checks.code_length(_field(fields, "n"))
    structure = Structure.from_positions(
        n, _by_size(fields, "swaps"), _by_size(fields, "additions")
    )
    family = _checks.choice("family", _field(fields, "family"), FAMILIES)
    if structure.kinds.max() > len(FAMILIES[family]):
        raise ValueError(f"family is {family!r}, but the layers are those of {structure.family!r}")
    if kind == _CODE:
        positions = _field(fields, "information_set", list)
        design = bare_design(structure, family, np.arange(n))
        return design.code(crc=_field(fields, "crc"), information_set=positions)

    order = full_order(_field(fields, "order", list), n)
    if _field(fields, "entropies") is None:
        return bare_design(structure, family, order)
    channel = _channel(_field(fields, "channel"))
    layers: Any = _layers(_field(fields, "layers", list), structure)
    if isinstance(channel, BEC):
        layers = partial(exact_layers, structure, channel, family)
    entropies = _numbers(fields, "entropies", n, 0, 1)
    return Design(
        structure, family, entropies, order, channel, _field(fields, "method", str), layers
    )
