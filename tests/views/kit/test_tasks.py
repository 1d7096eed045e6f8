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
