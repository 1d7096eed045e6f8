from tests.views.lessons import check_answers

ANSWERS = {
    "decode": (["111", "1 1 1"], {"000": "u₂ is wrong", "100": "u₃ is wrong", "110": "Only u₄"}),
    "llr": (["-2.4", "−12/5"], {"2.4": "negative", "-1.2": "half", "-0.15": "Divide", "7": "2y"}),
    "sigma": (["0.71", "0.708"], {"0.5": "σ²", "0.577": "not a ratio of 3", "2": "decibels"}),
}


def test_right_and_wrong_answers():
    check_answers("soft_decisions", ANSWERS)
