from tests.views.lessons import check_answers

ANSWERS = {
    "lightest": (["11110000", "0000 1111"], ["10000000", "10110010", "00000000"]),
}


def test_right_and_wrong_answers():
    check_answers("encoding", ANSWERS)
