import pytest

from abs_explorer import views

ANSWERS = {
    "polarization": (["0.138", "0,1379", " 138/1000 "], ["0.5", "0.140", "0.977"]),
    "layers": (["6, 10", "{10 6}"], ["4, 10", "2"]),
    "swap_scores": (["1, 3, 5, 7", "7 5 3 1"], ["2, 6", "5, 6", "4"]),
    "scaling": (["16384", "16,384"], ["8192", "32768", "1048576"]),
    "encoding": (["11110000", "0000 1111"], ["10000000", "10110010", "00000000"]),
    "list_decoding": (["6"], ["1", "5", "7", "32"]),
    "construction": (["0.286", "0,2864"], ["0.714", "0.05", "0.29"]),
    "simulation": (["3688", "3,700", "4000"], ["3687", "1000", "5000"]),
}


def verdict(lesson, answer):
    task = views.Task(lesson)
    task.answer.value = answer
    task.check.click()
    return task.message


@pytest.mark.parametrize("lesson", ANSWERS)
def test_right_and_wrong_answers(lesson):
    right, wrong = ANSWERS[lesson]
    assert [verdict(lesson, answer).kind for answer in right] == ["success"] * len(right)
    assert [verdict(lesson, answer).kind for answer in wrong] == ["info"] * len(wrong)


@pytest.mark.parametrize("lesson", ANSWERS)
@pytest.mark.parametrize("answer", ["", "<b>x</b>", "nan", "-3", "1/0", "²", "9" * 50, "1" * 5000])
def test_nonsense_is_explained(lesson, answer):
    message = verdict(lesson, answer)
    assert message.kind == "error"
    assert "<b>" not in message.value
    assert len(message.text) < 150


@pytest.mark.parametrize(("answer", "words"), [("5", "even position"), ("6, 8", "too close")])
def test_a_forbidden_swap_gets_the_papers_reason(answer, words):
    assert words in verdict("layers", answer).text
