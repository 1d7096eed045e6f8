"""Rayleigh fading against closed forms and a plain model of it."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from abs_explorer import AWGN, Rayleigh, construct, gain, load, plot, simulate
from abs_explorer._theory.channels import orbits_of


@pytest.mark.parametrize("ebn0_db", [-10, 2, 15])
def test_llrs_are_distributed_as_those_of_a_known_gain(ebn0_db):
    rng, channel = np.random.default_rng(0), Rayleigh(ebn0_db, 0.5)
    bits = rng.integers(0, 2, (200, 501))
    gains = rng.rayleigh(math.sqrt(0.5), bits.size)
    plain = 2 * gains * (gains + rng.normal(0, channel.sigma, bits.size)) / channel.sigma**2
    ours = channel.transmit(bits, seed=1) * (1 - 2 * bits)
    assert stats.ks_2samp(ours.ravel(), plain).pvalue > 0.001
    snr = 10 ** (channel.esn0_db / 10)
    wrong = (1 - math.sqrt(snr / (1 + snr))) / 2
    assert orbits_of(channel, 50).sum(axis=0) == pytest.approx([1 - wrong, wrong])


@pytest.mark.parametrize("ebn0_db", [-10, 2, 15])
def test_capacity_is_the_mean_over_the_gains(ebn0_db):
    def weighted(power):
        return math.exp(-power) * AWGN(ebn0_db + 10 * math.log10(power), 0.5).capacity

    expected = integrate.quad(weighted, 1e-8, 30, points=[0.1, 1])[0]
    assert Rayleigh(ebn0_db, 0.5).capacity == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("ebn0_db", [-100, 100])
def test_the_extremes_construct(ebn0_db):
    design = construct(8, Rayleigh(ebn0_db, 0.5), quantizer="draft")
    assert design.entropies == pytest.approx(float(ebn0_db < 0), abs=1e-6)


@pytest.mark.slow
def test_a_design_is_stored_simulated_compared_and_plotted(tmp_path):
    construct(64, Rayleigh(5, 0.5), quantizer="draft").save(tmp_path / "design.json")
    design = load(tmp_path / "design.json")
    assert design.channel == Rayleigh(5, 0.5)
    assert 0 <= design.loss < 0.01
    code, channels = design.code(28, 4), [Rayleigh(x, 28 / 64) for x in (2, 4, 6, 8)]
    for size in (1, 8):
        simulate(
            code, channels=channels, list_size=size, max_frames=4000, results=tmp_path / "r.csv"
        )
    points = load(tmp_path / "r.csv")
    assert [point.channel for point in points[:4]] == channels
    assert 0.5 < gain(points[:4], points[4:], 0.03).db < 3
    assert "Rayleigh" in plot(points).axes[0].get_xlabel()
    with pytest.raises(ValueError, match="one type of channel"):
        plot(points + simulate(code, 2.0))
