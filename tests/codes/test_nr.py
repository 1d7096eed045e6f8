"""The 5G NR uplink code against another implementation's vectors."""

import numpy as np
import pytest

from abs_explorer import load, nr_code, nr_design
from abs_explorer._simulation.setting import default_label


@pytest.mark.parametrize(("n", "k"), [(45, 30), (70, 28), (70, 32), (127, 29), (1023, 400)])
def test_codewords_match_bit_for_bit(n, k, reference_dir):
    messages, words = (np.load(reference_dir / f"5g/E{n}_k{k}_K{k + 11}_{x}.npy") for x in "uc")
    code = nr_code(k, n)
    assert (code.encode(messages) == words).all()
    assert (code.decode(2 - 4.0 * words, 8).messages == messages).all()


@pytest.mark.parametrize(("n", "k"), [(128, 37), (128, 110), (256, 128)])
def test_successive_cancellation_decisions_match(n, k, reference_dir):
    mask, values, decided = (
        np.load(reference_dir / f"5g/P_{n}_{k}_{name}.npy") for name in ("Avec", "Lch", "uhat")
    )
    code = nr_design(n).code(information_set=np.flatnonzero(mask))
    assert (code.decode(values, 1).messages == decided).all()


def test_the_order_is_the_one_that_aff3ct_ships(reference_dir):
    assert (nr_design(1024).order == load(reference_dir / "aff3ct/5G_N_1024.pc").order).all()


@pytest.mark.parametrize(
    ("k", "n", "mother", "method"),
    [
        (20, 31, 32, "shorten"),
        (20, 72, 64, "repeat"),  # at most 9/8 of a power of two
        (20, 73, 128, "puncture"),
        (30, 72, 128, "shorten"),  # but not from a rate of 9/16
        (38, 112, 128, "puncture"),  # up to a rate of 7/16
        (39, 112, 128, "shorten"),
        (21, 8192, 256, "repeat"),  # a mother code's rate is at least 1/8
        (1012, 1087, 1024, "repeat"),
    ],
)
def test_the_standards_thresholds(k, n, mother, method):
    code = nr_code(k, n)
    assert (code.n, code.k, code.mother_length, code.rate_matching) == (n, k, mother, method)


@pytest.mark.slow
def test_random_sizes_round_trip():
    rng = np.random.default_rng(0)
    for n in rng.integers(31, 1088, 60).tolist():
        code = nr_code(int(rng.integers(20, min(n - 10, 1013))), n)
        message = rng.integers(0, 2, code.k)
        assert (code.decode(5 - 10.0 * code.encode(message), 1).messages == message).all()


@pytest.mark.parametrize(
    ("k", "n", "text"),
    [
        (11, 100, "no polar code"),
        (19, 100, "parity-check bits"),
        (360, 1088, "segmentation"),
        (1013, 1050, "segmentation"),
        (100, 110, r"at least k \+ 11 CRC bits = 111"),
        (100, 8193, "n must be from 1 to 8192"),
    ],
)
def test_other_rules_are_refused_by_name(k, n, text):
    with pytest.raises(ValueError, match=text):
        nr_code(k, n)


def test_a_label_says_5g_and_only_what_is_done_to_the_bits(tmp_path):
    nr_code(128, 256).save(tmp_path / "code.json")
    codes = {
        "5G (256,128) CRC-11 interleaved": load(tmp_path / "code.json"),
        "5G (200,100) CRC-11 shortened": nr_code(100, 200),
        "5G (270,40) CRC-11 repeated": nr_code(40, 270),
        "Polar (200,100) CRC-11 shortened": nr_design(256).code(100, 11, length=200),
        "Polar (33,2) CRC-11 repeated": nr_design(32).code(2, 11, length=33),
        "Polar (4,2) no CRC interleaved": nr_design(4).code(2, sent_positions=[3, 1, 2, 0]),
    }
    assert [default_label(code, 8) for code in codes.values()] == [f"{x} L=8" for x in codes]
    assert "256 bits, interleaved" in nr_code(128, 256)._repr_html_()
