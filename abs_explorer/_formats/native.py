"""Our own JSON formats for designs and codes. docs/formats.md lists the fields."""

import json
import re
from dataclasses import asdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from abs_explorer._runtime import checks
from abs_explorer._theory.channels import CHANNEL_TYPES, Channel, channel_type
from abs_explorer._theory.masks import mask_of, positions_of
from abs_explorer._theory.structure import FAMILIES, Structure, layer_sizes
from abs_explorer._theory.transforms import ADD, SWAP

from .records import CodeRecord, DesignRecord, LayerRecord, full_order

_DESIGN, _CODE = "abs-explorer design", "abs-explorer code"
_NEWEST = {_DESIGN: 1, _CODE: 2}
_SINCE_VERSION_2 = ("dynamic", "rate_matching", "sent_positions", "systematic")
_SHARED_FIELDS = ("format", "version", "n", "family", "swaps", "additions")
_CODE_FIELDS: tuple[str, ...] = ("crc", "information_set", *_SINCE_VERSION_2)
_DESIGN_FIELDS = ("channel", "method", "order", "entropies", "layers")


def _positions(structure: Structure, kind: int) -> dict[int, tuple[int, ...]]:
    return {size: starts for size, starts in structure.positions(kind).items() if starts}


def dumps(value: DesignRecord | CodeRecord) -> str:
    """The JSON text, with one field on each line."""
    fields: dict[str, Any] = {
        "format": _CODE if isinstance(value, CodeRecord) else _DESIGN,
        "version": 1,
        "n": value.structure.n,
        "family": value.family,
        "swaps": _positions(value.structure, SWAP),
        "additions": _positions(value.structure, ADD),
    }
    if isinstance(value, CodeRecord):
        fields |= value.choices | {"version": value.version}
        if "dynamic" in fields:
            fields["dynamic"] = {at: f"{mask_of(of):x}" for at, of in fields["dynamic"].items()}
    else:
        channel: Any = value.channel
        fields["channel"] = channel and {"type": channel_type(channel), **asdict(channel)}
        fields["method"] = value.method
        fields["order"] = value.order.tolist()
        fields["entropies"] = None if np.isnan(value.entropies).any() else value.entropies.tolist()
        fields["layers"] = [
            {name: values.tolist() for name, values in layer._asdict().items()}
            for layer in value.layers
        ]
    rows = (
        f'"{name}": {json.dumps(field, separators=(",", ":"))}' for name, field in fields.items()
    )
    return "{\n" + ",\n".join(rows) + "\n}\n"


def _field(fields: Any, name: str, kind: Any = object) -> Any:
    if not isinstance(fields, dict) or name not in fields:
        raise ValueError(f"the field {name!r} is missing")
    value = fields[name]
    if kind is int and isinstance(value, float) and value.is_integer():
        return int(value)  # some programs write 16 as 16.0
    if not isinstance(value, kind):
        raise ValueError(f"the field {name!r} cannot be {checks.show(value)}")
    return value


def _numbers(fields: Any, name: str, length: int, low: int, high: int) -> NDArray[np.float64]:
    values = checks.numeric_array(name, _field(fields, name, list)).astype(float)
    if values.shape != (length,) or not ((low <= values) & (values <= high)).all():
        raise ValueError(f"{name} must hold {length} numbers from {low} to {high}")
    return values


def _by_size(fields: Any, name: str) -> dict[Any, Any]:
    layers = _field(fields, name, dict).items()
    return {int(size) if size.isdecimal() else size: starts for size, starts in layers}


def _sources(position: Any, mask: Any, n: int) -> NDArray[np.int64]:
    if not isinstance(mask, str) or not re.fullmatch("[0-9a-f]+", mask) or len(mask) > n // 4 + 1:
        raise ValueError(
            f"dynamic[{checks.show(position)}] must be a mask of at most {n} bits in hex, "
            f"not {checks.show(mask)}"
        )
    return positions_of(int(mask, 16))


