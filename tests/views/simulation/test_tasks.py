from tests.views.lessons import check_answers

ANSWERS = {
    "clean_frames": (["3688", "3,700", "4000"], ["3687", "1000", "5000"]),
}


def test_right_and_wrong_answers():
    check_answers("simulation", ANSWERS)
