from tests.views.lessons import check_answers

ANSWERS = {
    "lightest": (
        ["11110000", "0000 1111"],
        {"10000000": "three 1s", "10110010": "overlap", "00000000": "three 1s"},
    ),
    "by_hand": (
        ["11000011", "1100 0011"],
        {"10110000": "u₁ to u₄", "00010101": "circuit's input", "11000010": "x at 8"},
    ),
    "wires": (["13, 17", "20 16"], {"4, 5": "How many copies", "4, 8": "distance is right"}),
}


def test_right_and_wrong_answers():
    check_answers("encoding", ANSWERS)
