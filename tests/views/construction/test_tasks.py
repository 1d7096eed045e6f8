from tests.views.lessons import check_answers

ANSWERS = {
    "average": (["0.286", "0,2864"], ["0.714", "0.05", "0.29"]),
}


def test_right_and_wrong_answers():
    check_answers("construction", ANSWERS)
