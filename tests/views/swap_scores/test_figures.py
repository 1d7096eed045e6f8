"""What the figures of the lesson on swap scores show."""

import pytest

from abs_explorer import BEC, construct, views
from tests.views.probe import parts, points, text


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
