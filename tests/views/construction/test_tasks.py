import pytest

from tests.views.lessons import check_answers

ANSWERS = {
    "average": (["0.286", "0,2864"], ["0.714", "0.05", "0.29"]),
    "merge": (
        ["0.047", "0.0468"],
        {"0.722": "after the merge", "0.2": "merged chance", "0.05": "digits"},
    ),
    "grid": (["9", "9.5", "10"], {"0.072": "ratio", "24": "ABS row"}),
}


@pytest.mark.slow
def test_right_and_wrong_answers():
    check_answers("construction", ANSWERS)
