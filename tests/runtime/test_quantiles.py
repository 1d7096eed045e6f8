"""Our quantiles against SciPy, from one trial to the most that a point can count.

SciPy's own inverse cannot be the judge: for 1000 errors in 10^9 frames it gives a lower bound of
1.9e-6, above the rate itself. So its distribution function is asked instead.
"""

import pytest
from scipy.special import betainc, stdtrit

from abs_explorer._runtime.quantiles import beta_quantile, student_factor


@pytest.mark.parametrize("trials", [1, 2, 7, 100, 9999, 10**4 + 3, 10**6, 10**9, 10**12])
@pytest.mark.parametrize("probability", [0.025, 0.5, 0.975])
def test_the_quantiles_of_a_count(trials, probability):
    counts = {1, 2, 3, 40, 1000, 10**5, min(trials // 2, 10**6), trials - 1, trials}
    for errors in (count for count in counts if 0 < count <= trials):
        a, b = errors, trials - errors + 1
        found = beta_quantile(a, b, probability)
        below, above = betainc(a, b, [found * (1 - 1e-7), min(found * (1 + 1e-7), 1)])
        assert below < probability < above


@pytest.mark.parametrize("degrees", [1, 2, 3, 7, 30, 999, 10**5])
def test_students_factor(degrees):
    assert student_factor(degrees, 0.95) == pytest.approx(stdtrit(degrees, 0.975), rel=1e-8)
