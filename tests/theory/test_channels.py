"""Capacities against integration, and the noise generator against its distributions."""

import numpy as np
import pytest
from scipy import integrate, stats

from abs_explorer import AWGN, BEC, BSC, TableChannel

ZEROS = np.zeros((2000, 1000), np.uint8)


@pytest.mark.parametrize("ebn0_db", [-10, 0, 2, 8])
def test_awgn_capacity_equals_the_integral(ebn0_db):
    sigma = (2 * 0.3 * 10 ** (ebn0_db / 10)) ** -0.5

    def lost(y):
        return stats.norm.pdf(y, 1, sigma) * np.logaddexp(0, -2 * y / sigma**2) / np.log(2)

    assert AWGN(ebn0_db, 0.3).capacity == pytest.approx(1 - integrate.quad(lost, -50, 50)[0])


def test_bsc_capacity():
    assert BSC(0.2).capacity == pytest.approx(1 - stats.entropy([0.2, 0.8], base=2))


def test_gaussian_noise_is_normal_into_its_tails_and_uncorrelated():
    channel = AWGN(2.0, 0.5)
    noise = (
        channel.transmit(ZEROS, seed=1).astype(float) * channel.sigma**2 / 2 - 1
    ) / channel.sigma
    edges = [-np.inf, *np.linspace(-4.5, 4.5, 37), np.inf]
    expected = np.diff(stats.norm.cdf(edges)) * noise.size
    assert stats.chisquare(np.histogram(noise, edges)[0], expected).pvalue > 1e-3
    for values in (noise, noise**2 - 1):
        for shift, axis in ((1, 0), (1, 1), (500, 1)):
            product = values * np.roll(values, shift, axis)
            assert abs(product.mean()) < 5 * product.std() / product.size**0.5


@pytest.mark.parametrize(
    ("channel", "shares"),
    [
        (BEC(0.3), {0: 0.3, np.inf: 0.7}),
        (BSC(0.1), {-np.log(9): 0.1, np.log(9): 0.9}),
        (
            TableChannel([[0.6, 0.3, 0.1], [0.1, 0.3, 0.6]]),
            {-np.log(6): 0.1, 0: 0.3, np.log(6): 0.6},
        ),
    ],
)
def test_discrete_channels_give_their_llrs_with_their_probabilities(channel, shares):
    for bit in (0, 1):
        llrs = channel.transmit(ZEROS[:200] + bit, seed=2) * (1 - 2 * bit)
        values, counts = np.unique(llrs, return_counts=True)
        assert values == pytest.approx(list(shares))
        assert stats.chisquare(counts, np.array([*shares.values()]) * llrs.size).pvalue > 1e-3


def test_a_seed_fixes_the_noise():
    first, again, other = (AWGN(1.0, 0.5).transmit(ZEROS[0], seed) for seed in (3, 3, 4))
    assert (first == again).all() and (first != other).all()
