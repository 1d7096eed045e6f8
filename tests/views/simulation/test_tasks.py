from tests.views.lessons import check_answers

ANSWERS = {
    "clean_frames": (["3688", "3,700", "3600", "4000"], ["3000", "1000", "5000"]),
    "energy": (
        ["6.7", "6.7%", "7"],
        {"93.3": "still needed", "50": "3 dB", "7.2": "Turn it around", "0.3": "in dB"},
    ),
    "product": (["0.00075", "7.5e-4"], {"0.015": "FER at the start", "0.8": "multiply"}),
    "blame": (["100", "100%"], {"9": "No CRC", "50": "last row"}),
}


def test_right_and_wrong_answers():
    check_answers("simulation", ANSWERS)
