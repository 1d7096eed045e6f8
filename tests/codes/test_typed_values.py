"""Values as people type them in Python, and valid calls that are probably mistakes."""

import numpy as np
import pandas as pd
import pytest

from abs_explorer import AWGN, BEC, BSC, construct, simulate
from abs_explorer._theory import channels

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(scope="module")
def design():
    return construct(64, BEC(0.4), "polar")


@pytest.mark.parametrize(
    ("typed", "family"), [("Polar", "polar"), ("ABS+", "abs+"), (" Abs", "abs")]
)
def test_a_family_in_any_case(typed, family):
    assert construct(8, BEC(0.5), typed).family == family


CRCS = {
    1: [None, "none", "0"],
    0x13: ["0x13", "10011", "0b10011", [1, 0, 0, 1, 1], (4, 1, 0), "[1 0 0 1 1]", "1 + x + x⁴"],
    0x61: ["D^6+D^5+1", "g(D) = D^{6} + D^{5} + 1", "x**6+x**5+1", "z6+z5+1", np.float64(6)],
    0x11021: ["16-CCITT", "crc-16/ccitt", "CRC16", pd.Series([16, 12, 5, 0])],
    0x11EDC6F41: ["CRC-32C", 0x11EDC6F41],
}


@pytest.mark.parametrize("polynomial", CRCS)
def test_a_crc_in_any_notation(design, polynomial):
    assert {design.code(8, crc).crc_polynomial for crc in CRCS[polynomial]} == {polynomial}


@pytest.mark.parametrize(
    "crc", ["", "-8", "1-6", "0x07", "0x1", [0, 1, 1], [1, 1, 0], [4, 4, 0], []]
)
def test_a_doubtful_crc_is_refused(design, crc):
    with pytest.raises(ValueError, match="crc"):
        design.code(8, crc)


@pytest.mark.parametrize(
    ("crc", "kept", "name", "meant"),
    [(0x8005, 15, "CRC-16-IBM", 16), (0xD5, 7, "CRC-8-DVB-S2", 8), (0x1EDC6F41, 28, "CRC-32C", 32)],
)
def test_a_well_known_crc_without_its_leading_term_warns(design, crc, kept, name, meant):
    with pytest.warns(UserWarning, match=f"Pass '{name}'") as caught:
        assert design.code(8, crc).crc == kept
    assert caught[0].filename == __file__
    assert design.code(8, name).crc_polynomial == crc + 2**meant


def test_a_message_as_text(design):
    code = design.code(4)
    expected = code.encode([[1, 0, 1, 1], [0, 0, 1, 0]]).tolist()
    for one in ("1011", "1 0 1 1", list("1011")):
        assert code.encode(one).tolist() == expected[0]
    for both in (["1011", "0010"], pd.Series(["1011", "0010"])):
        assert code.encode(both).tolist() == expected
    with pytest.raises(ValueError, match="as text must hold only 0 and 1"):
        code.encode("10a1")


def test_pandas_objects(design):
    row = pd.DataFrame({"k": [4], "crc": [4], "ebn0": [1.5]}).iloc[0]
    code = design.code(row.k, row.crc)
    assert code == design.code(crc=4, information_set=pd.DataFrame({"at": design.order[:8]}))
    messages = pd.DataFrame([[1, 0, 1, 1], [0, 0, 1, 0]], dtype="Int64")
    llrs = pd.DataFrame(1 - 2.0 * code.encode(messages), dtype="Float64")
    assert code.decode(llrs).messages.tolist() == messages.to_numpy().tolist()
    llrs.iloc[0, 0] = pd.NA
    with pytest.raises(ValueError, match="llrs has missing entries"):
        code.decode(llrs)
    for noises in (pd.Series([1.5, 2], index=[7, 3]), pd.DataFrame([1.5, 2])):
        assert [point.ebn0_db for point in simulate(code, noises, max_frames=1)] == [1.5, 2]


def test_lengths_and_constraints_as_text_and_pandas_objects():
    design = construct(32, BEC(0.4))
    ruled = design.code(10, dynamic={28: [23, 27]})
    for typed in ("28=23+27", {"28": {23, 27}}, pd.Series({28: [23, 27]})):
        assert design.code(10, dynamic=typed) == ruled != design.code(10)
    for taps in (pd.Series([1, 0, 1, 1]), "[1, 0, 1, 1]", "1+D^2+D^3"):
        assert design.code(10, pac=taps) == design.code(10, pac="1011")
    sent = pd.DataFrame({"index": range(4, 32)})
    punctured = design.code(10, length=28, rate_matching="puncture")
    assert design.code(10, sent_positions=sent, rate_matching="Punctured") == punctured


def test_bits_as_llrs_warn_and_keep_their_result(design):
    code = design.code(4)
    with pytest.warns(UserWarning, match="look like bits"):
        assert not code.decode(code.encode("1011").tolist()).messages.any()
    code.decode([[1] * 64, [2] * 63 + [0]])


def test_the_second_unseeded_transmission_warns_and_keeps_its_noise():
    channels._USED_UNSEEDED.clear()
    first = BEC(0.4).transmit([0] * 64)
    with pytest.warns(UserWarning, match="same noise.*seed=None"):
        second = BEC(0.4).transmit([0] * 64)
    assert first.tolist() == second.tolist() == BEC(0.4).transmit([0] * 64, seed=0).tolist()


@pytest.mark.parametrize("channel", [BEC(0.5), BSC(0.5 - 1e-3), AWGN(1, 0.5)], ids=str)
def test_none_or_a_generator_gives_fresh_noise(channel):
    def twice(seed):
        return [channel.transmit([0] * 256, seed).tolist() for _ in range(2)]

    fresh, drawn = twice(None), twice(np.random.default_rng(1))
    assert fresh[0] != fresh[1] and drawn[0] != drawn[1]
    assert drawn == twice(np.random.default_rng(1))


def test_all_zero_messages_flatter_the_decoder_as_the_docs_say():
    code, channel = construct(64, BEC(0.5), "polar").code(32), BEC(0.5)
    llrs = channel.transmit(np.zeros((200, 64), int), seed=0)
    assert not code.decode(llrs, 1).messages.any()
    assert simulate(code, channels=channel, list_size=1, workers=1)[0].fer > 0.5
