"""Oversized input is refused before memory is allocated, and importing the package is cheap."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest

from abs_explorer import BEC, construct, load
from abs_explorer._formats import text

pytestmark = pytest.mark.slow

TOO_LARGE = {
    "construct(2**40, BEC(0.5))": "n must be from 2 to 4194304",
    "construct(2**17, AWGN(2, 0.5))": "n must be from 2 to 65536",
    "evaluate(2**40, BEC(0.5), swaps={16: [5]})": "n must be from 2 to 4194304",
    "construct(64, BSC(0.1), quantizer='paper', mu=10**9)": "must be from 8 to 1000000",
    "construct(2**16, BSC(0.1), quantizer='paper', mu=250_000)": "must be from 8 to 16384",
    "construct(64, BSC(0.1), workers=10**6)": "workers must be from 1 to 1024",
    "TableChannel(np.broadcast_to(1e-9, (2, 10**9)))": "1 to 65536 columns",
    "code(64).decode(np.zeros(64), 10**9)": "list_size at n = 64 must be from 1 to 65536",
    "code(2**16).decode(np.zeros(2**16), 1024)": "list_size at n = 65536 must be from 1 to 512",
    "code(2**21).decode(np.broadcast_to(0, 2**21), 1)": "n must be at most 1048576 to decode",
    "code(64).decode(np.broadcast_to(0, (10**9, 64)))": "split the batch",
    "code(64).decode(np.broadcast_to(0, (2**23, 64)), 10**9)": "list_size at n = 64",
    "code(64).decode([[0] * 64] * 10**7)": "split the batch",
    "code(64).encode(np.broadcast_to(0, (10**9, 40)))": "split the batch",
    "code(2**20).encode(np.zeros((10**4, 40), bool))": "split the batch",
    "BEC(0.5).transmit(np.broadcast_to(0, 10**10))": "split the batch",
    "BEC(0.5).transmit(range(10**10))": "split the batch",
    "code(2**15).generator_matrix()": "n for a dense generator matrix must be from 2 to 16384",
    "code(512).trace(np.zeros(512))": "n for a trace must be from 2 to 256",
    "code(64).trace(np.zeros(64), 1000)": "list_size for a trace must be from 1 to 256",
    "construct(16, BEC(0.5)).code(information_set=range(10**12))": "only 16 positions",
    "construct(16, BEC(0.5)).code(information_set=range(10**30))": "only 16 positions",
    "construct(16, BEC(0.5)).code(4, sent_positions=range(10**10))": "at most 1,024 values",
    "construct(16, BEC(0.5)).code(4, sent_positions=[range(10**30)])": "at most 1,024 values",
    "construct(16, BEC(0.5)).code(4, dynamic={7: [range(10**10)]})": "dynamic[7] must hold at most",
    "construct(16, BEC(0.5)).code(4, crc=[range(10**10)] * 2)": "crc must hold at most",
    "construct(16, BEC(0.5)).code(4, pac=[range(10**10)])": "pac has shape",
    "evaluate(16, BEC(0.5), swaps={16: range(10**10)})": "swaps[16] has 10000000000 entries",
    "TableChannel([range(10**10)] * 2)": "table must hold at most",
    "load([range(10**10)])": "must hold at most",
    "simulate(code(64), itertools.count())": "ebn0_db must hold at most 1000 points",
    "simulate(code(64), 1, list_size=10**9)": "list_size at n = 64 must be from 1 to 65536",
    "simulate(code(2**21), 1, list_size=1)": "n must be at most 1048576 to decode",
    "simulate(code(64), 1, workers=10**6)": "workers must be from 1 to 1024",
    "simulate(code(64), 1, max_frames=10**18)": "max_frames must be from 1 to 999999999999999",
    "simulate(code(64), 1, label='x' * 201)": "at most 200 characters",
    "code(2**40)": "n must be from 2 to 4194304",
    "load(file(b'1099511627776\\nawgn\\n*\\n0 1'))": "n must be from 2 to 4194304",
    "load(file(b'', size=2**28 + 1))": "at most 268,435,456 are read",
    "load(file(b'-1.5\\n' * 10**7))": "more than 4,194,404 lines",
}

# Prints what each call raised, with 256 MB to spare after the imports.
UNDER_A_CAP = """
import itertools, json, resource, sys
import numpy as np, psutil
from abs_explorer import *

def file(data, size=None):
    with open("file", "wb") as opened:
        opened.write(data)
        opened.truncate(size)
    return "file"

def code(n):
    fields = dict(format="abs-explorer code", version=1, n=n, family="polar", crc=0)
    fields.update(swaps={}, additions={}, information_set=list(range(n - 40, n)))
    return load(file(json.dumps(fields).encode()))

cap = psutil.Process().memory_info().vms + 2**28
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
outcomes = {}
for call in sys.argv[1:]:
    try:
        outcomes[call] = f"returned {type(eval(call))}"
    except Exception as error:
        outcomes[call] = f"{type(error).__name__}: {error}"
print(json.dumps(outcomes))
"""


def python(program, *arguments, **options):
    command = [sys.executable, "-c", program, *arguments]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, **options)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    if sys.platform != "linux":
        pytest.skip("only Linux enforces a cap on address space")
    return python(UNDER_A_CAP, *TOO_LARGE, "np.ones(10**8)", cwd=tmp_path_factory.mktemp("cap"))


def test_the_cap_is_in_force(outcomes):
    assert outcomes["np.ones(10**8)"].startswith("MemoryError")


@pytest.mark.parametrize("call", TOO_LARGE)
def test_too_much_is_refused_under_a_memory_cap(call, outcomes):
    assert outcomes[call].startswith("ValueError")
    assert TOO_LARGE[call] in outcomes[call]


def test_a_file_of_too_many_lines_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "MAX_FILE_LINES", 100)
    (tmp_path / "bits.txt").write_text("0\n1\n" * 51)
    with pytest.raises(ValueError, match="more than 100 lines"):
        load(tmp_path / "bits.txt")


@pytest.mark.parametrize(("n", "list_size"), [(2**17, 8), (32, 4096)])
def test_long_codes_and_long_lists_are_within_the_limits(n, list_size):
    code = construct(n, BEC(0.1)).code(k=n // 2)
    message = np.random.default_rng(n).integers(0, 2, code.k)
    result = code.decode(BEC(0.1).transmit(code.encode(message)), list_size)
    np.testing.assert_array_equal(result.messages, message)


def test_importing_loads_nothing_heavy_and_compiles_nothing(tmp_path):
    program = """
import json, sys
from numba.core import event
with event.install_recorder("numba:compile") as recorder:
    import abs_explorer
    found = [sorted({name.partition(".")[0] for name in sys.modules}), len(recorder.buffer)]
    abs_explorer.BEC(0.5).transmit([0])
print(json.dumps([*found, len(recorder.buffer)]))
"""
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    modules, on_import, on_first_use = python(program, env=environment)
    heavy = "ipywidgets bqplot anywidget IPython voila sympy dask distributed matplotlib pandas"
    assert set(modules) & set(heavy.split()) == set()
    assert on_import == 0 < on_first_use
