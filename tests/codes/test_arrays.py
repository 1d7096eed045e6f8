"""LLRs and bits of every size, type and shape."""

import numpy as np
import pytest

from abs_explorer import AWGN, BEC, BSC, construct, simulate
from tests.codes.oracle import assert_consistent, assert_likeliest, codebook, codeword, cost

pytestmark = pytest.mark.filterwarnings("error")

DECODERS = [("polar", name) for name in ("fast", "classic", "double-bits", "abs")] + [
    (family, name) for family in ("abs", "abs+") for name in ("fast", "abs")
]
every_decoder = pytest.mark.parametrize(("family", "decoder"), DECODERS)
LLRS = np.random.default_rng(0).normal(0, 2, (24, 16))
MESSAGES = np.random.default_rng(1).integers(0, 2, (24, 6))


def make_code(family="abs+", crc=0):
    return construct(16, BEC(0.5), family).code(k=6, crc=crc)


@every_decoder
@pytest.mark.parametrize("scale", [1e-3, 30, 1e3, 1e8])
def test_llrs_of_any_size_give_the_likeliest_word(family, decoder, scale):
    code = make_code(family)
    assert_likeliest(code, LLRS * scale, code.decode(LLRS * scale, 64, decoder=decoder))


@every_decoder
@pytest.mark.parametrize("size", [np.inf, np.finfo(float).max, np.finfo(np.float32).max, 1e4])
@pytest.mark.parametrize("list_size", [1, 8])
def test_certain_bits_give_their_message(family, decoder, size, list_size):
    code = make_code(family, crc=4)
    llrs = np.where(code.encode(MESSAGES), -size, size)
    result = code.decode(llrs, list_size, decoder=decoder)
    np.testing.assert_array_equal(result.messages, MESSAGES)
    assert result.crc_ok.all()


@every_decoder
@pytest.mark.parametrize("size", [1e30, 1e300])
def test_a_huge_llr_of_the_wrong_sign_is_outvoted(family, decoder, size):
    code = make_code(family)
    llrs = np.where(code.encode(MESSAGES), -size, size)
    llrs[:16][np.diag_indices(16)] *= -1
    np.testing.assert_array_equal(code.decode(llrs, 64, decoder=decoder).messages, MESSAGES)


@every_decoder
def test_certain_bits_erasures_and_soft_values_mix(family, decoder):
    code = make_code(family)
    certain = np.where(code.encode(MESSAGES), -np.inf, np.inf)
    kinds = np.random.default_rng(2).integers(0, 4, LLRS.shape)
    llrs = np.choose(kinds, [certain, 0, LLRS, LLRS])
    assert_likeliest(code, llrs, code.decode(llrs, 64, decoder=decoder))


@every_decoder
@pytest.mark.parametrize("crc", [0, 4])
@pytest.mark.parametrize("list_size", [1, 4, 64])
def test_certainties_that_no_codeword_fits_give_a_word_and_spare_other_frames(
    family, decoder, crc, list_size
):
    code, llrs = make_code(family, crc), LLRS.copy()
    llrs[::2] *= np.inf
    assert np.isinf(cost(llrs[::2, None], codebook(code))).all()
    result = code.decode(llrs, list_size, decoder=decoder)
    assert_consistent(code, result)
    alone = code.decode(llrs[1::2], list_size, decoder=decoder)
    np.testing.assert_array_equal(result.codewords[1::2], alone.codewords)


@every_decoder
@pytest.mark.parametrize("value", [0.0, -0.0, 5e-324])
def test_a_frame_without_information_gives_a_word(family, decoder, value):
    code = make_code(family, crc=4)
    assert_consistent(code, code.decode(np.full((2, 16), value), 4, decoder=decoder))


@pytest.mark.parametrize("method", ["decode", "trace"])
def test_nan_is_refused_with_its_position(method):
    llrs = LLRS[0].copy()
    llrs[[2, 5]] = np.inf, np.nan
    with pytest.raises(ValueError, match=r"llrs\[5\] is NaN; use 0 for an erasure"):
        getattr(make_code(), method)(llrs)


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


