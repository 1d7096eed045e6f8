from tests.views.lessons import check_answers

ANSWERS = {
    "length": (["16384", "16,384", "2^14"], ["8192", "32768", "1048576"]),
}


def test_right_and_wrong_answers():
    check_answers("scaling", ANSWERS)
