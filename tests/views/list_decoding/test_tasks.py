from tests.views.lessons import check_answers

ANSWERS = {
    "shortest_list": (["6"], {"1": "pruned", "5": "pruned", "7": "shorter", "32": "shorter"}),
    "frozen_bit": (
        ["0.0238", "0.024", "2.4%"],
        {"0.176": "must be 0", "0.119": "alone", "0.2": "does change", "2.384": "% sign"},
    ),
    "crc": (["1000"], {"1111": "OR", "0001": "second, third and fifth"}),
    "hopeless": (["C", "frame c"], {"A": "Raise L", "B": "Raise L"}),
}


def test_right_and_wrong_answers():
    check_answers("list_decoding", ANSWERS)
