from tests.views.lessons import check_answers

ANSWERS = {
    "copies": (["14"], {"7": "every bit", "13": "only 0.9879", "15": "fewer"}),
    "undo": (["0 1", "01", "0, 1"], {"1 1": "x₁ = 0", "1 0": "Start from x₂"}),
    "worse": (["0.36", "36%", "9/25"], {"0.04": "H₂", "0.64": "found", "0.4": "twice"}),
    "four": (["0.078", "0.0784"], {"0.59": "u₁", "0.13": "u₂", "0.0016": "u₄", "0.3": "task 3"}),
}


def test_right_and_wrong_answers():
    check_answers("first_bits", ANSWERS)
