"""What the figures of the lesson on layers show."""

import pytest

from abs_explorer import BEC, construct, views
from testkit.oracles import polar_entropies
from tests.views.probe import numbers, parts, text


def test_a_half_step_swaps_the_unordered_pair_and_two_rows():
    view = views.Layers()
    polar, own, _ = view.pictures
    rows = parts(view.matrix, "row")
    assert rows[3:5] == ["11110000", "10001000"]
    assert parts(polar, "unordered") == parts(own, "unordered") == ["3"]
    view.step.value += 1
    assert numbers(polar, "bar") == pytest.approx(polar_entropies(0.5, 3), abs=1e-6)
    assert numbers(own, "bar")[3:5] * 256 == pytest.approx([183, 73], abs=1e-3)
    assert (parts(own, "unordered"), parts(own, "moved")) == ([], ["3"])
    assert parts(view.matrix, "row") == [*rows[:3], rows[4], rows[3], *rows[5:]]
    assert parts(view.matrix, "moved") == ["3", "4"]


def test_gamma_by_layer_has_the_known_values():
    view = views.Layers()
    view.open_link("step=19&family=abs%2B&rm=1")
    assert view.gamma.marks["Polar"].y[[2, 5, 9]] == pytest.approx(
        [0.120346, 0.066168, 0.030334], abs=1e-6
    )
    assert view.gamma.marks["ABS+"].y[[2, 5, 9]] == pytest.approx(
        [0.117233, 0.059709, 0.026078], abs=1e-6
    )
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
