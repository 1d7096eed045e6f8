"""What the figures of the lesson on soft decisions show."""

import re

import numpy as np
import pytest
from scipy.stats import norm

from abs_explorer import BEC, construct, simulate
from abs_explorer.views._kit.answers import read_number
from testkit.oracles import all_words, generator_matrix, list_decode
from tests.views.probe import numbers, parts, text


def llrs_in(picture, column):
    return [float(each.replace("−", "-")) for each in parts(picture, f"llr{column}")]


def llr_by_search(llrs, earlier):
    """The LLR of the next bit u, summed over every value of the later ones."""
    u = all_words(len(llrs))
    weights = np.exp(-(u @ generator_matrix(len(llrs), {}, {}) % 2) @ np.array(llrs))
    zero, one = (
        weights[(u[:, : len(earlier) + 1] == [*earlier, bit]).all(axis=1)].sum() for bit in (0, 1)
    )
    return np.log(zero / one)


def test_many_bits_land_on_the_wrong_side_as_often_as_the_bell_says(make):
    view = make("soft_decisions/noise")
    view.open_link("sigma=1.0&sent=19999")
    view.many.click()
    seen, expected = map(float, re.findall(r"([\d.]+)%", text(view.story)))
    assert expected == round(100 * norm.sf(1), 1)
    assert seen == pytest.approx(expected, abs=0.8)
    assert view.one.disabled


def test_dragging_moves_the_value_and_its_llr(make):
    view = make("soft_decisions/llr")
    view.picture.dragged = 0.25
    assert view.value.value == -1.75
    zero, one = norm.pdf(-1.75, [1, -1], 0.8)
    assert f"the LLR −{np.log(one / zero):.2f}" in text(view.stats)
    assert text(view.stats).endswith(f"{zero / (zero + one):.1%}")


@pytest.mark.parametrize("llrs", [(1.0, -0.6), (4.0, 0.0), (-2.5, -3.1)])
def test_both_rules_agree_with_a_search_and_with_their_squares(make, llrs):
    worse, better = make("soft_decisions/worse"), make("soft_decisions/better")
    for view, earlier, name in ((worse, [], "u₁"), (better, [0], "u₂"), (better, [1], "u₂")):
        view.llrs[0].value, view.llrs[1].value = llrs
        better.known.value = sum(earlier)
        expected = llr_by_search(llrs, earlier)
        assert llrs_in(view.circuit, 0) == pytest.approx([expected], abs=0.006)
        zero, one = (numbers(view.square, f"{name} = {bit}").sum() for bit in (0, 1))
        assert np.log(zero / one) == pytest.approx(expected, abs=0.006)


@pytest.mark.parametrize("llrs", [(2, 3, 1, -4), (-3, 1, 4, 2), (0.5, -1.5, -2, -0.25)])
def test_decoding_by_hand_is_successive_cancellation(make, llrs):
    view = make("soft_decisions/by_hand")
    view.llrs.value, view.step.value = ", ".join(map(str, llrs)), view.step.max
    matrix = generator_matrix(4, {}, {})
    (u,) = list_decode(matrix, [1, 2, 3], llrs, 1)
    assert numbers(view.picture, "bit0").tolist() == list(u)
    assert numbers(view.picture, "bit2").tolist() == (u @ matrix % 2).tolist()
    expected = [llr_by_search(llrs, u[:bit]) for bit in range(4)]
    assert llrs_in(view.picture, 0) == pytest.approx(expected, abs=0.006)


def test_a_number_shows_its_arithmetic_and_bad_llrs_are_explained(make):
    view = make("soft_decisions/by_hand")
    view.step.value = view.step.max
    view.picture.click("2-4")
    assert text(view.story).endswith("(−4.00) − (+3.00) = −7.00.")
    view.llrs.value = "1, 2"
    assert "four numbers" in view.message.text


def test_decibels_give_sigma(make):
    view = make("soft_decisions/decibels")
    view.open_link("db=10.0&uses=4")
    sigma = (2 * 10 / 4) ** -0.5
    assert text(view.stats).endswith(
        f"{sigma:.3f} Code bits on the wrong side {norm.sf(1 / sigma):.2%}"
    )


def test_counted_frames_agree_with_a_simulation_and_show_the_saving(make):
    view = make("soft_decisions/frame_errors")
    view.more.click()
    assert numbers(view.grid, "wrong")[0] / 1000 == numbers(view.curve, "rate")[0]
    assert parts(view.curve, "gain") == []
    view.open_link("batches=099000")
    code = construct(64, BEC(0.5), "polar").code(32)
    (saved,) = numbers(view.curve, "gain")
    counted = simulate(code, [1, 2, 5 - saved], list_size=1, max_errors=None, max_frames=10_000)
    rates = {round(point.channel.ebn0_db, 3): point.fer for point in counted}
    assert numbers(view.curve, "rate") == pytest.approx([rates[1], rates[2]], abs=0.02)
    bare = 1 - norm.cdf((2 * 10**0.5) ** 0.5) ** 32
    assert rates[round(5 - saved, 3)] == pytest.approx(bare, abs=0.02)


@pytest.mark.parametrize(
    ("y", "sigma", "ratio"),
    [(3, 0.8, "11,800"), (0.4, 0.8, "3.49"), (0, 0.8, "1.00"), (-3, 0.8, "8.48×10⁻⁵")],
)
def test_the_ratio_of_the_heights_is_one_number_of_three_digits(make, y, sigma, ratio):
    view = make("soft_decisions/llr")
    view.value.value, view.sigma.value = y, sigma
    assert f"height for 1 {ratio} Its" in text(view.stats)
    assert read_number(ratio, 0, 1e9) == pytest.approx(np.exp(2 * y / sigma**2), rel=0.005)


def test_bad_llrs_are_refused_in_the_words_of_the_page(make):
    view = make("soft_decisions/by_hand")
    view.llrs.value = "2, 3, x"
    assert view.message.text.startswith("The LLRs must be four numbers from −20 to 20")
