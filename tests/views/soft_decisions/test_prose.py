"""The numbers in the lesson's text, computed."""

import numpy as np
from scipy.stats import norm

from abs_explorer.views._soft_decisions.frame_errors import wrong_frames
from testkit.oracles import generator_matrix, list_decode
from tests.views.lessons import check_prose


def spelled(bits):
    return "".join(map(str, bits))


def computed():
    matrix = generator_matrix(4, {}, {})
    (u,) = list_decode(matrix, [1, 2, 3], [2, 3, 1, -4], 1)
    yield f"The message {spelled(u[1:])} was sent as the codeword {spelled(u @ matrix % 2)}"
    (u,) = list_decode(matrix, [1, 2, 3], [-3, 2, 4, 1], 1)
    yield f"the message is {spelled(u[1:])}"
    exact = 2 * np.arctanh(np.tanh(1 / 2) * np.tanh(0.6 / 2))
    yield f"$b = -0.6$ it gives −0.6, where the exact rule gives −{exact:.2f}"
    zero, one = norm.pdf(-0.3, [1, -1], 0.5)
    yield f"= −{np.log(one / zero):.1f}. The guess is 1"
    yield f"a chance of {one / (zero + one):.0%}"
    yield f"The ratio is {10**0.3:.3f}"
    yield f"1/√{10**0.3:.3f} = {10**-0.15:.3f}"
    assert wrong_frames(2, 0).mean() < 1 - norm.cdf((2 * 10**0.5) ** 0.5) ** 32
    yield "the code fails less often at 2 dB than the bare bits do at 5 dB"


def test_every_number_in_the_text_is_computed():
    check_prose("soft_decisions", computed(), settings=["0.3", "0.5"])
