"""The numbers in the lesson's text, computed."""

import pytest

from abs_explorer import BEC, construct
from abs_explorer._construction.scaling import fit_exponent, unpolarized_fractions
from abs_explorer._paper import claims
from abs_explorer.views._scaling.two_gains import matching_length, safe_rates
from tests.views.lessons import check_prose

pytestmark = pytest.mark.slow


def computed():
    def built(erasure, families=("polar", "abs")):
        return [construct(2**20, BEC(erasure), each) for each in families]

    def exponents(curves, first=64, last=2**20):
        return [fit_exponent({n: f[n] for n in f if first <= n <= last})[0] for f in curves]

    designs = built(0.5, ("polar", "abs", "abs+"))
    *half, plus = map(unpolarized_fractions, designs)
    for n, printed in claims.UNPOLARIZED.items():
        assert half[0][n] == pytest.approx(printed[0], abs=1e-8)
        assert half[1][n] == pytest.approx(printed[1], rel=0.005 * (n > 8192), abs=1e-8)
    yield "matches up to $n = 8192$, and differs by less than 0.5% beyond"
    polar, own = (min(n for n in f if f[n] < 0.1) for f in half)
    yield f"{own} bits. The polar code needs {polar}"
    polar, own = exponents(half)
    yield f"μ = {polar:.2f} gives a factor of about {2**polar:.0f}"
    yield f"μ = {own:.2f} gives about {2**own:.0f}"
    yield f"from {polar:.2f} to {own:.2f}"
    yield "give {:.2f} for polar and {:.2f} for ABS".format(*exponents(half, 2, 64))
    yield "ε = 0.3 gives {:.2f} and {:.2f}".format(
        *exponents(map(unpolarized_fractions, built(0.3)))
    )
    early = exponents(half, 2)
    strict = exponents([unpolarized_fractions(design, 1e-6, 1 - 1e-6) for design in designs[:2]])
    assert early[1] < early[0]
    assert strict[1] < strict[0]
    yield f"from {polar:.2f} to {early[0]:.2f}"
    yield f"the strictest thresholds move it to {strict[0]:.2f}"
    assert own < exponents(half, 64, 2**16)[1]
    yield "That lowers the exponent of ABS a little."
    ends = 1024, 65536
    short, long = (f"about {1 - matching_length(n) / n:.0%} shorter" for n in ends)
    yield f"length 1024, ABS can be {short}. At 65,536 it can be {long}"
    rises = (safe_rates("abs")[n] / safe_rates("polar")[n] - 1 for n in ends)
    yield "the ABS rate is {:.1%} and {:.1%} higher".format(*rises)
    assert sum(plus[n] < half[1][n] for n in plus) > len(plus) / 2
    assert exponents([plus]) == pytest.approx([own], abs=0.05)


def test_every_number_in_the_text_is_computed():
    check_prose("scaling", computed(), settings=["0.001", "0.01", "0.3", "0.5", "0.99"])
