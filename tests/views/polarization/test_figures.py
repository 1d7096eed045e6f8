"""What the figures of the lesson on polarization show."""

from itertools import combinations

import numpy as np
import pytest

from abs_explorer import views
from abs_explorer.views._polarization.reasons import reason
from testkit.oracles import all_words, generator_matrix, polar_entropies
from tests.views.probe import numbers, parts, points, text


def lost_by_search(matrix, erased):
    """Bit i is lost if some u that starts with its 1 leaves every received bit 0."""
    u = all_words(len(matrix))[1:]
    return set(u[~(u @ matrix % 2)[:, ~erased].any(axis=1)].argmax(axis=1).tolist())


def test_a_split_and_gamma_follow_the_recursion(make):
    split, gamma = make("polarization/split"), make("polarization/gamma")
    split.parent.value = 0.3
    children = [numbers(split.fork, name)[0] for name in ("worse", "better")]
    assert children == pytest.approx(polar_entropies(0.3, 1))
    gamma.step.value = 10
    levels = [polar_entropies(0.5, depth) for depth in range(11)]
    expected = [np.mean(h * (1 - h)) for h in levels]
    assert numbers(gamma.fall, "gamma") == pytest.approx(expected, abs=1e-6)
    assert numbers(gamma.hill, "pile").tolist() == [np.sum(levels[-1] < 0.01)] * 2


@pytest.mark.parametrize(("erasure", "layers"), [(0.3, 0), (0.3, 3), (0.71, 2)])
def test_the_tree_follows_the_recursion(erasure, layers):
    view = views.Polarization()
    view.open_link(f"eps={erasure}&layers={layers}")
    expected = polar_entropies(erasure, layers)
    drawn = 1 - (points(view.tree, "leaves")[:, 1] - 10) / 236
    assert drawn == pytest.approx(np.sort(expected), abs=1e-3)
    assert text(view.stats).endswith(f"{np.mean(expected * (1 - expected)):.4f}")


def test_at_full_length_every_bit_is_drawn_or_counted():
    tree, dots = views.Polarization(), views.InformationSet()
    tree.step.value, dots.source.length.value = 10, 1024
    counts = np.histogram(polar_entropies(0.5, 10), 10, (0, 1))[0].tolist()
    assert numbers(tree.tree, "band").tolist() == numbers(dots.picture, "band").tolist() == counts
    assert sum(len(points(dots.picture, part)) for part in ("frozen", "information")) == 1024


def test_a_clicked_channel_shows_its_arithmetic_and_is_followed():
    view = views.Polarization()
    view.step.value = 3
    view.tree.click("6")
    assert "H₇ = 1 − (1 − 0.0625)² = 0.1211" in text(view.story)
    assert "better, better, worse" in text(view.story)
    view.step.value = 2
    assert "H₄ = (0.2500)² = 0.0625" in text(view.story)


def test_every_reason_is_a_proof():
    matrix, u = generator_matrix(8, {8: [3]}, {}).astype(np.uint8), all_words(8)
    x = u @ matrix % 2
    for erased in u.astype(bool):
        for why in (reason(matrix, erased, bit) for bit in range(8)):
            if why.found:
                assert not erased[why.xs].any()
                assert all(earlier < why.bit for earlier in why.us)
                total = x[:, why.xs].sum(axis=1) + u[:, why.us].sum(axis=1)
                assert (total % 2 == u[:, why.bit]).all()
            else:
                assert all(later > why.bit for later in why.us)
                change = matrix[[why.bit, *why.us]].sum(axis=0) % 2
                assert np.flatnonzero(change).tolist() == why.xs
                assert erased[why.xs].all()


def test_the_equations_lose_the_bits_that_a_search_loses(make):
    view, matrix = make("polarization/equations"), generator_matrix(4, {}, {})
    for pattern in range(16):
        view.open_link(f"why_erased={pattern}&why_bit=4")
        erased = np.array(parts(view.picture, "received")) == "?"
        lost = np.flatnonzero(np.array(parts(view.picture, "solved")) == "?")
        assert set(lost.tolist()) == lost_by_search(matrix, erased)


def test_observed_losses_approach_the_theory():
    view = views.Erasures()
    lost = np.array(parts(view.strip, "solved")) == "?"
    assert (numbers(view.chart, "observed") == lost).all()
    for _ in range(11):
        view.thousand.click()
        assert parts(view.strip, "received").count("?") == parts(view.strip, "solved").count("?")
    assert (view.frames.value, view.thousand.disabled) == (10_000, True)
    assert numbers(view.chart, "observed") == pytest.approx(polar_entropies(0.5, 4), abs=0.02)
    view.again.click()
    assert (view.frames.value, view.thousand.disabled) == (1, False)


def test_freezing_praises_only_what_no_other_choice_beats(make):
    view, matrix = make("polarization/freezing"), generator_matrix(8, {}, {})
    losses = [lost_by_search(matrix, erased) for erased in all_words(8).astype(bool)]
    for k in range(1, 8):
        failing = {
            used: sum(bool(lost.intersection(used)) for lost in losses)
            for used in combinations(range(8), k)
        }
        for pick, words in ((min, "No choice"), (max, "Another choice")):
            used = pick(failing, key=failing.get)
            view.frozen.value = 255 - sum(1 << bit for bit in used)
            assert f"and {failing[used]} of them lose" in text(view.story)
            assert words in text(view.story)


def test_the_staircase_counts_the_nearly_perfect(make):
    view = make("polarization/staircase")
    view.open_link("sorted_n=4096&sorted_eps=0.3")
    assert text(view.story).startswith(f"{np.mean(polar_entropies(0.3, 12) < 0.01):.1%}")
    assert text(view.story).endswith("allows 70%.")


def test_the_information_set_is_the_textbook_one():
    view = views.InformationSet()
    view.source.length.value = 8
    assert view.k.value == 2
    view.k.value = 4
    used, frozen = (points(view.picture, part)[:, 0] for part in ("information", "frozen"))
    assert (np.searchsorted(np.sort([*used, *frozen]), used) + 1).tolist() == [4, 6, 7, 8]
    assert "at least 0.31641 and at most 0.63281" in text(view.stats)
