from tests.views.lessons import check_answers

ANSWERS = {
    "select": (["1, 3, 5, 7", "7 5 3 1"], ["2, 6", "5, 6", "4"]),
    "cell": (["q", "Q′", "q'"], {"p": "contain c", "t": "knows a", "r": "contains c"}),
    "score": (["0.06", "6%"], {"-0.06": "other way", "0.48": "left alone", "0.03": "average"}),
}


def test_right_and_wrong_answers():
    check_answers("swap_scores", ANSWERS)
