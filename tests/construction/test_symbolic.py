"""The DBEC formulas: sympy's derivation against the numeric model and the paper's print."""

from itertools import product

import numpy as np
import pytest
import sympy

from abs_explorer._construction import symbolic
from abs_explorer._construction.erasure import transform
from abs_explorer._theory.transforms import KINDS, STAGES, SWAP


@pytest.mark.parametrize(("kind", "stage"), list(product(KINDS, STAGES)))
def test_the_numeric_model_equals_the_derivation(kind, stage):
    formulas = symbolic.derive(kind, stage)
    assert symbolic.same_on_simplex(sum(formulas), sympy.Integer(1))
    pairs = np.random.default_rng(0).dirichlet(np.ones(5), 20)
    ours = transform(pairs, np.arange(20), np.full(20, kind, np.uint8), np.full(20, stage))
    derived = sympy.lambdify(symbolic.PARAMETERS, formulas)
    assert ours == pytest.approx(np.array([derived(*pair) for pair in pairs]))


def test_the_paper_misprints_one_of_thirty_formulas():
    assert symbolic.misprints() == [(SWAP, 1, 4)]
    assert not symbolic.same_on_simplex(sum(symbolic.PRINTED[SWAP, 1]), sympy.Integer(1))
