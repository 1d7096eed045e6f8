"""What the figures of the lesson on layers show."""

import numpy as np
import pytest

from abs_explorer import BEC, construct, views
from abs_explorer.views._layers.neighbours import patterns
from testkit.oracles import polar_entropies
from tests.views.probe import keys, numbers, parts, text


def test_two_bits_first_cross_and_only_then_spread():
    view, heights = views.Figure("layers", "crossing"), []
    assert (view.step.value, parts(view.picture, "A")) == (0, [])
    for view.step.value in range(1, 5):
        heights.append([256 * numbers(view.picture, name)[0] for name in "AB"])
    assert heights == [[81, 175], [81, 175], [81, 183], [73, 183]]


@pytest.mark.parametrize("first", range(7))
def test_counting_patterns_agrees_with_the_recursion(first):
    layer = construct(8, BEC(0.5), "polar").layers[-1]
    groups = np.bincount([each.group for each in patterns(first)], minlength=5)
    assert groups / 256 == pytest.approx(layer.dbec[first])
    view = views.Figure("layers", "tally")
    view.pair.value = first + 1
    before = numbers(view.picture, "lost")
    assert before / 256 == pytest.approx(layer.entropies[first : first + 2])
    view.swapped.value = True
    assert (numbers(view.picture, "lost") - before).tolist() == [-groups[2], groups[2]]
    assert len(set(keys(view.picture))) == 256


def test_a_pattern_shows_the_xor_that_reveals_the_pair():
    view = views.Figure("layers", "tally")
    view.picture.click(str(0b00011011))  # rows 4 to 8 are 11110000, 10001000, 11001100, ...
    assert "x₁ x₂ ? x₄ x₅ ? ? ?" in text(view.story)
    rows = construct(8, BEC(0.5), "polar").generator_matrix()[3:]
    wanted = {"A": [1, 0, 0, 0, 0], "B": [0, 1, 0, 0, 0], "A ⊕ B": [1, 1, 0, 0, 0]}
    for each in patterns(3):
        for name, columns in each.recipes.items():
            assert all(each.arrived >> j & 1 for j in columns)
            assert (rows[:, columns].sum(axis=1) % 2).tolist() == wanted[name]


def test_the_hill_has_three_endings():
    view, endings = views.Figure("layers", "hill"), []
    for view.pair.value in range(1, 8):
        endings.append(text(view.story).split()[1])
    assert endings == ["rises.", "stays.", "rises.", "falls.", "rises.", "stays.", "rises."]


def test_the_addition_spreads_a_pair_that_the_swap_does_not():
    view, bars = views.Figure("layers", "addition"), {}
    for view.choice.value in ("leave", "swap", "add"):
        bars[view.choice.value] = numbers(view.bars, "bar")
    assert bars["add"] == pytest.approx(construct(16, BEC(0.5), "abs+").entropies[7:9])
    assert [each.sum() for each in bars.values()] == pytest.approx([1, 1, 1])
    assert abs(bars["swap"] - bars["leave"]).max() < 0.01 < bars["add"][0] - bars["leave"][0] - 0.1


def test_reed_muller_sorts_the_rows():
    view = views.Figure("layers", "sorting")
    assert numbers(view.picture, "bar") == pytest.approx(polar_entropies(0.5, 4), abs=1e-6)
    view.order.value = "rm"
    assert numbers(view.picture, "weight").tolist() == [1, *[2] * 4, *[4] * 6, *[8] * 4, 16]
    assert "Still unordered 0 pairs" in text(view.stats)


def test_a_half_step_swaps_the_unordered_pair_and_two_rows():
    view = views.Layers()
    polar, own, _ = view.pictures
    assert view.step.value == 0
    view.step.value = 4
    rows = parts(view.matrix, "row")
    assert rows[3:5] == ["11110000", "10001000"]
    assert parts(polar, "unordered") == parts(own, "unordered") == ["3"]
    view.step.value += 1
    assert numbers(polar, "bar") == pytest.approx(polar_entropies(0.5, 3), abs=1e-6)
    assert numbers(own, "bar")[3:5] * 256 == pytest.approx([183, 73], abs=1e-3)
    assert numbers(own, "before") * 256 == pytest.approx([175, 81], abs=1e-3)  # follow the bits
    assert "from position 4 went to 5, and its H from 0.3164 to 0.2852" in text(view.story)
    assert (parts(own, "unordered"), parts(own, "moved")) == ([], ["3"])
    assert parts(view.matrix, "row") == [*rows[:3], rows[4], rows[3], *rows[5:]]
    assert parts(view.matrix, "moved") == ["3", "4"]


def test_gamma_by_layer_has_the_known_values():
    view = views.Layers()
    view.open_link("step=19&family=abs%2B&rm=1")
    polar, plus = np.array([[0.120346, 0.066168, 0.030334], [0.117233, 0.059709, 0.026078]])
    assert np.array(parts(view.gamma, "ABS+")[0].split(), float)[[2, 5, 9]] == pytest.approx(
        100 * (plus / polar - 1), abs=0.005
    )
    assert "Γ = 0.0303" in view.pictures[0].head
    view.step.value = 7
    assert len(numbers(view.pictures[2], "bar")) == 16
    assert parts(view.pictures[2], "unordered") == []


def test_the_game_refuses_forbidden_swaps_and_can_be_drawn():
    view = views.SwapGame()
    view.board.click("8-3")
    assert "even position" in view.message.text
    for key in ("8-4", "16-6", "16-8"):
        view.board.click(key)
    assert "bits 7 and 8 would depend on three channels" in view.message.text
    assert view.swaps.value == "8-4_16-6"
    view.board.click("16-10")
    assert "level with the algorithm" in text(view.story)
    assert numbers(view.board, "bar")[-16:] == pytest.approx(
        construct(16, BEC(0.5)).entropies, abs=1e-6
    )
    view.source.length.value = 8
    assert view.swaps.value == "8-4"
    view.board.click("8-4")
    assert "0%" in text(view.story)


def test_the_game_can_be_won():
    view = views.SwapGame()
    view.open_link("game_n=32&game_eps=0.3")
    view.copy.click()
    assert "level" in text(view.story)
    view.open_link("swaps=8-4_16-6_16-10_32-4_32-10_32-14_32-18_32-24_32-28")
    assert text(view.story) == "You beat the algorithm."
    view.clear.click()
    assert not any(view.own.swaps.values())
