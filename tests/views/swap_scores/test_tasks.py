from tests.views.lessons import check_answers

ANSWERS = {
    "select": (["1, 3, 5, 7", "7 5 3 1"], ["2, 6", "5, 6", "4"]),
}


def test_right_and_wrong_answers():
    check_answers("swap_scores", ANSWERS)
