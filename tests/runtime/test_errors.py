"""A refusal of the input is told from a fault of ours."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from abs_explorer import BEC, construct, load
from abs_explorer._cli import designs
from abs_explorer._cli.main import main
from abs_explorer._formats import native
from abs_explorer._runtime import checks, typed
from abs_explorer._runtime.errors import is_fault, is_refusal


def caught(action):
    with pytest.raises((ValueError, TypeError, OSError)) as raised:
        action()
    return raised.value


def on_a_thread(action):
    with ThreadPoolExecutor(1) as pool:
        pool.submit(action).result()


@pytest.mark.parametrize("call", [lambda action: action(), on_a_thread])
@pytest.mark.parametrize(
    ("action", "kind", "refused"),
    [
        (lambda: construct(6, BEC(0.5)), ValueError, True),
        (lambda: construct("8", BEC(0.5)), TypeError, True),
        (lambda: checks.numeric_array("rows", [[1], [1, 2]]), ValueError, True),
        (lambda: checks._first(np.zeros(0, bool)), ValueError, False),  # in NumPy's compiled code
        (lambda: typed.number(b"1"), TypeError, False),  # in a built-in
        (lambda: np.stack([]), ValueError, False),  # at a raise statement of NumPy's
    ],
)
def test_only_our_own_raise_statements_refuse(call, action, kind, refused):
    error = caught(lambda: call(action))
    assert (type(error), is_refusal(error), is_fault(error)) == (kind, refused, not refused)


def test_the_systems_errors_are_neither(tmp_path):
    error = caught(lambda: load(tmp_path / "missing.json"))
    assert not is_refusal(error) and not is_fault(error)


@pytest.mark.parametrize(
    ("module", "name", "line"),
    [
        (designs, "construct", "construct 8 --bec 0.5 -o d.json"),
        (typed, "_tidy", "construct 8 --bec 0.5 -o d.json"),
        (native, "loads", "info design.json"),
    ],
)
def test_a_command_owns_up_to_a_fault(module, name, line, monkeypatch, tmp_path, capfd):
    monkeypatch.chdir(tmp_path)
    construct(8, BEC(0.5)).save("design.json")
    monkeypatch.setattr(module, name, lambda *_, **__: np.zeros(2) + np.zeros(3))
    assert main(line.split()) == 70
    printed = capfd.readouterr().err
    assert "in <lambda>" in printed and "a fault in abs-explorer" in printed


def test_a_refusal_has_no_traceback(capfd):
    assert main(["construct", "6", "--bec", "0.5", "-o", "d.json"]) == 2
    assert capfd.readouterr().err.startswith("abs-explorer: n must be a power of two")
