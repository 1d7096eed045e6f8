from itertools import product

import numpy as np
import pytest

from abs_explorer import BEC, construct, evaluate
from abs_explorer._codes.design import structure_of
from abs_explorer.views._kit.theory import circuit, erasures, swaps
from abs_explorer.views._swap_scores import pairs

FAMILIES = ["polar", "abs", "abs+"]


def all_words(length):
    return np.array(list(product((0, 1), repeat=length)), np.uint8)


def test_lost_bits_are_those_that_two_inputs_confuse():
    matrix, u = construct(8, BEC(0.5)).generator_matrix(), all_words(8)
    patterns = u.astype(bool)
    for erased, lost in zip(patterns, erasures.lost_bits(matrix, patterns), strict=True):
        silent = u[1:][~(u[1:] @ matrix % 2)[:, ~erased].any(axis=1)]
        assert set(np.flatnonzero(lost)) == set(silent.argmax(axis=1))


@pytest.mark.parametrize("family", FAMILIES)
def test_enumeration_agrees_with_the_recursion(family):
    design = construct(16, BEC(0.3), family)
    assert erasures.exact_entropies(design.generator_matrix(), 0.3) == pytest.approx(
        design.entropies
    )


def test_the_last_column_of_a_64_bit_row_counts():
    matrix = construct(64, BEC(0.5)).generator_matrix()
    assert erasures.lost_bits(matrix, np.arange(64)[None] < 63).sum() == 63


@pytest.mark.parametrize("erasure", [0.2, 0.5])
def test_reed_muller_order_is_monotone_and_beats_abs(erasure):
    _, entropies = swaps.reed_muller(16, erasure)
    assert swaps.unordered(entropies) == []
    assert entropies.mean() == pytest.approx(erasure)
    assert entropies[-1] == pytest.approx(erasure**16)  # the repetition code
    assert np.mean(entropies * (1 - entropies)) < construct(16, BEC(erasure)).gamma


def test_the_rules_in_words_are_the_engines_rules():
    def allowed(check, *arguments, **options):
        try:
            check(*arguments, **options)
        except ValueError:
            return False
        return True

    for position in {*range(15)} - {5}:
        engine = allowed(evaluate, 16, BEC(0.5), swaps={16: [5, position]})
        assert allowed(swaps.check_swap, position, [5]) == engine


def test_the_best_total_with_a_forced_candidate_equals_exhaustive_search():
    scores = np.random.default_rng(1).normal(size=8)
    sets = np.array([word for word in all_words(8) if not (word[1:] & word[:-1]).any()])
    for index in range(8):
        best = (sets[sets[:, index] == 1] @ scores).max()
        assert swaps.best_total_with(scores, index) == pytest.approx(best)


def test_the_scores_shown_are_the_engines():
    parents, layer = construct(32, BEC(0.4), "abs+").layers[-2:]
    for parent, kind, score in zip(parents.dbec, layer.candidates, layer.scores, strict=True):
        shown = pairs.middle_child(parent, 0)[2] - pairs.middle_child(parent, kind)[2]
        assert shown == pytest.approx(score, abs=1e-14)


@pytest.mark.parametrize("family", FAMILIES)
def test_the_circuit_computes_the_generator_matrix(family):
    design = construct(64, BEC(0.5), family)
    wires = circuit.propagate(circuit.stages(structure_of(design)), np.eye(64, dtype=np.uint8))
    assert (design.generator_matrix() == wires[-1].T).all()


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("crc", [0, 4])
def test_minimum_distance_and_its_bounds_hold(monkeypatch, family, crc):
    design, chance = construct(32, BEC(0.5), family), np.random.default_rng(2)
    for _ in range(10):
        code = design.code(crc=crc, information_set=chance.permutation(32)[:12])
        true = code.encode(all_words(code.k)[1:]).sum(axis=1).min()
        assert circuit.minimum_distance(code) == (true, true)
        with monkeypatch.context() as patch:
            patch.setattr(circuit, "_LARGEST_ENUMERATED_K", 0)
            low, high = circuit.minimum_distance(code)
        assert low <= true <= high
        assert low == high or crc or family == "abs+"
