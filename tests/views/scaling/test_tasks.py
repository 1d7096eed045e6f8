import pytest

from tests.views.lessons import check_answers

ANSWERS = {
    "length": (["16384", "16,384", "2^14"], ["8192", "32768", "1048576"]),
    "factor": (
        ["10", "10.3"],
        {"3.37": "That is μ", "6.7": "not by 2μ", "13": "not that of polar"},
    ),
    "range": (["5.66", "5.7"], {"4.98": "of ABS", "3.65": "Fit from n"}),
}


@pytest.mark.slow
def test_right_and_wrong_answers():
    check_answers("scaling", ANSWERS)
