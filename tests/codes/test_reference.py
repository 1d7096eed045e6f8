"""Agreement with the authors' program and with AFF3CT, on their own files."""

import numpy as np
import pytest
from scipy import stats

from abs_explorer import AWGN, BEC, construct, load, nr_design, simulate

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


def _like_aff3cts(name, channel):
    """The design, CRC and list of one of AFF3CT's curves. Except for 5G it is designed anew."""
    if "5G" in name:
        return nr_design(1024), 0, 1
    if "ASCL" in name:
        return construct(2048, channel, "polar", quantizer="draft"), "32-GZIP", 32
    return construct(1024, channel, "polar"), 0, 1


@pytest.mark.parametrize(
    ("name", "channel", "errors"),
    [
        ("Polar_N1024_K512_SC_5G_intra_p32.txt", AWGN(2.0, 0.5), 1000),
        ("Polar_N1024_K512_SC_FAST.txt", BEC(0.36), 1000),
        ("Polar_N2048_K1024_ASCL_L032_CRC32_SPC4_p32.txt", AWGN(1.0, 0.5), 300),
    ],
    ids=str,
)
def test_systematic_bit_error_rates_agree_with_aff3ct(reference_dir, name, channel, errors):
    (theirs,) = (p for p in load(reference_dir / "aff3ct" / name) if p.channel == channel)
    design, crc, list_size = _like_aff3cts(name, channel)
    run = {"channels": channel, "list_size": list_size, "max_errors": errors}
    ours, plain = (
        simulate(design.code(theirs.k, crc, systematic=flag), **run)[0] for flag in (True, False)
    )
    assert 0.6 < ours.ber / theirs.ber < 1.2  # their min-sum decoder is a little worse
    assert ours.ber / ours.fer == pytest.approx(theirs.ber / theirs.fer, rel=0.25)
    assert plain.ber > 2 * ours.ber


def _min_sum(llrs, carries):
    """Successive cancellation as AFF3CT does it. Returns the codewords, one in each column."""
    if not carries.any() or carries.all():
        return (llrs < 0) & carries[:, None]
    (a, b), (first, second) = np.split(llrs, 2), np.split(carries, 2)
    left = _min_sum(np.sign(a * b) * np.minimum(abs(a), abs(b)), first)
    right = _min_sum(b + np.where(left, -a, a), second)
    return np.concatenate([left ^ right, right])


def test_with_aff3cts_decoder_our_systematic_code_has_its_bit_error_rate(reference_dir):
    code, channel = nr_design(1024).code(512, systematic=True), AWGN(2.0, 0.5)
    curve = load(reference_dir / "aff3ct/Polar_N1024_K512_SC_5G_intra_p32.txt")
    (theirs,) = (point for point in curve if point.channel == channel)
    messages = np.random.default_rng(0).integers(0, 2, (20_000, 512), np.uint8)
    llrs = channel.transmit(code.encode(messages), seed=0).T.copy()
    words = _min_sum(llrs, np.isin(range(1024), code.information_set))
    wrong = messages ^ words[code.message_positions].T
    assert wrong.mean() == pytest.approx(theirs.ber, rel=0.12)
