from tests.views.lessons import check_answers

ANSWERS = {
    "path": (["0.138", "0,1379", " 138/1000 "], ["0.5", "0.140", "0.977"]),
}


def test_right_and_wrong_answers():
    check_answers("polarization", ANSWERS)
