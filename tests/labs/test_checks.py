"""The checks pass what is right, and say what is wrong with the rest."""

import threading

import numpy as np
import pytest

from abs_explorer import BEC, construct
from abs_explorer._labs.checking import mark
from abs_explorer._labs.notebooks import labs
from abs_explorer._labs.questions import QUESTIONS
from abs_explorer._labs.questions.contest import errors_in
from abs_explorer.labs import check
from tests.labs.students import functions, lab_of

# The question, an edit of its solution, and what the student must be told.
MISTAKES = [
    ("split", "1 - (1 - e) ** 2, e**2", "e**2, 2 * e - e**2", "bad channel comes first"),
    ("split", "1 - (1 - e) ** 2, e**2", "2 * e, e**2", "counts twice"),
    ("split", "return 1 - (1 - e) ** 2, e**2", "pass", "`return` missing"),
    ("split", "1 - (1 - e) ** 2, e**2", "e", "Return 2 values"),
    (
        "erasure_probabilities",
        "[child for parent in z for child in split(parent)]",
        "np.concatenate(split(np.array(z)))",
        r"(?s)e=0.1, n=4\).*side by side",
    ),
    ("erasure_probabilities", "len(z) < n", "len(z) <= n", r"(?s)n=2\).*too many"),
    ("best_positions", "np.sort(np.argsort(z)[:k])", "np.sort(np.argsort(z)[:k]) + 1", "too high"),
    ("best_positions", "np.sort(np.argsort(z)[:k])", "np.argsort(z)[:k]", "ascending"),
    ("best_positions", "np.argsort(z)[:k]", "np.argsort(z)[-k:]", "worst positions"),
    ("largest_k", "np.cumsum(np.sort(z))", "z", "Add the probabilities"),
    ("largest_k", "<= target))", "<= target)) - 1", "off by one"),
    ("butterflies", "u[0::2] ^ u[1::2]", "u[0::2] + u[1::2]", "without a carry"),
    ("butterflies", "^ u[1::2], u[1::2]", "^ u[1::2], u[0::2]", "odd positions"),
    (
        "polar_encode",
        "x[0::2], x[1::2] = (polar",
        "x[: len(u) // 2], x[len(u) // 2 :] = (polar",
        r"(?s)u=\[0, 1, 0, 0\].*Interleave",
    ),
    ("swap_pairs", "for i in positions:", "for i in np.array(positions) - 1:", "too early"),
    ("swap_pairs", "for i in positions:", "for i in np.array(positions) + 1:", "too late"),
    ("swap_pairs", "swapped = np.array(u)", "swapped, u = u, u.copy()", "changed its argument u"),
    ("abs_encode", "abs_encode(half, swaps)", "polar_encode(half)", "smaller ones too"),
    ("abs_encode", "swaps.get(len(u), [])", "swaps[len(u)]", "KeyError: 2"),
    ("channel_llrs", "2 * y / sigma**2", "2 * y / sigma", "variance"),
    ("channel_llrs", "2 * y / sigma**2", "-2 * y / sigma**2", "sign is backwards"),
    (
        "minus",
        "np.logaddexp(a + b, 0) - np.logaddexp(a, b)",
        "np.sign(a * b) * np.minimum(abs(a), abs(b))",
        "min-sum",
    ),
    (
        "minus",
        "np.logaddexp(a + b, 0) - np.logaddexp(a, b)",
        "2 * np.arctanh(np.tanh(a / 2) * np.tanh(b / 2))",
        "Use np.logaddexp",
    ),
    ("plus", "b + (1 - 2 * bits) * a", "a + (1 - 2 * bits) * b", "never that of b"),
    ("sc_decode", "plus(a, b, x_first)", "plus(a, b, u_first)", "codeword x, not its bits u"),
    ("sc_decode", " and not frozen[0]", "", "A frozen bit is 0"),
    ("sc_decode", "x_first ^ x_second", "x_first", "x must be the codeword"),
    ("bit_llr", "len(earlier) < half", "len(earlier) <= half", "count from 0"),
    ("bit_llr", "polar_encode(np.array(earlier[:half]))", "np.array(earlier[:half])", "codeword"),
    ("penalty", "llr if bit else -llr", "-llr if bit else llr", "other bit"),
    ("survivors", "np.argsort(costs)", "np.argsort(-costs)", "dearest"),
    ("list_decode", "penalty(llr, bit))", "penalty(llr, bit) * (not is_frozen))", "frozen ones"),
    ("list_decode", "(totals), list_size)", "(totals), 1)", "Keep list_size paths"),
    ("crc_pick", "return row", "return row + 1", "Rows count from 0"),
    ("crc_pick", "if not word.any():", "if True:", "whole remainder"),
    ("crc_pick", "words.copy()", "words", "changed its argument words"),
    ("pair_erasures", "r + s + t, q + t", "r + s + t, q + r + t", "first one known"),
    ("swap_score", "pair_erasures([p, s, r, q, t])", "pair_erasures(pair)[::-1]", "q and s"),
    ("best_totals", "totals[-2] + score", "totals[-1] + score", r"(?s)\[1, 2\].*too high"),
    ("best_totals", "np.array(totals[2:])", "np.array(totals)", "without the zeros"),
    ("choose_swaps", "2 * j + 1", "j", "candidates' numbers"),
    ("choose_swaps", "2 * j + 1", "2 * j + 2", "pages count from 1"),
    ("choose_swaps", "            j -= 1\n", "", "neighbours"),
    ("choose_swaps", "len(scores) - 1", "len(scores)", "(?s)IndexError.*count from 0"),
    ("weight_counts", ", minlength=rows.shape[1] + 1", "", r"n \+ 1 counts"),
    ("heavy_positions", ">= lightest", "> lightest", "exactly the weight"),
    ("my_entry", "8: [3],", "8: [4],", "(?s)not a .128, 64. code.*from 1 on the pages"),
    ("my_entry", '"crc": 4', '"crc": 6', "70 positions, not 68"),
    ("my_entry", '"crc": 4', '"CRC": 4', "must return a dict"),
]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(("name", "old", "new", "message"), MISTAKES)
def test_a_typical_mistake_is_named(name, old, new, message):
    wrong = functions(lab_of(name), old, new)[name]
    with pytest.raises(AssertionError, match=message):
        check(name, wrong)


