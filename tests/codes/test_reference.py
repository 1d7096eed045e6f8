"""Agreement with the authors' program and with AFF3CT, on their own files."""

import numpy as np
import pytest
from scipy import stats

from abs_explorer import AWGN, construct, load, simulate

pytestmark = pytest.mark.slow


def p_value(point, errors, frames):
    ours = [point.frame_errors, point.frames - point.frame_errors]
    return stats.fisher_exact([ours, [errors, frames - errors]]).pvalue


@pytest.mark.parametrize("size", ["n64_k32", "n1024_k512"])
@pytest.mark.parametrize("family", ["abs", "abs_plus"])
def test_the_authors_vectors(reference_dir, family, size):
    vectors = np.load(reference_dir / f"vectors/{family}_{size}.npz")
    design = load(reference_dir / "constructions" / str(vectors["construction"]))
    code = design.code(int(vectors["k"]))
    assert (code.encode(vectors["messages"]) == vectors["codewords"]).all()
    for list_size, theirs in zip(vectors["list_sizes"], vectors["decoded"], strict=True):
        ours = code.decode(vectors["llrs"], list_size).codewords
        assert (ours == theirs).all(axis=1).mean() >= 0.99
        readable = code.decode(vectors["llrs"][:4], list_size, decoder="abs").codewords
        assert (readable == theirs[:4]).all()


@pytest.mark.parametrize(
    ("family", "n", "crc", "list_size", "ebn0_db", "errors", "frames"),
    [
        ("ABS", 256, 16, 32, 2.0, 798, 30_000),
        ("ABS", 1024, 16, 32, 1.5, 359, 30_000),
        ("ABS_Plus", 1024, 16, 32, 1.5, 263, 30_000),
        ("ABS", 1024, 0, 1, 2.0, 1301, 30_000),
        ("ABS", 2048, 16, 32, 1.25, 254, 10_000),
    ],
)
def test_the_authors_error_rates(reference_dir, family, n, crc, list_size, ebn0_db, errors, frames):
    design = load(reference_dir / f"constructions/{family}_BPSK-AWGN_2.000dB_n{n}_R0.5_u250000.txt")
    (point,) = simulate(
        design.code(n // 2, crc), ebn0_db, list_size=list_size, max_errors=None, max_frames=frames
    )
    assert p_value(point, errors, frames) > 0.005


def test_the_5g_order_reproduces_aff3cts_sc_curve(reference_dir):
    code = load(reference_dir / "aff3ct/5G_N_1024.pc").code(512)
    curve = load(reference_dir / "aff3ct/Polar_N1024_K512_SC_5G_intra_p32.txt")
    compared = [theirs for theirs in curve[::3] if theirs.fer > 1e-3]
    assert len(compared) >= 4
    for theirs in compared:
        (ours,) = simulate(code, theirs.ebn0_db, list_size=1, max_errors=300)
        # AFF3CT decodes by min-sum, which costs a little.
        assert 0.8 * theirs.fer_interval[0] < ours.fer_interval[1]
        assert ours.fer_interval[0] < theirs.fer_interval[1]


def test_an_abs_code_built_from_scratch_beats_the_polar_code():
    designs = (construct(1024, AWGN(2.0, 0.5), family) for family in ("abs", "polar"))
    swapped, polar = (
        simulate(design.code(512, crc=16), 1.5, adaptive=True, max_errors=400)[0]
        for design in designs
    )
    assert swapped.fer_interval[1] < polar.fer_interval[0]
