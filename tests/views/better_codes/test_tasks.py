import pytest

from abs_explorer.views._better_codes.ladder import rungs, yardsticks
from tests.views.lessons import check_answers, verdict


@pytest.mark.slow
def test_right_and_wrong_answers():
    reached, limit = rungs((1024, 512))[-1][1], yardsticks((1024, 512))[0]
    answers = {
        "tie": (
            ["1001", "1, 0, 0, 1"],
            {"1000": "not always 0", "1011": "u₉", "0101": "first two"},
        ),
        "room": (
            [f"{reached - limit:.2f} dB"],
            {f"{reached:.2f}": "Subtract", f"{limit:.2f}": "limit itself", "5": "last step"},
        ),
        "design": (
            ["abs+/dynamic8/favour2", "ABS+ / dynamic8 / favour2"],
            {"polar/none/favour0": "light codewords", "polar/crc20/favour0": "5G is better"},
        ),
    }
    check_answers("better_codes", answers)


@pytest.mark.parametrize(
    "name", ["abs/crc7/favour0", "abs/none8/favour0", "abs/crc8/favour9", "<img src=x>"]
)
def test_an_unknown_design_is_refused(name):
    assert "not the name of a design" in verdict("better_codes", "design", name).text
