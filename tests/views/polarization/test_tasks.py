from tests.views.lessons import check_answers

ANSWERS = {
    "path": (
        ["0.138", "0,1379", " 138/1000 "],
        {"0.5": "Whose child", "0.14": "lose", "0.977": "bit-channel 1"},
    ),
    "gamma": (["0.134", "0.1344"], {"0.269": "sum", "0.16": "before", "0.2": "average of H."}),
    "lost": (["1, 2", "2 and 1"], {"1": "As many", "1, 4": "Bit 4 can be found"}),
    "largest_k": (["14"], {"13": "room for more", "15": "upper bound", "64": "at most 1.0"}),
}


def test_right_and_wrong_answers():
    check_answers("polarization", ANSWERS)
