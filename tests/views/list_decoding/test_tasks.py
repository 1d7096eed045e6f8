from tests.views.lessons import check_answers

ANSWERS = {
    "shortest_list": (["6"], ["1", "5", "7", "32"]),
}


def test_right_and_wrong_answers():
    check_answers("list_decoding", ANSWERS)
