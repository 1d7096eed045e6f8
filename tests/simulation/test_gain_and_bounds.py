"""Gains on curves whose true gain is known, and the bounds against their formulas."""

import numpy as np
import pytest
from scipy import stats

from abs_explorer import AWGN, BSC, Point, capacity_limit, gain, normal_approximation
from abs_explorer._formats.result_records import Setting


def curve(shift, errors=100, rng=None):
    """FER falls a decade every half dB, and is 0.1 at 1 - shift dB."""
    points = []
    for ebn0_db in (1.0, 1.25, 1.5, 1.75, 2.0, 2.25):
        fer = 0.1 * 10 ** (-2 * (ebn0_db - 1 + shift))
        frames = errors + rng.negative_binomial(errors, fer) if rng else round(errors / fer)
        setting = Setting("made up", "abs", 64, 32, 0, 1, False, "awgn", ebn0_db, f"c{shift}")
        points.append(Point(setting, frames, errors, errors))
    return points


def test_the_gain_between_shifted_curves_is_the_shift():
    found = gain(curve(0), curve(0.17), 2e-3)
    assert found.db == pytest.approx(0.17, abs=1e-4) and found.low < 0.17 < found.high
    assert gain(curve(0.17), curve(0), 2e-3).db == pytest.approx(-found.db)


@pytest.mark.slow
def test_the_interval_covers_the_true_gain_about_19_times_in_20():
    rng = np.random.default_rng(0)
    gains = [gain(curve(0, rng=rng), curve(0.17, rng=rng), 2e-3) for _ in range(300)]
    assert 0.91 < np.mean([one.low < 0.17 < one.high for one in gains]) < 0.99


@pytest.mark.parametrize("fer", [0.5, 1e-6])
def test_a_gain_is_never_extrapolated(fer):
    with pytest.raises(ValueError, match="never extrapolated"):
        gain(curve(0), curve(0.17), fer)


def test_a_gain_needs_one_curve_on_each_side():
    with pytest.raises(ValueError, match="2 curves"):
        gain(curve(0) + curve(0.1), curve(0.17), 2e-3)


def test_capacity_limits_equal_the_textbook_values():
    limits = [capacity_limit(rate) for rate in (1e-6, 1 / 3, 1 / 2, 3 / 4)]
    assert limits == pytest.approx([-1.592, -0.495, 0.187, 1.626], abs=0.002)


def test_the_normal_approximation_on_the_bsc_equals_its_closed_form():
    p, n, k = 0.11, 1000, 430
    dispersion = p * (1 - p) * np.log2((1 - p) / p) ** 2
    margin = n * (1 - stats.entropy([p, 1 - p], base=2)) - k + np.log2(n) / 2
    assert normal_approximation(n, k, BSC(p)) == pytest.approx(
        stats.norm.sf(margin / (n * dispersion) ** 0.5)
    )


def test_the_normal_approximation_on_awgn_equals_a_sampled_one():
    channel = AWGN(1.5, 0.5)
    y = 1 + channel.sigma * stats.norm.ppf((np.arange(10**5) + 0.5) / 10**5)
    density = 1 - np.log2(1 + np.exp(-2 * y / channel.sigma**2))
    expected = stats.norm.sf((256 * density.mean() - 128 + 4) / (16 * density.std()))
    assert normal_approximation(256, 128, channel) == pytest.approx(expected, rel=0.01)
