"""Bit-channel entropies against enumeration and the chain rule."""

import numpy as np
import pytest

from abs_explorer import AWGN, BEC, BSC, TableChannel, construct, evaluate
from testkit import oracles

FAMILIES = ["polar", "abs", "abs+"]
FOUR_OUTPUTS = [[0.6, 0.25, 0.1, 0.05], [0.05, 0.1, 0.25, 0.6]]


def matrix_of(design, size=None):
    return oracles.generator_matrix(size or design.n, design.swaps, design.additions)


def test_the_two_oracles_agree():
    matrix = oracles.generator_matrix(4, {}, {4: [1]})
    table = [[0.7, 0.3, 0], [0, 0.3, 0.7]]
    assert oracles.erasure_entropies(matrix, 0.3) == pytest.approx(
        oracles.table_entropies(matrix, table)
    )


@pytest.mark.parametrize("erasure", [0.2, 0.5, 0.85])
@pytest.mark.parametrize("family", FAMILIES)
def test_every_layer_on_the_bec_equals_enumeration(family, erasure):
    design = construct(16, BEC(erasure), family)
    for layer in design.layers:
        expected = oracles.erasure_entropies(matrix_of(design, layer.size), erasure)
        assert layer.entropies == pytest.approx(expected, abs=1e-12)


def test_entropies_before_the_swaps_leave_out_only_the_last_layer():
    design = construct(16, BEC(0.5))
    matrix = oracles.generator_matrix(16, {**design.swaps, 16: ()}, {})
    assert design.layers[-1].entropies_before == pytest.approx(
        oracles.erasure_entropies(matrix, 0.5)
    )


@pytest.mark.parametrize("seed", range(20))
def test_random_layers_on_the_bec_equal_enumeration(seed):
    rng = np.random.default_rng(seed)
    layers, erasure = oracles.random_layers(rng, 16), rng.random()
    expected = oracles.erasure_entropies(oracles.generator_matrix(16, **layers), erasure)
    assert evaluate(16, BEC(erasure), **layers).entropies == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("n", [2, 4, 8])
@pytest.mark.parametrize("family", FAMILIES)
def test_the_bsc_equals_enumeration(family, n):
    design = construct(n, BSC(0.11), family)
    expected = oracles.table_entropies(matrix_of(design), [[0.89, 0.11], [0.11, 0.89]])
    assert design.entropies == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("quantizer", ["standard", "paper"])
@pytest.mark.parametrize("seed", range(12))
def test_random_layers_on_the_bsc_equal_enumeration(seed, quantizer):
    rng = np.random.default_rng(seed)
    layers, p = oracles.random_layers(rng, 8), rng.uniform(0.01, 0.4)
    matrix = oracles.generator_matrix(8, **layers)
    expected = oracles.table_entropies(matrix, [[1 - p, p], [p, 1 - p]])
    design = evaluate(8, BSC(p), quantizer=quantizer, **layers)
    assert design.entropies == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("layers", [{}, {"swaps": {4: [1]}}, {"additions": {4: [1]}}])
def test_a_table_channel_equals_enumeration(layers):
    design = evaluate(4, TableChannel(FOUR_OUTPUTS), **layers)
    expected = oracles.table_entropies(matrix_of(design), FOUR_OUTPUTS)
    assert design.entropies == pytest.approx(expected, abs=1e-9)


def test_the_quantized_model_follows_a_bec_given_as_a_table():
    layers = oracles.random_layers(np.random.default_rng(1), 128)
    table = TableChannel([[0.6, 0.4, 0], [0, 0.4, 0.6]])
    assert evaluate(128, table, **layers).entropies == pytest.approx(
        evaluate(128, BEC(0.4), **layers).entropies, abs=1e-9
    )


@pytest.mark.parametrize("family", FAMILIES)
def test_the_chain_rule_holds_in_every_layer_on_the_bec(family):
    for layer in construct(4096, BEC(0.3), family).layers:
        assert layer.entropies.mean() == pytest.approx(0.3, abs=1e-12)
        assert layer.entropies_before.mean() == pytest.approx(0.3, abs=1e-12)


@pytest.mark.parametrize("channel", [AWGN(2.0, 0.5), TableChannel(FOUR_OUTPUTS)])
@pytest.mark.slow
def test_quantizing_only_loses_and_finer_settings_lose_less(channel):
    draft, standard, fine = (
        construct(32, channel, quantizer=name).loss for name in ("draft", "standard", "fine")
    )
    assert 0.01 > draft > standard > fine > -1e-12


def test_the_papers_quantizer_loses_less_as_mu_grows():
    losses = [construct(16, AWGN(2.0, 0.5), quantizer="paper", mu=mu).loss for mu in (64, 1000)]
    assert losses[0] > losses[1] > 0


def test_awgn_entropies_equal_a_monte_carlo_estimate():
    channel, rng = AWGN(1.0, 0.5), np.random.default_rng(0)
    design = construct(8, channel, "abs+")
    llrs = 2 * (1 + channel.sigma * rng.standard_normal((60_000, 8))) / channel.sigma**2
    weights = np.exp(-llrs @ (oracles.all_words(8) @ matrix_of(design) % 2).T)
    zero_prefixes = [weights[:, : 256 >> i].sum(axis=1) for i in range(9)]
    surprise = -np.diff(np.log2(zero_prefixes), axis=0)
    margin = 4 * surprise.std(axis=1) / 60_000**0.5 + 1e-3
    assert (abs(design.entropies - surprise.mean(axis=1)) < margin).all()
