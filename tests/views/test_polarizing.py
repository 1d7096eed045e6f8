"""The plotted data of the start page and of lessons 1 to 4."""

import numpy as np
import pytest

from abs_explorer import BEC, construct, views
from tests.views.probe import heights, numbers, parts, points, text


def polar_entropies(erasure, layers):
    values = np.array([erasure])
    for _ in range(layers):
        values = np.column_stack([2 * values - values**2, values**2]).ravel()
    return values


def test_the_overview_shows_the_papers_counts_and_swaps():
    view = views.Overview()
    view.length.value = 1024
    assert "260 of 1,024" in text(view.counts[0])
    assert "226 of 1,024" in text(view.counts[1])
    histogram = np.histogram(polar_entropies(0.5, 10), 10, (0, 1))[0]
    assert numbers(view.trees[0], "band").tolist() == histogram.tolist()
    view.length.value = 16
    assert [len(points(tree, "swaps")) for tree in view.trees] == [0, 3 * 2 * 2]


@pytest.mark.parametrize(("erasure", "layers"), [(0.3, 0), (0.3, 3), (0.71, 2)])
def test_the_tree_and_gamma_follow_the_recursion(erasure, layers):
    view = views.Polarization()
    view.open_link(f"eps={erasure}&layers={layers}")
    expected = polar_entropies(erasure, layers)
    drawn = 1 - (points(view.tree, "leaves")[:, 1] - 10) / 276
    assert drawn == pytest.approx(np.sort(expected), abs=1e-3)
    assert view.gamma.marks["gamma"].y[-1] == pytest.approx(np.mean(expected * (1 - expected)))
    assert f"{erasure:.4f}" in text(view.stats)


def test_a_clicked_channel_shows_its_arithmetic_and_is_followed():
    view = views.Polarization()
    view.tree.click("6")
    assert "H₇ = 1 − (1 − 0.0625)² = 0.1211" in text(view.story)
    assert "better, better, worse" in text(view.story)
    view.step.value = 2
    assert "H₄ = (0.2500)² = 0.0625" in text(view.story)


def test_observed_losses_approach_the_theory():
    view = views.Erasures()
    assert (heights(view.chart.marks["observed"]) == numbers(view.strip, "lost")).all()
    for _ in range(11):
        view.thousand.click()
        assert numbers(view.strip, "erased").sum() == numbers(view.strip, "lost").sum()
    assert (view.frames.value, view.thousand.disabled) == (10_000, True)
    assert heights(view.chart.marks["observed"]) == pytest.approx(polar_entropies(0.5, 4), abs=0.02)
    view.again.click()
    assert (view.frames.value, view.thousand.disabled) == (1, False)


def test_the_information_set_is_the_textbook_one():
    view = views.InformationSet()
    view.source.length.value = 8
    assert view.k.value == 2
    view.k.value = 4
    assert view.chart.marks["information"].x.tolist() == [4, 6, 7, 8]
    assert view.chart.marks["frozen"].x.tolist() == [1, 2, 3, 5]
    assert "at least 0.31641 and at most 0.63281" in text(view.stats)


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


def test_the_stacks_and_the_score_of_the_first_swap():
    view = views.SwapScores()
    for case, letter in enumerate("pqrst"):
        ends = points(view.picture, letter)[6:, 1]
        expected = construct(8, BEC(0.5)).layers[2].dbec[:, case]
        assert (ends[1::2] - ends[::2]) / 104 == pytest.approx(expected, abs=2e-3)
    assert "◆ child of V₂" in text(view.origin)
    assert "r² + s² = 0.125² + 0.125² 0.0312" in text(view.origin)
    assert "= 0.4326 − 0.4077 = 0.0249" in text(view.score)


@pytest.mark.parametrize(
    ("pair", "child", "case"),
    [
        (1, "▽ child of V₁", "v"),
        (3, "▽ child of V₂", "iv"),
        (5, "▼ child of V₃", "i"),
        (8, "◊ child of V₄", "ii"),
        (13, "▽ child of V₇", "v"),
        (12, "◊ child of V₆", "iii"),
    ],
)
def test_each_case_of_the_lemma(pair, child, case):
    view = views.SwapScores()
    view.size.value = 16
    view.picture.click(str(pair - 1))
    assert child in text(view.origin)
    assert f"case {case} of" in text(view.origin)


def test_the_dynamic_program_changes_its_mind_and_explains():
    view = views.SwapSelection()
    assert "{6, 10}" in text(view.story)
    view.picture.click("3")
    assert "cannot stand beside candidate 3 or 5" in text(view.why)
    taken = []
    for step in range(8):
        view.step.value = step
        taken.append("".join(parts(view.picture, "taken")))
    assert taken == ["", "", "1", "2", "2", "24", "24", "24"]


def test_only_the_misprint_differs():
    view = views.Formulas()
    assert "2rs + 2rt + t² 2rt + 2st + t² ✗ differs" in text(view.table)
    _, _, r, s, t = view.example
    printed = 1 + 2 * r * s - 2 * s * t
    assert abs(printed - 1) > 0.1
    assert f"add up to {printed:.4f} and the derived five to 1.0000" in text(view.story)
    verdicts = ""
    for _, value in view.transform.options:
        view.transform.value = value
        verdicts += text(view.table)
    assert (verdicts.count("✓"), verdicts.count("✗")) == (29, 1)


def test_scaling_stops_resumes_and_reaches_the_papers_exponents():
    view = views.Scaling()
    view.job.stop()
    view.job.wait()
    assert view.chart.marks["abs"].x[-1] == 2**14
    assert "abs-hidden" not in view.resume._dom_classes
    view.resume.click()
    view.job.wait()
    assert view.chart.marks["polar"].y[[5, 19]] == pytest.approx([0.53125, 0.03742218])
    assert "has 3.65 μ = 3.65" in text(view.stats)
    assert "has 3.37 μ = 3.37" in text(view.stats)
    assert "8,192 0.14209 0.14209 0.12329 0.12329" in text(view.table)

    view.open_link("low=0.1&high=0.001&from=1024&to=256")
    entropies = polar_entropies(0.5, 10)
    assert view.chart.marks["polar"].y[9] == np.mean((entropies >= 0.1) & (entropies <= 0.999))
    assert view.chart.marks["polar fit"].x.tolist() == [256, 1024]
    assert "in the paper" not in text(view.table)

    view.erasure.value = 0
    view.job.cancel()
    assert view.chart.figure.marks == []
    assert "no exponent" in text(view.stats)
