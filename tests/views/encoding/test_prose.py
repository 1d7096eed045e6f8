"""The numbers in the lesson's text, computed."""

import numpy as np

from abs_explorer import BEC, construct
from testkit.oracles import all_words, generator_matrix, polar_entropies
from tests.views.lessons import check_prose


def spelled(bits):
    return "".join(map(str, bits))


def computed():
    yield f"only {10 * 1024 // 2} XORs"
    matrix, used = generator_matrix(8, {}, {}), np.sort(polar_entropies(0.5, 3).argsort()[:4])
    yield "$u_{}$, $u_{}$, $u_{}$ and $u_{}$".format(*used + 1)
    yield f"Row 8 has weight {matrix[7].sum()}"
    yield f"Row 1 has weight {matrix[0].sum()}"
    rows = matrix[used[[0, 1, 3]]]
    yield f"{' ⊕ '.join(map(spelled, rows))} = {spelled(rows.sum(axis=0) % 2)}"
    yield ", ".join(f"{4 * 3 + copy} ↔ {4 * 4 + copy}" for copy in range(1, 5))
    code = construct(16, BEC(0.5)).code(8)
    rows = generator_matrix(16, {8: [3], 16: [5, 9]}, {})[code.information_set]
    weights = (all_words(8) @ rows % 2).sum(axis=1)
    assert weights[0b10000000] == weights[0b11000000] == weights[0b11001000] == weights[1:].min()
    yield f"a weight of only {weights[1:].min()}"
    yield f"One is 11001000. Its codeword {spelled(rows[[0, 1, 4]].sum(axis=0) % 2)}"
    assert set(code.information_set) != set(polar_entropies(0.5, 4).argsort()[:8])
    yield "not quite those of the polar code"


def test_every_number_in_the_text_is_computed():
    check_prose("encoding", computed(), settings=["0.5", "1024", "1101"])
