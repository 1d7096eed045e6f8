"""Whatever is written reads back the same."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from abs_explorer import BEC, construct, load
from abs_explorer._codes.design import record_of
from abs_explorer._files.exports import EXPORTS, bit_rows_text
from abs_explorer._files.loading import parse, read
from abs_explorer._files.values import code_from_token, code_to_token
from abs_explorer._formats import results_csv
from abs_explorer._formats.plain.hints import Hints
from abs_explorer._formats.result_records import Batch, Failure
from abs_explorer._formats.writing import WRITERS
from abs_explorer._runtime.limits import MAX_FRAMES, MAX_SEED
from abs_explorer._simulation.setting import canonical, make_setting
from tests.files.contents import SAMPLES, channels, codes, designs, everything, unusual_codes


def through(format, value):
    return parse(WRITERS[format](record_of(value)).encode())


@settings(max_examples=60)
@given(designs())
def test_a_design_survives_json_whole_and_the_authors_format_in_part(design):
    assert everything(through("json", design)) == everything(design)
    copy = through("authors", design)
    assert (copy.swaps, copy.additions) == (design.swaps, design.additions)
    np.testing.assert_array_equal(copy.order, design.order)
    np.testing.assert_array_equal(copy.entropies, design.entropies)
    assert everything(through("json", copy)) == everything(copy)


@pytest.mark.parametrize("family", ["polar", "abs", "abs+"])
def test_a_bec_designs_layers_are_recomputed_exactly(family):
    design = construct(256, BEC(0.4), family)
    assert everything(through("json", design)) == everything(design)


@given(st.sampled_from([2, 4, 8, 64]).flatmap(lambda n: st.permutations(range(n))))
def test_any_order_survives_aff3ct_and_json(order):
    text = f"{len(order)}\nawgn\n*\n{' '.join(map(str, order))}\n"
    design = through("json", parse(text.encode()))
    assert design.order.tolist() == order
    assert WRITERS["aff3ct"](record_of(design)) == text


@given(codes())
def test_a_code_survives_json_and_a_link(code):
    assert everything(through("json", code)) == everything(code)
    assert everything(code_from_token(code_to_token(code))) == everything(code)


@settings(max_examples=80)
@given(unusual_codes())
def test_an_unusual_code_survives_json_and_a_link(code):
    for copy in (through("json", code), code_from_token(code_to_token(code))):
        assert copy == code and everything(copy) == everything(code)
        np.testing.assert_array_equal(copy.generator_matrix(), code.generator_matrix())


@settings(max_examples=100)
@given(codes() | unusual_codes())
def test_an_exported_matrix_is_known_for_one_and_gives_the_same_codewords(code):
    generator, checks = code.generator_matrix(), code.parity_check_matrix()
    texts = [("generator", EXPORTS["generator_matrix"](code))]
    if code.k < code.n:
        texts.append(("parity-check", EXPORTS["parity_check_matrix"](code)))
    for meaning, text in [*texts, (None, bit_rows_text(generator[:2]))]:  # as light words are
        with pytest.raises(ValueError, match="matrix of bits"):
            parse(text)
        if meaning:
            copy = read(text, hints=Hints(meaning)).value
            assert (copy.n, copy.k) == (code.n, code.k)
            assert not (copy.generator_matrix() @ checks.T % 2).any()
            assert not (generator @ copy.parity_check_matrix().T % 2).any()


@settings(max_examples=60)
@given(codes() | unusual_codes())
def test_an_exported_set_reads_back_as_it_is_meant(code):
    text = EXPORTS["information_set"](code)
    copy = read(text, hints=Hints("information", 0, code.mother_length)).value
    assert copy.information_set.tolist() == code.information_set.tolist()


@pytest.mark.parametrize("family", ["polar", "abs", "abs+"])
def test_unasked_a_designs_set_reads_back_the_same_or_names_an_option(family):
    for n in (2, 4, 8, 16, 64):
        design = construct(n, BEC(0.5), family)
        for size in {2, n // 2 + 1, n, *range(2, n, 7)}:
            for code in (design.code(size), *(design.code(k, length=size) for k in (1, 2, size))):
                try:
                    copy = parse(EXPORTS["information_set"](code))
                except ValueError as error:
                    assert "at the shell" in str(error)
                else:
                    assert copy.information_set.tolist() == code.information_set.tolist()


@pytest.mark.slow
def test_the_longest_codes_survive_json():
    design = construct(2**14, BEC(0.5), "abs")
    for code in (design.code(2**14), design.code(1, 32, dynamic={2**14 - 40: [0]})):
        assert through("json", code) == code
    np.testing.assert_array_equal(through("json", design).entropies, design.entropies)


def test_a_link_holds_only_a_small_code():
    with pytest.raises(ValueError, match="n in a link must be from 2 to 64, not 128"):
        code_to_token(construct(128, BEC(0.5)).code(k=64))


@st.composite
def entries(draw):
    code, seed = load(SAMPLES / "code_v1.json"), draw(st.integers(0, MAX_SEED))
    label = draw(st.text("=+-@'\",;| \\<#aπ1", max_size=8) | st.text().filter(str.isprintable))
    channel = canonical(draw(channels), code)
    setting = make_setting(code, channel, draw(st.integers(1, 256)), draw(st.booleans()), label)
    first = draw(st.integers(0, MAX_FRAMES - 1))
    stop = draw(st.integers(first + 1, MAX_FRAMES))
    kinds = st.sampled_from([(False, False), (True, False), (True, True)])
    failures = tuple(
        Failure(seed, frame, draw(st.integers(1, code.k)), *draw(kinds))
        for frame in sorted(draw(st.sets(st.integers(first, stop - 1), max_size=5)))
    )
    return setting, seed, Batch(first, stop, 0.0, failures)


@given(st.lists(entries(), max_size=3))
def test_any_results_survive_csv(written):
    table = results_csv.loads((results_csv.HEADER + results_csv.dumps(written)).decode("utf-8-sig"))
    assert table == (written, False, [])
    assert [entry[0].label for entry in table.entries] == [entry[0].label for entry in written]