def _choices(fields: Any, n: int) -> dict[str, Any]:
    positions = _field(fields, "information_set", list)
    choices = {"crc": _field(fields, "crc"), "information_set": positions}
    if fields["version"] == 1:
        return choices
    if "sent_positions" in fields or "rate_matching" in fields:
        choices["sent_positions"] = _field(fields, "sent_positions", list)
        choices["rate_matching"] = _field(fields, "rate_matching", str)
    if "systematic" in fields:
        choices["systematic"] = _field(fields, "systematic", bool)
    if "dynamic" in fields:
        masks = _by_size(fields, "dynamic").items()
        choices["dynamic"] = {at: _sources(at, mask, n) for at, mask in masks}
    return choices


def _channel(fields: Any) -> Channel | None:
    if fields is None:
        return None
    kind = CHANNEL_TYPES[checks.choice("the channel's type", _field(fields, "type"), CHANNEL_TYPES)]
    return kind(*(_field(fields, name) for name in kind.__dataclass_fields__))


def _layers(stored: list[Any], structure: Structure) -> tuple[LayerRecord, ...]:
    sizes = list(layer_sizes(structure.n))
    if len(stored) not in (0, len(sizes)):
        raise ValueError(f"layers must hold {len(sizes)} layers or none, not {len(stored)}")
    return tuple(
        LayerRecord(
            _numbers(fields, "entropies_before", size, 0, 1),
            _numbers(fields, "entropies", size, 0, 1),
            _numbers(fields, "scores", size // 2 - 1, -1, 1),
            _numbers(fields, "candidates", size // 2 - 1, 0, 2).astype(np.uint8),
        )
        for size, fields in zip(sizes, stored, strict=False)
    )


def loads(text: str) -> tuple[DesignRecord | CodeRecord, list[str], str]:
    """Read either format. Also returns the unknown fields, and what is probably wrong."""
    try:
        fields = json.loads(text)
    except json.JSONDecodeError as error:
        raise ValueError(
            f"line {error.lineno}: the JSON is damaged or truncated ({error.msg})"
        ) from None
    except RecursionError:
        raise ValueError("the JSON is nested too deeply to be a design") from None
    record = _record(fields)
    old_code = isinstance(record, CodeRecord) and fields["version"] == 1
    ignored = [name for name in _SINCE_VERSION_2 if old_code and name in fields]
    advice = f'a code of version 1 ignores {", ".join(ignored)}; for that, set "version": 2'
    known = _SHARED_FIELDS + (_CODE_FIELDS if isinstance(record, CodeRecord) else _DESIGN_FIELDS)
    return record, [name for name in fields if name not in known], advice if ignored else ""


def _record(fields: Any) -> DesignRecord | CodeRecord:
    kind = checks.choice("format", _field(fields, "format"), (_DESIGN, _CODE))
    if not 1 <= _field(fields, "version", int) <= _NEWEST[kind]:
        raise ValueError(
            f"the file has format version {fields['version']}, and this release reads version "
            f"{_NEWEST[kind]}; upgrade abs-explorer"
        )
    n = checks.code_length(_field(fields, "n", int))
    structure = Structure.from_positions(
        n, _by_size(fields, "swaps"), _by_size(fields, "additions")
    )
    family = checks.choice("family", _field(fields, "family"), FAMILIES)
    if structure.kinds.max() > len(FAMILIES[family]):
        raise ValueError(f"family is {family!r}, but the layers are those of {structure.family!r}")
    if kind == _CODE:
        return CodeRecord(structure, family, _choices(fields, n))

    order = full_order(_field(fields, "order", list), n)
    if _field(fields, "entropies") is None:
        return DesignRecord.bare(structure, family, order)
    channel = _channel(_field(fields, "channel"))
    layers = _layers(_field(fields, "layers", list), structure)
    entropies = _numbers(fields, "entropies", n, 0, 1)
    return DesignRecord(
        structure, family, entropies, order, channel, _field(fields, "method", str), layers
    )
