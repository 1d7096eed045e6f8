"""What the figures of the lesson on swap scores show."""

import re
from itertools import product

import numpy as np
import pytest
import sympy

from abs_explorer import BEC, construct, views
from abs_explorer._construction import symbolic
from abs_explorer._construction.erasure import OUTCOMES
from abs_explorer._theory.structure import lineage
from abs_explorer.views._kit.answers import read_number
from abs_explorer.views._kit.markup import number
from abs_explorer.views._swap_scores import deduction, separation
from tests.views.probe import numbers, parts, points, text

CHILDREN = list(product((0, 1), range(3)))


def figure(name):
    return views.Figure("swap_scores", name)


def test_the_outcomes_come_one_by_one_and_give_the_two_entropies():
    view = figure("outcomes")
    assert parts(view.picture, "lost0") == ["0"]
    view.step.value = 4
    pair = construct(8, BEC(0.3)).layers[-1]
    lost = np.array([numbers(view.picture, f"lost{side}") for side in (0, 1)])
    assert lost @ pair.dbec[2] == pytest.approx(pair.entropies[2:4])


def test_the_areas_of_the_smallest_pair_are_its_chances():
    view = figure("smallest_pair")
    view.source.erasure.value = 0.3
    areas = [numbers(view.picture, letter)[0] for letter in "prst"]
    assert areas == pytest.approx([0.49, 0.21, 0.21, 0.09])
    assert "r + s + t = 0.5100" in text(view.table)


@pytest.mark.parametrize(("kind", "stage"), CHILDREN)
def test_each_puzzle_is_solved_as_the_engine_solves_it(kind, stage):
    order = deduction.decoding_order(kind)
    first, second = order[stage : stage + 2]
    for one, two in product(range(5), repeat=2):
        facts = [*deduction.revealed(0, one), *deduction.revealed(1, two), *order[:stage]]
        found = [bool(deduction.recipe(each, facts)) for each in (first, first ^ second, second)]
        outcome = OUTCOMES[kind, stage, one, two]
        assert found == [outcome in (0, case) for case in (1, 2, 3)]


@pytest.mark.parametrize(("kind", "stage"), CHILDREN)
def test_the_cells_add_up_to_sympys_formulas(kind, stage):
    ours = [sympy.sympify(deduction.polynomial(kind, stage, outcome)) for outcome in range(5)]
    assert ours == list(symbolic.derive(kind, stage))


def test_one_sending_can_reveal_only_the_xor():
    view = figure("one_sending")
    view.open_link("copy1=r&copy2=s")
    assert "✗ b cannot be worked out" in text(view.story)
    assert "✓ b⊕c = (a⊕b⊕c⊕d) ⊕ d ⊕ a" in text(view.story)


def test_the_grid_adds_up_to_the_child():
    view = figure("grid")
    assert "p′ = p² + 2pr + 2ps = (25 + 20 + 20)/256 = 65/256" in text(view.story)
    view.picture.click("rs")
    assert "r′ = 2rs = (8)/256" in text(view.story)
    for family, kind in (("polar", 0), ("abs", 1)):
        for stage in range(3):
            view.child.value = kind, stage
            totals = np.array([numbers(view.picture, letter).sum() for letter in "pqrst"])
            pairs = construct(8, BEC(0.5), family).layers[-1].dbec
            assert totals / 256 == pytest.approx(pairs[2 + stage])


def test_the_ledger_fills_a_line_at_a_time_and_ends_at_the_engines_score():
    view, blanks, stories = figure("ledger"), [], []
    for view.step.value in range(14):
        blanks.append(text(view.table).count("…"))
        stories.append(text(view.story))
    assert blanks == [16, 15, 14, 13, 12, 11, 10, 9, 8, 3, 2, 1, 0, 0]
    assert "r′ = 2rs = 2·0.125·0.125 = 0.0312" in stories[3]
    assert "H = r′ + s′ + t′ = 0.0312 + 0.4297 + 0.2539 = 0.7148" in stories[10]
    view.source.erasure.value = 0.3
    scores = construct(16, BEC(0.3)).layers[-1].scores
    for j in (2, 3, 5):
        view.swap.value = 16, 2 * j
        shown = view.columns[0][-1] - view.columns[1][-1]
        assert shown == pytest.approx(scores[j - 1])
    assert f"= {number(scores[4])}." in text(view.story)


