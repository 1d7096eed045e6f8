import pytest

from tests.views.lessons import check_answers

ANSWERS = {
    "distance": (["2"], {"4": "k = 4", "0": "sent word itself", "3": "smallest"}),
    "floor": (
        ["4e-7", "4.0×10^-7"],
        {"8e-9": "one such word", "1.3e-7": "not by their weight", "0.001": "Multiply"},
    ),
    "trades": (["7"], {"6": "Trade more", "0": "12,672", "8": "Fewer", "10": "Fewer"}),
}


@pytest.mark.slow
def test_right_and_wrong_answers():
    check_answers("distance", ANSWERS)
