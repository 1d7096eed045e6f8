import subprocess
import sys

import pytest

from abs_explorer import views
from abs_explorer.views._kit import answers
from tests.views.lessons import verdict


@pytest.mark.slow
@pytest.mark.parametrize("key", answers.all_tasks())
def test_nonsense_is_explained(key):
    for answer in ["", "<b>x</b>", "nan", "-3e99", "1/0", "²", "9" * 50, "9^999", "1" * 5000]:
        message = verdict(*key.split("/"), answer)
        assert message.kind == "error", (answer, message.text)
        assert "<b>" not in message.value
        assert len(message.text) < 150


WRITTEN = {
    16384: ["2^14", "2**14", "2¹⁴", "2^{14}", "16,384", "16 384", "1.6384e4", "4 * 2^12"],
    1e-4: ["1e-4", "1E−4", "10^-4", "10^(-4)", "10⁻⁴", "1 x 10^-4", "0.01 %", "1/10^4", ",0001"],
    0.138: ["0,138", ".138", "138 / 1000", "13.8%", "13,8%"],
    9.5: ["9.5 times", "9.5x", "~9.5", "ratio = 9,5."],
    -4: ["−4", "-2^2", "-4 dB", "- 4"],
}


@pytest.mark.parametrize("value", WRITTEN)
def test_a_number_is_read_however_it_is_written(value):
    for text in WRITTEN[value]:
        assert answers.read_number(text, -10, 1e6) == pytest.approx(value), text


@pytest.mark.parametrize("text", ["1 2", "1/2/3", "2^", "%", "inf", "1_0", "1.2.3", "0^-1", "x"])
def test_what_is_no_number_is_not_guessed_at(text):
    with pytest.raises(ValueError, match="is not a number"):
        answers.read_number(text, 0, 100)


PHRASED = {
    "first_bits/undo": ["u1=0, u2=1", "u₂ = 1 and u₁ = 0.", "(u_1, u_2) = (0, 1)", "u = 01"],
    "first_bits/copies": ["14 copies", "14 copies of each bit.", "14, since 13 gives 0.988"],
    "first_bits/worse": ["H1 = 0.36", "H₁≈0.36", "1 − 0.8² = 0.36", "36 percent", "It is 0.36."],
    "polarization/largest_k": ["k = 14", "K=14", "k: 14", "14 bits"],
    "polarization/lost": ["u1, u2", "u₁ and u₂", "bits 1 and 2."],
    "encoding/by_hand": ["x = 11000011", "The codeword is 1100 0011"],
    "encoding/wires": ["wires 13 and 17", "13 ↔ 17"],
    "soft_decisions/decode": ["u2 = 1; u3 = 1; u4 = 1"],
    "soft_decisions/llr": ["LLR = −2.4"],
    "list_decoding/hopeless": [
        "C, because…",
        "Frame C.",
        "c - a wrong word is likelier",
        "It is C",
    ],
    "list_decoding/shortest_list": ["L = 6", "6 paths"],
    "swap_scores/cell": ["outcome q′", "q' (only the first bit)"],
    "swap_scores/select": ["j = 1, 3, 5, 7", "j=1, j=3, j=5 and j=7", "candidates {1, 3, 5, 7}"],
    "scaling/factor": ["10x", "×10", "10 ×", "about 10-fold", "a factor of 10", "10 times longer"],
    "simulation/energy": ["6.7% of the energy", "about 6.7 percent."],
    "better_codes/tie": ["u7=1, u8=0, u9=0, u10=1"],
}
UNCLEAR = {
    "first_bits/undo": ["x1=0, x2=1", "u1=0, u1=1", "u1=0", "u2=0, u3=1"],
    "first_bits/copies": ["14 thousand", "14k", "13 or 14", "not 14", "k >= 14", "k = 14, n = 64"],
    "polarization/lost": ["x1, x2", "because", "1 or 2"],
    "list_decoding/hopeless": ["C, A", "C, B or A", "C or A", "A longer list helps", "Cannot say"],
}


@pytest.mark.parametrize("key", PHRASED)
def test_an_answer_may_have_a_name_a_unit_and_a_reason(key):
    for answer in PHRASED[key]:
        assert answers.check(answers.all_tasks()[key], answer)[0], answer


@pytest.mark.parametrize("key", UNCLEAR)
def test_words_that_may_change_an_answer_are_not_dropped(key):
    for answer in UNCLEAR[key]:
        assert verdict(*key.split("/"), answer).kind == "error", answer


def test_whole_numbers():
    assert answers.read_integers("{2^3, 6 and 10}", 1, 16) == [8, 6, 10]
    with pytest.raises(ValueError, match="whole number"):
        answers.read_integer("2.5", 1, 16)


def test_wrong_names_are_answered_with_the_right_ones():
    with pytest.raises(ValueError, match=r"lesson must be .*polarization"):
        views.Task("kit")
    with pytest.raises(ValueError, match=r"name must be .*beat"):
        views.Task("layers", "other")
    with pytest.raises(ValueError, match=r"name must be .*terms"):
        views.Figure("glossary", "other")


def test_marking_covers_every_task_and_survives_anything():
    given = {"layers/beat": "6, 10", "scaling/length": "?", "polarization/path": 0.138, "x": "1"}
    marks = answers.mark_answers(given)
    assert list(marks) == list(answers.all_tasks())
    assert [key for key, right in marks.items() if right] == ["layers/beat"]


def test_answers_are_found_in_a_notebook_of_any_shape():
    saved = {"metadata": {"abs_explorer_answers": {"layers/beat": "6, 10", "scaling/length": 3}}}
    assert answers.answers_in_notebook(saved) == {"layers/beat": "6, 10"}
    for other in ({}, {"metadata": 3}, {"metadata": {"abs_explorer_answers": []}}):
        assert answers.answers_in_notebook(other) == {}


@pytest.mark.slow
def test_marking_loads_no_widgets():
    program = (
        "import sys; from abs_explorer.views._kit import answers; answers.mark_answers({});"
        "assert 'ipywidgets' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
