"""The views that take a code show every kind of code truly."""

import pytest

from abs_explorer import BEC, construct, nr_code, views
from abs_explorer._files.values import code_to_token
from abs_explorer.views._list_decoding.fates import find_frame
from tests.views.probe import assert_sound, numbers, text

DESIGN = construct(16, BEC(0.5), "abs+")
CODES = {
    "shortened": DESIGN.code(4, "x^2+x+1", length=11, rate_matching="shorten"),
    "punctured": DESIGN.code(4, "x^2+x+1", length=13, rate_matching="puncture", systematic=True),
    "repeated": DESIGN.code(4, "x^2+x+1", length=21, pac="1011"),
    "5G": nr_code(20, 45),
}


@pytest.mark.parametrize("code", CODES.values(), ids=CODES)
def test_the_circuit_ends_in_the_codeword_and_a_click_flips_one_input(code):
    view = views.Encoder(code)
    before = numbers(view.picture, "column0")
    view.act(lambda: view._flip("1"))
    changed = numbers(view.picture, "column0") != before
    assert changed[code.information_set[: code.k]].nonzero()[0].tolist() == [1]
    assert ("XORs of earlier" in view.story.value) == bool(code.dynamic)
    view.step.value = view.step.max
    assert_sound(view)
    outputs = numbers(view.picture, f"column{view.step.max}")
    assert (outputs[code.sent_positions] == code.encode(view.bits.value)).all()
    assert ("not sent" in view.story.value) == (code.rate_matching != "repeat")


@pytest.mark.parametrize("name", ["shortened", "punctured", "repeated"])
def test_the_list_decoder_follows_a_linked_frame(name):
    code, view = CODES[name], views.ListDecoder()
    view.open_link(f"code={code_to_token(code)}&ebn0=20&L=2")
    assert view.source.code == code and "Decoded correctly" in text(view.story)
    assert numbers(view.tree, "sent").tolist() == [code.mother_length]
    view.source.noises["awgn"].value = 0.0
    for goal, verdict in (("crc", "Decoded correctly"), ("pruned", "was pruned at bit")):
        view.source.frame.value = find_frame(goal, code, view.source.channel, 2, 0, 0)
        view.step.value = view.step.max
        assert_sound(view)
        assert verdict in text(view.story)


def test_a_dynamic_bit_is_not_said_to_be_zero():
    view = views.ListDecoder(DESIGN.code(information_set=[11, 13, 14, 15], dynamic={12: [11]}))
    stories = []
    for step in range(view.step.max):
        view.step.value = step
        stories.append(text(view.story))
    (story,) = (story for story in stories if "dynamic" in story)
    assert "u₁₃ is a dynamic frozen bit" in story and "bits at {12}" in story


def test_the_mother_code_must_fit_too():
    with pytest.raises(ValueError, match="n up to 64, not 128"):
        views.Encoder(construct(128, BEC(0.5)).code(8, length=60))
