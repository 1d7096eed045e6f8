"""The encoder, generator matrix, row weights and CRCs against their definitions."""

import binascii

import numpy as np
import pytest
import sympy

from abs_explorer import AWGN, BEC, construct, load, simulate
from testkit import oracles

WIDTHS = [4, 6, 8, 11, 12, 16, 20, 24, 32]


@pytest.mark.parametrize("n", [2, 4, 8, 64, 512])
@pytest.mark.parametrize("family", ["polar", "abs", "abs+"])
def test_the_encoder_equals_u_times_g(family, n):
    rng = np.random.default_rng(n)
    design = oracles.random_design(rng, n, family)
    matrix = oracles.generator_matrix(n, design.swaps, design.additions)
    assert (design.generator_matrix() == matrix).all()
    assert (design.row_weights == matrix.sum(axis=1)).all()

    code = design.code(information_set=rng.permutation(n)[: n // 2])
    messages = rng.integers(0, 2, (3, 43, code.k))
    u = np.zeros((3, 43, n), int)
    u[..., code.information_set] = messages
    assert (code.encode(messages) == u @ matrix % 2).all()


def test_the_codes_generator_matrix_includes_the_crc():
    code = construct(64, BEC(0.5), "abs+").code(20, crc=8)
    messages = np.random.default_rng(0).integers(0, 2, (50, 20))
    assert (code.encode(messages) == messages @ code.generator_matrix() % 2).all()


def check_bits(design, crc, message):
    code = design.code(len(message), crc)
    uncoded = design.code(information_set=code.information_set)
    carried = uncoded.decode(1.0 - 2 * code.encode(message), 1).messages
    assert carried[: code.k].tolist() == list(message)
    return carried[code.k :].tolist()


@pytest.mark.parametrize("crc", [*WIDTHS, "CRC-24A", "24B", "x^3+x+1"])
def test_crc_bits_are_the_remainder_of_polynomial_division(crc):
    design, x = construct(128, BEC(0.5)), sympy.Symbol("x")
    code = design.code(40, crc)
    message = np.random.default_rng(0).integers(0, 2, 40).tolist()
    word = sympy.Poly(message + check_bits(design, crc, message), x, modulus=2)
    assert word.rem(sympy.Poly(map(int, f"{code.crc_polynomial:b}"), x, modulus=2)).is_zero


@pytest.mark.parametrize(
    ("crc", "check"),
    [(8, 0xF4), (16, binascii.crc_hqx(b"123456789", 0)), ("24A", 0xCDE703), ("24B", 0x23EF52)],
)
def test_standard_check_values(crc, check):
    message = np.unpackbits(np.frombuffer(b"123456789", np.uint8)).tolist()
    assert int("".join(map(str, check_bits(construct(128, BEC(0.5)), crc, message))), 2) == check


def test_the_polynomial_of_width_20_is_primitive():
    polynomial, power, period = construct(64, BEC(0.5)).code(8, 20).crc_polynomial, 2, 1
    while power != 1:
        power, period = (power << 1) ^ (polynomial if power >> 19 else 0), period + 1
    assert period == 2**20 - 1


def test_a_minimum_row_weight_takes_the_best_heavy_rows():
    design = construct(256, BEC(0.4))
    weights = oracles.generator_matrix(256, design.swaps, {}).sum(axis=1)
    assert weights[design.code(128).information_set].min() < 16
    heavy = [i for i in design.order if weights[i] >= 16][:128]
    assert design.code(128, min_row_weight=16).information_set.tolist() == sorted(heavy)


@pytest.mark.parametrize("list_size", [2, 32, 10**6])
def test_a_target_list_size_trades_reliability_for_heavier_rows(list_size):
    design = construct(256, BEC(0.4))
    weights = oracles.generator_matrix(256, design.swaps, {}).sum(axis=1)
    plain = design.code(128, 16).information_set
    chosen = design.code(128, 16, target_list_size=list_size).information_set
    gained, lost = np.setdiff1d(chosen, plain), np.setdiff1d(plain, chosen)
    assert len(gained) == len(lost) > 0
    assert weights[gained].min() > weights[lost].max()
    assert design.code(128, 16, target_list_size=1) == design.code(128, 16)


@pytest.mark.slow
def test_a_target_list_size_lowers_the_error_rate_of_that_list():
    design = construct(256, AWGN(2.0, 0.5), quantizer="draft")
    plain, suited = (simulate(design.code(128, target_list_size=size), 2.5)[0] for size in (1, 32))
    assert suited.fer < plain.fer / 2


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("erasure", [0, 1])
def test_a_target_list_size_keeps_the_order_of_perfect_or_useless_bits(erasure):
    design = construct(32, BEC(erasure))
    assert design.code(10, target_list_size=8) == design.code(10)


def test_a_target_list_size_needs_entropies(tmp_path):
    construct(16, BEC(0.5), "polar").save(tmp_path / "order.pc", "aff3ct")
    with pytest.raises(ValueError, match="target_list_size needs entropies"):
        load(tmp_path / "order.pc").code(8, target_list_size=8)
