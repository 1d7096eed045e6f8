import pytest

from tests.views.lessons import check_answers, verdict

ANSWERS = {
    "beat": (["6, 10", "{10 6}"], ["4, 10", "2"]),
    "help": (["0.7", "7/10"], {"0.5": "goes up", "0.2": "That is A", "0.6": "not keep", "0.9": ""}),
    "idle": (
        ["2, 6", "6 and 2"],
        {"2": "Give both", "2, 4": "at 4 does", "3, 7": "first position"},
    ),
    "level": (["3"], {"2": "size 8 too", "5": "Fewer"}),
}


def test_right_and_wrong_answers():
    check_answers("layers", ANSWERS)


@pytest.mark.parametrize(("answer", "words"), [("5", "even position"), ("6, 8", "too close")])
def test_a_forbidden_swap_gets_the_papers_reason(answer, words):
    assert words in verdict("layers", "beat", answer).text
