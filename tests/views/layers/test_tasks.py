import pytest

from tests.views.lessons import check_answers, verdict

ANSWERS = {
    "beat": (["6, 10", "{10 6}"], ["4, 10", "2"]),
}


def test_right_and_wrong_answers():
    check_answers("layers", ANSWERS)


@pytest.mark.parametrize(("answer", "words"), [("5", "even position"), ("6, 8", "too close")])
def test_a_forbidden_swap_gets_the_papers_reason(answer, words):
    assert words in verdict("layers", "beat", answer).text
