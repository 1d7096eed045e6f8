"""The paper's table of unpolarized fractions on BEC(0.5), and its exponents."""

import pytest

from abs_explorer import BEC, construct
from abs_explorer._construction.scaling import fit_exponent, unpolarized_fractions
from abs_explorer._paper.claims import UNPOLARIZED


@pytest.fixture(scope="module")
def fractions():
    designs = {family: construct(2**20, BEC(0.5), family) for family in ("polar", "abs")}
    return {family: unpolarized_fractions(design) for family, design in designs.items()}


@pytest.mark.parametrize("n", UNPOLARIZED)
def test_the_table(fractions, n):
    polar, swapped = UNPOLARIZED[n]
    assert fractions["polar"][n] == pytest.approx(polar, abs=1e-8)
    # Above 8192, rounding decides among scores that are nearly zero.
    assert fractions["abs"][n] == pytest.approx(swapped, abs=1e-8, rel=0.005 * (n > 8192))


@pytest.mark.parametrize(("family", "exponent"), [("polar", 3.65), ("abs", 3.37)])
def test_the_exponents(fractions, family, exponent):
    fitted, _ = fit_exponent({n: fractions[family][n] for n in UNPOLARIZED})
    assert round(fitted, 2) == exponent


def test_a_fit_needs_two_points():
    with pytest.raises(ValueError, match="at least two"):
        fit_exponent({64: 0.5, 128: 0.0})
