"""Helpers compile into their kernels, with or without the shortcut through numba's internals."""

import numba
import numpy as np
import pytest

from abs_explorer._runtime import jit


@pytest.mark.parametrize("checked", [jit._CHECKED_NUMBA, ()], ids=["as shipped", "unknown numba"])
def test_nested_helpers_serve_several_kernels(checked, monkeypatch):
    monkeypatch.setattr(jit, "_CHECKED_NUMBA", checked)
    square = jit.inline(lambda x: x * x)
    norm = jit.inline(lambda pair: np.sqrt(square(pair[0]) + square(pair[1])))
    assert numba.njit(lambda pair: norm(pair))(np.array([3.0, 4.0])) == 5
    assert numba.njit(lambda pair: square(norm(pair)) + square(2))(np.array([5.0, 12.0])) == 173

    compiled = norm.overloads[norm.signatures[0]]
    assembled = compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name) != 0
    assert assembled == (numba.version_info.short not in checked)