FORMS = {
    "lists": np.ndarray.tolist,
    "tuple of rows": tuple,
    "column-major": np.asfortranarray,
    "strided": lambda array: np.repeat(array, 2, axis=1)[:, ::2],
    "reversed": lambda array: array[::-1, ::-1].copy()[::-1, ::-1],
    "read-only": lambda array: np.broadcast_to(array.astype(np.float32), array.shape),
    "unaligned": lambda array: unaligned(array.astype(np.float32)),
    **{
        name: lambda array, name=name: array.astype(name)
        for name in ("int8", "int64", "float16", "longdouble", ">f4", ">i2")
    },
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("decoder", ["fast", "abs"])
def test_llrs_may_come_in_any_form_and_are_left_alone(form, decoder):
    code, whole = make_code(), np.round(LLRS * 60).clip(-128, 127)
    llrs = FORMS[form](whole)
    assert_likeliest(code, whole, code.decode(llrs, 64, decoder=decoder))
    np.testing.assert_array_equal(llrs, whole)


@pytest.mark.parametrize("form", [*FORMS, "bools"])
def test_bits_may_come_in_any_form(form):
    code, convert = make_code(crc=4), FORMS.get(form, lambda array: array == 1)
    words = code.encode(convert(MESSAGES))
    assert words.dtype == np.uint8
    assert words.tolist() == [codeword(code, message) for message in MESSAGES]
    np.testing.assert_array_equal(BSC(0).transmit(convert(words), seed=0) < 0, words)


@pytest.mark.parametrize("decoder", ["fast", "abs"])
@pytest.mark.parametrize("batch", [(), (1,), (65,), (2, 3), (0,), (2, 0), (0, 3)], ids=str)
def test_results_are_batched_like_the_input(batch, decoder):
    code, messages = make_code(), np.random.default_rng(3).integers(0, 2, (*batch, 6))
    for channel in (BEC(0), AWGN(60, code.rate)):
        result = code.decode(channel.transmit(code.encode(messages), seed=0), 2, decoder=decoder)
        np.testing.assert_array_equal(result.messages, messages.astype(np.uint8), strict=True)
        assert (result.codewords.shape, result.crc_ok.shape) == ((*batch, 16), batch)


def test_an_empty_list_is_an_empty_batch():
    code = make_code()
    assert (code.encode([]).shape, code.decode([]).messages.shape) == ((0, 16), (0, 6))
    assert BEC(0.5).transmit([], seed=0).shape == (0,)
    assert simulate(code, []) == []


@pytest.mark.parametrize(
    "shape", [(), (1,), (15,), (17,), (32,), (16, 1), (16, 3), (3, 0)], ids=str
)
def test_no_wrong_shape_reaches_a_kernel(shape, monkeypatch):
    code = make_code()
    for name in (
        "_theory.encoding.pack",
        "_decoding.choice.decode_fast",
        "_decoding.choice.decode_readable",
    ):
        monkeypatch.setattr(f"abs_explorer.{name}", lambda *_: pytest.fail("a kernel was called"))
    for call, length in ((code.encode, 6), (code.decode, 16), (code.trace, 16)):
        with pytest.raises(ValueError, match=rf"must have shape \(\.\.\., {length}\), not \("):
            call(np.zeros(shape))


@pytest.mark.parametrize(
    "values",
    [1.5, np.float32(1.5), np.array(1.5), (1.5,), np.array([1.5]), iter([1.5])],
    ids=lambda value: type(value).__name__,
)
def test_one_eb_n0_may_come_in_any_form(values):
    (point,) = simulate(make_code(), values, max_frames=1e1, list_size=np.int8(2))
    assert (point.ebn0_db, point.frames, point.list_size) == (1.5, 10, 2)


@pytest.mark.parametrize(
    "positions",
    [[15, 13, 14], (13, 14, 15), {15, 14, 13}, range(13, 16), np.array([15.0, 14.0, 13.0])],
    ids=lambda value: type(value).__name__,
)
def test_an_information_set_may_come_in_any_form_and_order(positions):
    code = construct(16, BEC(0.5)).code(information_set=positions)
    assert code.information_set.tolist() == [13, 14, 15]


def test_designs_and_codes_cannot_be_changed_through_their_arrays():
    design, mine = construct(16, BEC(0.5)), np.array([13, 14, 15])
    code = design.code(information_set=mine)
    mine[0] = 99
    assert code.information_set[0] == 13
    for array in (design.order, design.entropies, design.row_weights, code.information_set):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 99