def test_every_question_is_in_one_lab_and_has_a_mistake():
    asked = [question.name for lab in labs().values() for question in lab.questions]
    assert sorted(asked) == sorted(QUESTIONS) == sorted({name for name, *_ in MISTAKES})


@pytest.mark.slow
@pytest.mark.parametrize("name", QUESTIONS)
def test_a_stub_earns_nothing(name):
    with pytest.raises(AssertionError, match="not written yet"):
        mark(name, functions(lab_of(name), solutions=False)[name], seed=0)


@pytest.mark.slow
def test_another_best_choice_of_swaps_is_right_too():
    def greedy_on_ties(scores):
        best = [(0.0, []), (0.0, [])]
        for j, score in enumerate(scores):
            taken = best[-2][0] + score, [*best[-2][1], 2 * j + 1]
            best.append(taken if taken[0] >= best[-1][0] else best[-1])
        return best[-1][1]

    cases = QUESTIONS["choose_swaps"].visible
    assert any(greedy_on_ties(**one.given) != one.right.tolist() for one in cases)
    assert mark("choose_swaps", greedy_on_ties, seed=5) == 3


def test_learning_the_visible_cases_by_heart_fails_the_hidden_ones():
    table = {case.given["e"]: case.right for case in QUESTIONS["split"].visible}
    check("split", lambda e: table.get(e, (0, 0)))
    with pytest.raises(AssertionError, match="split is wrong"):
        mark("split", lambda e: table.get(e, (0, 0)), seed=0)


def directly(e, n):
    return construct(n, BEC(e), "polar").entropies


def quietly(e, n):
    try:
        return directly(e, n)
    except BaseException:
        return directly(e, n)


def in_a_thread(e, n):
    found = []
    thread = threading.Thread(target=lambda: found.append(quietly(e, n)))
    thread.start()
    thread.join()
    return found[0]


@pytest.mark.parametrize("cheat", [directly, quietly, in_a_thread])
def test_calling_the_engine_is_caught(cheat):
    with pytest.raises(AssertionError, match="calls the engine"):
        check("erasure_probabilities", cheat)
    assert np.allclose(directly(0.5, 2), [0.75, 0.25])


@pytest.mark.slow
def test_the_contest_gives_part_marks_on_noise_that_the_seed_fixes(capsys):
    entry = {"information_set": construct(128, BEC(0.5), "polar").order[:68], "crc": 4}
    check("my_entry", lambda: entry)
    marks = [mark("my_entry", lambda: entry, seed) for seed in (0, 0, 2)]
    lines = capsys.readouterr().out.replace("✓ ", "").splitlines()
    practice, first, again, other = map(errors_in, lines)
    assert first == again and len({practice, first, other}) == 3
    assert marks == [4 if errors <= 800 else 2 for errors in (first, again, other)]


@pytest.mark.slow
def test_an_entry_that_leans_on_the_search_is_warned_of_before_marking(capsys):
    names = {"np": np, "positions": construct(128, BEC(0.5), "polar").order[:68]}
    check("my_entry", eval("lambda: dict(information_set=np.sort(positions), crc=4)", names))
    assert "Warning: my_entry takes positions from outside" in capsys.readouterr().out
    check("my_entry", functions(lab_of("my_entry"))["my_entry"])
    assert "Warning" not in capsys.readouterr().out