def test_only_swaps_that_touch_leave_a_pair_without_a_parent():
    view = figure("separation")
    for swaps, kinds in (((0,), [0, 0, 0]), ((4,), [0, 1, 0]), ((2, 6), [1, 0, 1])):
        parents = [separation.parent_of(swaps, pair) for pair in range(7)]
        assert parents == lineage(np.array(kinds, np.uint8))[0].tolist()
    view.swaps.value = 2, 4
    assert "".join(parts(view.picture, "sound")) == "1101111"
    assert "old bit 1 and old bit 3" in text(view.story)


def test_the_highest_score_is_a_trap():
    view = figure("picking")
    for key in "315":
        view.picture.click(key)
    assert "9. Nothing more fits, yet a better set exists" in text(view.story)
    view.picture.click("2")
    assert "would touch candidate 1" in view.message.text
    for key in "31524":
        view.picture.click(key)
    assert "10. Nothing beats that" in text(view.story)


def test_the_stacks_and_the_score_of_the_first_swap():
    view = views.SwapScores()
    for case, letter in enumerate("pqrst"):
        ends = points(view.picture, letter)[6:, 1]
        expected = construct(8, BEC(0.5)).layers[2].dbec[:, case]
        assert (ends[1::2] - ends[::2]) / 64 == pytest.approx(expected, abs=3e-3)
    assert "◆ child of the old V₂" in text(view.origin)
    assert "q′ = r² + s² 0.0312" in text(view.origin)
    assert ": 0.4326 − 0.4077 = 0.0249" in text(view.score)


@pytest.mark.parametrize(
    ("pair", "child", "case"),
    [
        (1, "▽ child of the old V₁", "v"),
        (3, "▽ child of the old V₂", "iv"),
        (5, "▼ child of the old V₃", "i"),
        (8, "◊ child of the old V₄", "ii"),
        (13, "▽ child of the old V₇", "v"),
        (12, "◊ child of the old V₆", "iii"),
    ],
)
def test_each_case_of_the_lemma(pair, child, case):
    view = views.SwapScores()
    view.size.value = 16
    view.picture.click(str(pair - 1))
    assert child in text(view.origin)
    assert f"case ({case}) of" in text(view.score)


def test_the_dynamic_program_changes_its_mind_and_explains():
    view = views.SwapSelection()
    assert view.step.value == 0
    view.step.value = 7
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
    assert "abs-hidden" in view.fold._dom_classes
    view.open_link("formula=1,1")
    assert "abs-hidden" not in view.fold._dom_classes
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


def sum_in(words, sign):
    """The three numbers of the first "a sign b = c"."""
    found = re.search(rf"(\S+) \{sign} (\S+) = (\S+)\.", words)
    return [read_number(each, -1, 100) for each in found.groups()]


def test_a_score_shows_enough_digits_to_be_the_difference_that_it_claims():
    view = views.SwapScores()
    view.size.value = 256
    for pair in range(1, 256, 10):
        view.pair.value = pair
        old, new, score = sum_in(text(view.score), "−")
        assert old - new == pytest.approx(score, rel=0.15, abs=2e-15), pair


def test_the_dynamic_program_shows_why_it_takes_a_candidate():
    view = views.SwapSelection()
    view.size.value = 128
    for step in range(1, view.step.max, 2):
        view.step.value = step
        words = text(view.story)
        score, _, take = sum_in(words, "+")
        skip = read_number(re.search(r"keeps \S+ = (\S+)\.", words)[1], 0, 100)
        assert take > skip or "skip it" in words or score < 1e-14, words
