"""From curves in a file to the settings under which Run and Estimate go on from them.

A file holds only a fingerprint of each code. The settings here are the likeliest ones, and the
fingerprint decides, once the codes are built, whether they were right.
"""

import re
from collections.abc import Sequence
from typing import Any

from abs_explorer._paper.claims import SIZES
from abs_explorer._simulation.point import setting_of
from abs_explorer._theory.structure import FAMILY_NAMES

from .codes import OWN, RIVALS, SHORT, VARIANTS, grid_rate, paper_line, ready_made_name
from .collection import Curve


def _name(curve: Curve) -> str:
    """The curve's name among the rivals."""
    setting = setting_of(curve.points[0])
    return ready_made_name(setting) or setting.family


def _rivals(names: set[str], wanted: str) -> str:
    """The first choice that has the rival ``wanted``, most of ``names`` and least else to build."""

    def fit(choice: str) -> tuple[int, int]:
        shared = len(names.intersection(choice.split(",")))
        return shared, -len((FAMILY_NAMES.keys() & choice.split(",")) - names) if shared else 0

    return max((one for one in RIVALS if wanted in ("polar", *one.split(","))), key=fit)


def _paper_settings(curve: Curve) -> dict[str, Any] | None:
    setting = setting_of(curve.points[0])
    size, decoder = (setting.n, setting.k), (setting.family, setting.list_size)
    if size not in SIZES or setting.channel != "awgn" or not (decoder == SHORT or decoder[1] == 32):
        return None
    for variant in VARIANTS:
        line = paper_line(*size, variant, *decoder)
        if ready_made_name(setting) or line.key(curve.key.estimated) == curve.key:
            return {"codes": "{},{}".format(*size), "variant": variant}
    return None


def _own_settings(curve: Curve, peers: Sequence[Curve]) -> dict[str, Any]:
    setting = setting_of(curve.points[0])
    label, sent = setting.label, setting.n
    built, weight = (re.search(rf"{word}(\d{{1,4}})\b", label) for word in ("from n=", "rows≥"))
    n = int(built[1]) if built else 1 << (sent - 1).bit_length()
    pac = "PAC" in label or ("dynamic" in label and "shortened" not in label)
    counted = (one.key.adaptive for one in (curve, *peers[::-1]) if not one.key.estimated)
    return {
        "codes": OWN,
        "n": n,
        "sent": 0 if sent == n else sent,
        "rate": grid_rate(sent, setting.k),
        "crc": setting.crc,
        "weight": int(weight[1]) if weight else 1,
        "kind": "systematic" if "systematic" in label else "pac" if pac else "plain",
        "channel": setting.channel,
        "L": setting.list_size,
        "adaptive": next(counted, True),
    }


def settings_for(curve: Curve, curves: Sequence[Curve]) -> dict[str, Any]:
    """The value of each control, by its key in a link, for ``curve`` and its rivals in ``curves``.

    All are counts or estimates of ours. A value need not be one that its control offers.
    """
    size = curve.points[0].n, curve.points[0].k, curve.key.channel
    sized = [one for one in curves if (one.points[0].n, one.points[0].k, one.key.channel) == size]
    peers = [one for one in sized if one.key.list_size == curve.key.list_size]
    short = {"short" for one in sized if (_name(one), one.key.list_size) == SHORT}
    built = [one for one in (*peers, curve) if not ready_made_name(setting_of(one.points[0]))]
    model = built[-1] if built else curve  # the controls do not shape a ready-made code
    rivals = _rivals({*map(_name, peers), *short}, _name(curve))
    return {"rivals": rivals} | (_paper_settings(model) or _own_settings(model, peers))
