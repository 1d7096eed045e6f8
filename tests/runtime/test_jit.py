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


def double(x):
    return 2 * x


@pytest.mark.parametrize("damaged", ["*.nbc", "*.nbi"])
def test_a_cache_that_is_cut_short_is_written_again(damaged, tmp_path, monkeypatch):
    monkeypatch.setattr(jit, "_CACHE_FOLDER", str(tmp_path))
    assert jit.kernel(double)(1) == 2
    (file,) = tmp_path.rglob(damaged)
    file.write_bytes(file.read_bytes()[:60])
    assert jit.kernel(double)(2) == 4
    again = jit.kernel(double)
    assert again(3) == 6
    assert sum(again.stats.cache_hits.values()) == 1


def test_a_kernel_runs_when_there_is_no_room_for_its_cache(tmp_path, monkeypatch):
    resource = pytest.importorskip("resource", reason="limits on the size of files are for Unix")
    monkeypatch.setattr(jit, "_CACHE_FOLDER", str(tmp_path))
    compiled, limits = jit.kernel(double), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (10, limits[1]))
    try:
        doubled = compiled(4)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert doubled == 8
    assert list(tmp_path.rglob("*.nbc")) == []
