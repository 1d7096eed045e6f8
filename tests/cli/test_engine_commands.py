"""construct, info, simulate and plot give what the Python functions give."""

import io
from pathlib import Path

import numpy as np
import pytest

from abs_explorer import AWGN, BEC, construct, gain, load, load_results, simulate


@pytest.mark.parametrize("command", ["construct", "info", "simulate", "plot", "reproduce"])
def test_help_has_examples(shell, command):
    assert f"examples:\n  abs-explorer {command} " in shell(f"{command} --help")


def test_construct(shell):
    assert "ABS+ design" in shell(
        "construct 32 --ebn0 1 --rate 0.3 --family abs+ --quantizer draft -o d.json"
    )
    expected = construct(32, AWGN(1.0, 0.3), "abs+", quantizer="draft")
    assert load("d.json").entropies.tolist() == expected.entropies.tolist()


def test_info_converts_and_exports(shell):
    design = load("abs.json")
    shell("info abs.json --format authors -o abs.txt")
    assert load("abs.txt").swaps == design.swaps
    assert "(64, 20) ABS code" in shell(
        "info abs.txt -k 20 --crc 8 -o code.json --information-set set --generator-matrix g"
    )
    code = design.code(20, 8)
    assert load("code.json") == code
    assert np.loadtxt("set").tolist() == code.information_set.tolist()
    assert (np.loadtxt("g") == code.generator_matrix()).all()


def test_info_takes_a_code_for_a_list(shell):
    design = construct(256, BEC(0.4))
    design.save("long.json")
    shell("info long.json -k 144 --target-list-size 32 -o code.json")
    assert design.code(144) != load("code.json") == design.code(144, target_list_size=32)
    assert "holds a finished code" in shell("info code.json --target-list-size 8", 2)


def test_simulate_records_what_python_counts_and_replays_a_failure(shell):
    task = "simulate abs.json -k 32 --crc 4 -L 4 --seed 3"
    printed = shell(f"{task} --ebn0 1:0.5:2 --max-errors 30 -o r.csv")
    code = load("abs.json").code(32, 4)
    points = simulate(code, [1, 1.5, 2], list_size=4, max_errors=30, seed=3)
    assert [one.failures for one in load_results("r.csv")] == [one.failures for one in points]
    assert all(f"{point.fer:.3e}" in printed for point in points)
    assert shell("info r.csv r.csv -o merged.csv") == printed == shell("info merged.csv")
    failure = points[0].failures[-1]
    assert f": {failure.bit_errors} wrong" in shell(f"{task} --ebn0 1 --replay {failure.frame}")


@pytest.mark.parametrize(
    ("limit", "words"),
    [("--max-frames 100", "frame limit"), ("--max-frames 1e12 --max-seconds 3", "time limit")],
)
def test_a_point_that_cannot_fail_says_how_it_ended(shell, a_second_a_batch, limit, words):
    assert f"ended on the {words}" in shell(f"simulate abs.json -k 8 --bec 0 {limit}")


def test_a_terminal_gets_a_bar_with_the_time_left(shell, monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr("sys.stderr", terminal)
    shell("simulate abs.json -k 32 --ebn0 2")
    assert "100%" in terminal.getvalue() and " left" in terminal.getvalue()


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
@pytest.mark.slow
def test_plot_draws_and_prints_the_gain(shell, suffix, start):
    for size in (1, 8):
        shell(f"simulate abs.json -k 32 --crc 4 -L {size} --ebn0 1 3 4.5 -o {size}.csv")
    printed = shell(f"plot 1.csv 8.csv -o f.{suffix} --gain-at 0.05")
    assert str(gain(load("1.csv"), load("8.csv"), 0.05)) in printed
    assert Path(f"f.{suffix}").read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("construct 100 --bec 0.5 -o d", 2, "power of two"),
        ("construct 64 --bec 1.5 -o d", 2, "erasure"),
        ("construct 64 -o d", 2, "--ebn0"),
        ("construct 64 --bec 0.5 --format aff3ct -o d", 2, "polar"),
        ("construct 64 --bec 0.5 -o nowhere/d", 1, "nowhere"),
        ("info missing.json", 1, "missing.json"),
        ("simulate abs.json --ebn0 1", 2, "give -k"),
        ("simulate abs.json -k 60 --crc 8 --ebn0 1", 2, "at most n"),
        ("simulate abs.json -k 8 --ebn0 2:0.5:1", 2, "FIRST:STEP:LAST"),
        ("simulate abs.json -k 8 --ebn0 1 -L 0", 2, "list_size"),
        ("simulate abs.json -k 8 --ebn0 1 -o abs.json", 2, "not an abs-explorer results file"),
        ("plot abs.json -o f.png", 2, "abs.json"),
        ("reproduce --fer 2", 2, "--fer"),
    ],
)
def test_bad_input_names_its_cause_and_changes_nothing(shell, line, status, cause):
    before = Path("abs.json").read_bytes()
    assert cause in shell(line, status)
    assert Path("abs.json").read_bytes() == before and not Path("d").exists()
