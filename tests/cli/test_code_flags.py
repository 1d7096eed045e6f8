"""Every command that takes a code takes every kind of code, and gives what Python gives."""

import shlex
from pathlib import Path

import numpy as np
import pytest

from abs_explorer import Rayleigh, construct, estimate, load, nr_code, nr_design, simulate

RULES = {56: [31, 47, 55], 60: [56, 59]}
KINDS = {
    "abs.json -k 12 --length 50": lambda design: design.code(12, length=50),
    "abs.json -k 12 --crc 4 --length 45 --rate-matching Shortening": (
        lambda design: design.code(12, 4, length=45, rate_matching="shorten")
    ),
    "abs.json -k 12 --length 70 --systematic": (
        lambda design: design.code(12, length=70, systematic=True)
    ),
    "abs.json -k 12 --pac 1011011": lambda design: design.code(12, pac="1011011"),
    "abs.json -k 12 --dynamic '56=31+47+55;60=56+59'": (
        lambda design: design.code(12, dynamic=RULES)
    ),
    "--nr-code 45 -k 20": lambda _: nr_code(20, 45),
    "--nr-design 32 -k 12 --crc 4 --length 30": lambda _: nr_design(32).code(12, 4, length=30),
}


@pytest.mark.parametrize("flags", KINDS)
def test_info_saves_and_simulate_counts(shell, flags):
    code = KINDS[flags](load("abs.json"))
    assert f"({code.n}, {code.k})" in shell(f"info {flags} -o code.json --generator-matrix g")
    assert load("code.json") == code
    assert np.array_equal(np.loadtxt("g"), code.generator_matrix())
    shell(f"simulate --rayleigh 2 -L 2 --max-errors 3 --workers 1 {flags} -o r.csv")
    (point,) = simulate(code, channels=Rayleigh(2, code.rate), list_size=2, max_errors=3, workers=1)
    assert load("r.csv")[0].failures == point.failures


@pytest.mark.slow
@pytest.mark.parametrize("flags", KINDS)
def test_spectrum_and_estimate(shell, flags):
    code = KINDS[flags](load("abs.json"))
    weight = code.minimum_distance()
    counted = shell(f"spectrum {flags} --workers 1").split()[-2:]
    assert counted == [str(weight), f"{code.weight_spectrum(weight)[weight]:,}"]
    shell(f"estimate {flags} --ebn0 4 -L 2 --max-runs 2 --workers 1 -o e.csv")
    assert load("e.csv")[0].fer == estimate(code, 4, list_size=2, max_runs=2, workers=1)[0].fer


@pytest.mark.parametrize(
    "text",
    [
        "# mine\n56: 31 47 55\n\n60: 56, 59\n",
        "u56 = u31 ⊕ u47 ⊕ u55\nu[60] = u[56] xor u_59",
        '{\n "56": [\n  31,\n  47,\n  55\n ],\n "60": [56, 59]\n}',
        "56=31+47+55, 60=56^59",
    ],
)
def test_rules_typed_or_in_a_file(shell, text):
    Path("rules.txt").write_text(text, encoding="utf-16")
    for word in ("rules.txt", shlex.quote(text)):
        shell(f"info abs.json -k 12 --dynamic {word} -o code.json")
        assert load("code.json") == load("abs.json").code(12, dynamic=RULES)


def test_a_set_takes_the_flags_too(shell):
    Path("set.txt").write_text("7 11 13 14 15")
    shell("info set.txt --pac 1101 --length 20 -o code.json")
    chosen = [7, 11, 13, 14, 15]
    assert load("code.json") == nr_design(16).code(information_set=chosen, pac="1101", length=20)


def test_a_finished_code_can_be_made_systematic(shell):
    shell("info abs.json -k 12 --length 50 --pac 1011 -o code.json")
    shell("info code.json --systematic -o code.json")
    assert load("code.json") == load("abs.json").code(12, length=50, pac="1011", systematic=True)
    assert "leave out --length" in shell("info code.json --systematic --length 40", 2)


def test_the_5g_order_is_exported_and_fading_designed_for(shell):
    shell("info --nr-design 8 -o order.pc")
    assert Path("order.pc").read_text().endswith("\n7 6 5 3 4 2 1 0\n")
    shell("construct 16 --rayleigh 4dB --rate 1/4 --quantizer draft -o d.json")
    expected = construct(16, Rayleigh(4, 0.25), quantizer="draft")
    assert load("d.json").entropies.tolist() == expected.entropies.tolist()


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("info", 2, "give one of FILE, --nr-code and --nr-design"),
        ("info abs.json --nr-code 64 -k 20", 2, "give one of"),
        ("spectrum --nr-code 64", 2, "give -k"),
        ("spectrum --nr-design 64", 2, "give -k"),
        ("info --nr-code 64 -k 20 --crc 8 --systematic", 2, "leave out --crc, --systematic"),
        ("info --nr-code 64 -k 15", 2, "parity-check bits"),
        ("info --nr-design 1024 -n 64", 2, "are for a FILE"),
        ("info --nr-design 200", 2, "length=200 (--length"),
        ("construct 200 --bec 0.5 -o d", 2, "length=200 (--length"),
        ("info abs.json -k 20 -n 50", 2, "length=50 (--length"),
        ("info abs.json -k 20 --length 16", 2, "at most the 16 different bits"),
        ("info abs.json -k 20 --pac 133", 2, "pac must be taps"),
        ("info abs.json -k 20 --dynamic 5=9", 2, "dynamic[5] depends on the later bit 9"),
        ("info abs.json -k 20 --dynamic 9=5;9=3", 2, "position 9 is used twice"),
        ("info abs.json -k 20 --dynamic '14=3;12 7'", 2, "not '12 7'"),
        ("info abs.json -k 20 --dynamic 9=-5", 2, "rules like"),
        ("info abs.json -k 20 --dynamic abs.json", 2, "rules like"),
        ("info abs.json -k 20 --dynamic missing.txt", 1, "missing.txt"),
    ],
)
def test_bad_flags_are_named(shell, line, status, cause):
    assert cause in shell(line, status)
