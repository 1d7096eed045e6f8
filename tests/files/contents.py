"""The sample files, and ways to compare and generate what files hold."""

from pathlib import Path

import numpy as np
from hypothesis import strategies as st

from abs_explorer import AWGN, BEC, BSC, Code, Design, TableChannel, evaluate

SAMPLES = Path(__file__).with_name("samples")
OTHERS = SAMPLES / "others"
"""Invented files, in the forms in which people keep theirs."""
NAMES = ["design_v1.json", "code_v1.json", "results_v1.csv", "authors.txt", "order.pc", "curve.txt"]


def sample_text(name):
    return (SAMPLES / name).read_text(encoding="utf-8-sig")


def everything(value):
    """All that is public about a design, a code or some points, in a form that compares."""
    if isinstance(value, list):
        counts = "frames frame_errors bit_errors undetected_errors ml_errors failures"
        names = f"label n k list_size adaptive channel {counts}".split()
        return [{name: getattr(point, name) for name in names} for point in value]
    shared = value.n, value.family, dict(value.swaps), dict(value.additions)
    if isinstance(value, Code):
        return *shared, value.information_set.tolist(), value.crc_polynomial
    assert isinstance(value, Design)
    arrays = "entropies_before", "entropies", "scores", "candidates", "dbec"
    layers = [
        (layer.swaps, layer.additions, [np.array(getattr(layer, name)).tolist() for name in arrays])
        for layer in value.layers
    ]
    entropies = np.nan_to_num(value.entropies, nan=-1).tolist()
    return *shared, value.order.tolist(), entropies, value.channel, layers


channels = st.one_of(
    st.builds(BEC, st.floats(0, 1)),
    st.builds(BSC, st.floats(0, 0.5)),
    st.builds(AWGN, st.floats(-20, 60), st.floats(0.01, 1)),
    st.just(TableChannel([[0.7, 0.2, 0.1], [0.1, 0.2, 0.7]])),
)


@st.composite
def designs(draw, channels=channels):
    """Any legal layers, up to n = 64."""
    depth = draw(st.integers(1, 6))
    chosen = {"swaps": {}, "additions": {}}
    for size in (2**layer for layer in range(2, depth + 1)):
        position = 1
        while position < size - 2:
            kind = draw(st.sampled_from([None, *chosen]))
            if kind:
                chosen[kind].setdefault(size, []).append(position)
            position += 4 if kind else 2
    return evaluate(2**depth, draw(channels), **chosen, quantizer="draft", workers=1)


@st.composite
def codes(draw):
    """Any information set and any CRC polynomial that fits."""
    design = draw(designs(st.just(BEC(0.5))))
    positions = draw(st.permutations(range(design.n)))[: draw(st.integers(1, design.n))]
    width = draw(st.integers(0, min(len(positions) - 1, 32)))
    powers = {0, width} | draw(st.sets(st.integers(0, width)))
    crc = "+".join(f"x^{power}" for power in powers) if width else 0
    return design.code(crc=crc, information_set=positions)


@st.composite
def unusual_codes(draw):
    """The least and greatest k and lengths, with any rate matching, dynamic bits and encoding."""
    design = draw(designs(st.just(BEC(0.5))))
    n = design.n
    length = draw(st.sampled_from([2, n // 2 + 1, max(n - 1, 2), n, n, n + 1, 64]))
    room = min(n, length)
    crc = draw(st.sampled_from([0, "x+1", "x^3+x+1"][: 1 + (room > 1) + (room > 3)]))
    most = room - {0: 0, "x+1": 1, "x^3+x+1": 3}[crc]
    choices = {
        "k": draw(st.sampled_from([1, most]) | st.integers(1, most)),
        "rate_matching": draw(st.sampled_from(["shorten", "puncture"])) if length < n else None,
        "pac": draw(st.sampled_from([None, "11", "1011011"])),
        "systematic": draw(st.booleans()),
    }
    return design.code(crc=crc, length=length, **choices)
