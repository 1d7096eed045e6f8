"""Reliability sequences, sets and masks, as people store them."""

import io
import pickle
import struct
import zlib
from contextlib import suppress
from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.io import savemat

from abs_explorer import AWGN, BEC, Design, construct, load
from abs_explorer._files.loading import read
from abs_explorer._formats.foreign import arrays
from abs_explorer._formats.plain.hints import Hints
from tests.files.contents import OTHERS, sample_text
from tests.files.test_damage import damaged

BEST_FIRST = [15, 14, 13, 11, 7, 12, 10, 9, 6, 5, 3, 8, 4, 2, 1, 0]
MASK_SET = [7, 9, 10, 11, 12, 13, 14, 15]


@pytest.fixture(scope="module")
def design():
    return construct(64, BEC(0.4), "polar")


def joined(values, separator=" "):
    return separator.join(map(str, values))


def rows(*columns, separator=","):
    return "\n".join(joined(row, separator) for row in zip(*columns, strict=True))


def saved(save, *values, **named):
    file = io.BytesIO()
    save(file, *values, **named)
    return file.getvalue()


def opened(content, **hints):
    return read(content if isinstance(content, bytes) else content.encode(), hints=Hints(**hints))


FORMS = {
    "line": joined,
    "commas": lambda v: joined(v, ", ") + ",",
    "semicolons": lambda v: joined(v, ";"),
    "tabs": lambda v: joined(v, "\t"),
    "column": lambda v: joined(v, "\r\n"),
    "titled": lambda v: "Made for N = 64 at SNR 2.5 dB\n# by me\nindex\n" + joined(v, "\n"),
    "named row": lambda v: "index," + joined(v, ","),
    "python": lambda v: f"Q = {v.tolist()}  # mine",
    "matlab, shifted": lambda v: f"Q=[{joined(v[:9])} ...\n  {joined(v[9:])}]+1; % from 1",
    "numpy's repr": lambda v: repr(v.astype(np.int16)),
    "savetxt": lambda v: saved(np.savetxt, v),
    "matlab": lambda v: f"% N=64\nQ = [{joined(v[:9])} ...\n{joined(v[9:])}];",
    "c": lambda v: f"static const int Q[64] = {{\n{joined(v[:8], ',')},\n{joined(v[8:], ',')}\n}};",
    "ranks": lambda v: rows(range(len(v)), v, separator=";"),
    "ranks by spaces": lambda v: rows(range(len(v)), v, separator=" "),
    "ranks last": lambda v: "Q\tW\n" + rows(v, range(1, len(v) + 1), separator="\t"),
    "two rows": lambda v: f"{joined(range(len(v)))}\n{joined(v)}",
    "wrapped": lambda v: "\n".join(map(joined, v.reshape(-1, 8))),
    "pandas": lambda v: pd.DataFrame({"position": v}).to_csv(),
    "nameless pandas": lambda v: pd.Series(v).to_csv(),
    "remarks": lambda v: "rank,Q,note\n" + rows(range(len(v)), v, ['"fine, 2nd try"'] * len(v)),
    "markdown": lambda v: f"```\n| Q |\n|---|\n| {joined(v, ' |' + chr(10) + '| ')} |\n```",
    "npy": lambda v: saved(np.save, v),
    "npy column": lambda v: saved(np.save, v.astype(">f4")[:, None]),
    "npz": lambda v: saved(np.savez_compressed, q=v),
    "mat": lambda v: saved(savemat, {"Q": v.astype(float), "N": 64, "about": "text"}),
    "mat struct": lambda v: saved(savemat, {"code": {"Q": v, "K": 9}}, do_compression=True),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("base", [0, 1])
def test_a_sequence_in_any_form_base_and_direction(design, form, base):
    for step, words in ((1, "best first"), (-1, "worst first")):
        loaded = opened(FORMS[form](design.order[::step] + base))
        assert loaded.value.order.tolist() == design.order.tolist()
        assert f"{words}, {base}-based" in loaded.note and not loaded.warning


@pytest.mark.parametrize("form", FORMS)
def test_a_set_or_a_mask_in_any_form(design, form):
    code = design.code(24)
    mask = np.isin(np.arange(64), code.information_set)
    lists = {"1 means information": mask.astype(int), "1 means frozen": 1 - mask}
    for base in (0, 1):
        lists[f"information positions, {base}-based"] = np.flatnonzero(mask) + base
        lists[f"frozen positions, {base}-based"] = np.flatnonzero(~mask) + base
    for words, values in lists.items():
        loaded = opened(FORMS[form](values))
        assert loaded.value == code and words in loaded.note


@pytest.mark.parametrize(
    "name", ["order_one_line.txt", "order_with_heading.csv", "order_rank_and_index.csv"]
)
def test_python_is_told_how_a_sequence_was_read(name, caplog):
    assert load(OTHERS / name).order.tolist() == BEST_FIRST
    assert "worst first, 0-based" in caplog.text


def test_a_mask_takes_a_crc_and_may_be_spelt_out():
    code = load(OTHERS / "mask_one_line.txt")
    assert (code.n, code.information_set.tolist()) == (16, MASK_SET)
    assert load(OTHERS / "mask_one_line.txt", crc=4).k == 4
    mask = np.isin(range(16), MASK_SET)
    for content in ("1111111010000000", joined(mask, "\n"), saved(np.save, mask)):
        assert opened(content).value == code
    with pytest.raises(ValueError, match="crc is for a set or a mask"):
        load(OTHERS / "order_one_line.txt", crc=4)


def test_ranks_or_reliabilities_by_position_give_the_same_order(design):
    ranks = np.argsort(design.order)
    tables = rows(range(64), ranks), rows(range(64), design.entropies.tolist())
    german = rows(design.order, design.entropies[design.order], separator=";").replace(".", ",")
    for content in (*tables, german, saved(np.save, -np.log(design.entropies))):
        assert opened(content).value.order[:56].tolist() == design.order[:56].tolist()


@pytest.mark.parametrize("family", ["polar", "abs"])
def test_the_rank_of_each_position_in_a_quantized_design(family):
    order = construct(256, AWGN(2, 0.5), family, quantizer="draft").order
    for ranks in (np.argsort(order), 256 - np.argsort(order)):
        assert load(ranks).order.tolist() == order.tolist()


@pytest.mark.parametrize("family", ["polar", "abs", "abs+"])
def test_a_sequence_and_ranks_are_never_taken_for_each_other(family):
    for n, erasure in product((4, 8, 16, 32, 64, 256), (0.1, 0.3, 0.5, 0.7, 0.9)):
        order = construct(n, BEC(erasure), family).order
        for meaning, numbers in (("best-first", order), ("ranks", np.argsort(order))):
            try:
                found = load(numbers)
            except ValueError as error:
                assert family != "polar" and repr(meaning) in str(error)
                found = load(numbers, read_as=meaning)
            assert found.order.tolist() == order.tolist(), (n, erasure, meaning)


@pytest.mark.parametrize(
    "text", ["0117177F", "0x0117177f", "0117 177F", "profile = '0117177F'", "0117\n177F"]
)
def test_a_mask_in_hex(text):
    expected = [7, 11, 13, 14, 15, 19, 21, 22, 23, *range(25, 32)]
    for code in (opened(text).value, load(OTHERS / "hex_profile.txt")):
        assert (code.n, code.information_set.tolist()) == (32, expected)
    assert opened("0117").value.information_set.tolist() == [7, 11, 13, 14, 15]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("My set\nN = 8\n3 5 6 7\n# the end", "lines 1, 2, 4 left out"),
        ("rank,Q,H\n0,3,.1\n1,1,.2\n2,2,.8\n3,0,.9", "column 'Q'; columns 'rank', 'H' left out"),
        ("3,fine\n5,fine\n6,good\n7,best", "column 2 left out"),
        ("4\n3\n1\n2\n0", "the first number, 4, left out"),
        (saved(np.savez, q=[3, 5, 6, 7], crc=2), "from array 'q'; array 'crc' left out"),
        (sample_text("code_v1.json").replace("{", '{"pac": 7,', 1), "field 'pac' left out"),
    ],
    ids=range(6),
)
def test_what_is_left_out_of_a_list_is_named(content, words):
    assert opened(content).note.endswith(words)


def test_the_standards_table_of_pairs_side_by_side(design):
    pairs = np.column_stack([range(64), design.order[::-1]])
    table = "\n".join(map(joined, np.hstack(np.split(pairs, 4))))
    assert opened("W Q W Q W Q W Q\n" + table).value.order.tolist() == design.order.tolist()


def test_a_spreadsheets_grouped_thousands():
    order = construct(2048, BEC(0.5), "polar").order
    for mark in ",. ":
        text = "\n".join(f"{position:,}".replace(",", mark) for position in order)
        assert opened(text).value.order.tolist() == order.tolist()


def test_a_first_line_with_the_length_or_a_typing_error():
    for first in (16, 0):
        assert opened(joined([first, *BEST_FIRST], "\n")).value.order.tolist() == BEST_FIRST
    with pytest.raises(ValueError, match="line 1: expected a number, not 'l0'"):
        opened("7 9 l0 11 12\n13 14 15")


def test_a_sequence_is_cut_to_a_shorter_length():
    assert load(OTHERS / "order_one_line.txt", n=8).order.tolist() == [7, 6, 5, 3, 4, 2, 1, 0]


def test_an_array_is_read_like_a_file():
    assert load(np.array(BEST_FIRST[::-1]) + 1).order.tolist() == BEST_FIRST
    assert load([at in MASK_SET for at in range(16)], crc=4).information_set.tolist() == MASK_SET
    with pytest.raises(TypeError, match="must hold real numbers"):
        load(["a.csv", "b.csv"])


def test_a_pandas_table_is_read_like_a_file():
    assert load(pd.read_csv(OTHERS / "order_with_heading.csv")).order.tolist() == BEST_FIRST
    assert load(pd.Series(MASK_SET)).information_set.tolist() == MASK_SET


def test_an_order_with_the_worst_position_first_is_kept_with_a_warning():
    with pytest.warns(UserWarning, match="starts with position 0.*read_as") as caught:
        assert load(OTHERS / "order_worst_first.pc").order[0] == 0
    assert caught[0].filename == __file__
    assert load(OTHERS / "order_worst_first.pc", read_as="worst-first").order.tolist() == BEST_FIRST


def test_bit_reversed_positions_are_noticed(design):
    reversed_bits = [int(f"{position:06b}"[::-1], 2) for position in design.order]
    assert "bit-reversed" in opened(joined(reversed_bits)).warning


TWO_ARRAYS = saved(savemat, {"frozen": [0, 1, 2, 4], "info": [3, 5, 6, 7]})


@pytest.mark.parametrize(
    ("content", "words", "hints", "expected"),
    [
        (
            "0 0 0 1 0 1 1 0",
            "starts and ends with 0.*read_as",
            {"read_as": "information"},
            [3, 5, 6],
        ),
        ("3 5 6", "give base=0 or 1.*read_as", {"read_as": "information", "base": 0}, [3, 5, 6]),
        ("7 6 3 5", "may be truncated.*read_as", {"read_as": "information"}, [3, 5, 6, 7]),
        ("0 1 2 3 4 5 6 7", "only count.*read_as", {"read_as": "information"}, list(range(8))),
        ("a,b\n0,0\n0,1\n0,0\n1,1", "column is a mask.*column", {"column": "b"}, [1, 3]),
        ("a,b\n3,0\n5,1\n6,2\n7,4", "2 of the columns.*column", {"column": "a"}, [3, 5, 6, 7]),
        ("frozen 0 1 2 4\ninfo 3 5 6 7", "2 of the rows", {"column": "info"}, [3, 5, 6, 7]),
        ("FEE8", "starts with a 1.*read_as='frozen'", {"read_as": "frozen"}, [7, 11, 13, 14, 15]),
        (TWO_ARRAYS, "arrays 'frozen', 'info'.*column", {"column": "frozen"}, [3, 5, 6, 7]),
    ],
    ids=range(9),
)
def test_an_ambiguous_file_names_the_option_that_settles_it(content, words, hints, expected):
    with pytest.raises(ValueError, match=words):
        opened(content)
    assert opened(content, **hints).value.information_set.tolist() == expected


def test_a_frozen_set_says_which_length_it_took():
    assert "4 information positions of 8. For a longer code give n=" in opened("0 1 2 4").note
    assert opened("0 1 2 4", n=16).value.k == 12


def test_a_shuffled_sequence_needs_its_direction():
    order = np.random.default_rng(0).permutation(64)
    with pytest.raises(ValueError, match=r"neither end.*read_as='best-first'"):
        opened(joined(order))
    assert opened(joined(order), read_as="best-first").value.order.tolist() == order.tolist()


def test_a_truncated_sequence_is_never_taken_for_a_set(design):
    for order in (design.order, design.order[::-1]):
        for length in range(9, 64):
            with pytest.raises(ValueError, match="may be truncated"):
                opened(joined(order[:length]))


class Trap:
    def __reduce__(self):
        return pytest.fail, ("unpickled",)


def huge_npy():
    header = {"descr": "<f8", "fortran_order": False, "shape": (2**40,)}
    return saved(np.lib.format.write_array_header_1_0, header)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (saved(np.save, np.array([Trap()])), "never unpickled"),
        (saved(np.savez, a=np.array([Trap()])), "never unpickled"),
        (pickle.dumps(Trap()), "a pickle, which is never opened"),
        (huge_npy(), "at most 8,388,608 numbers"),
        (saved(np.save, np.arange(64))[:-9], "may be truncated"),
        (saved(np.save, [1j, 2j]), "real numbers"),
        (saved(np.save, [np.nan, 1]), "must be finite"),
        (saved(np.save, np.ones((2, 2, 2))), "a list or a table"),
        (saved(savemat, {"about": "text"}), "no array of real numbers"),
        (TWO_ARRAYS[:-9], "damaged or truncated"),
        (b"MATLAB 7.3 MAT-file".ljust(200), "'-v7'"),
        ("1 1 1 0 0 0", "a power of two.*has 6"),
        ("0\n1\n2\nx\n", "line 4: expected a number, not 'x'"),
        ("#REF!\n11\n13\n14\n15", "line 1: expected a number, not '#REF!'"),
        ("NaN,11,13,14,15", "line 1: expected a number, not 'NaN'"),
        ("0x07, 0x0b, 0x0d, 0x0f", "known format"),
        ("0 1 1 2 4", "1 is repeated"),
        ("a = [0, 1, 2, 4, 8]\nb = [3, 5, 6]", r"the lists \['a', 'b'\]; keep only one"),
        ("0 1 99999999999", "whole number from 0 to 4194304"),
    ],
    ids=range(19),
)
def test_a_bad_list_is_refused_by_its_cause(content, words):
    with pytest.raises(ValueError, match=words):
        opened(content)


def test_packed_files_keep_the_size_limit(monkeypatch):
    monkeypatch.setattr(arrays, "MAX_FILE_BYTES", 10_000)
    packed = zlib.compress(bytes(20_000))
    mat = TWO_ARRAYS[:128] + struct.pack("<II", 15, len(packed)) + packed
    for content in (mat, saved(np.savez_compressed, a=np.zeros(2000))):
        with pytest.raises(ValueError, match="unpacks to more than 10,000 bytes"):
            opened(content)


@pytest.mark.parametrize("form", ["c", "ranks", "npy", "npz", "mat", "mat struct"])
@settings(max_examples=60)
@given(st.data())
def test_a_damaged_list_is_refused_or_fit_for_use(form, data):
    content = FORMS[form](np.array(BEST_FIRST))
    content = content if isinstance(content, bytes) else content.encode()
    with suppress(ValueError):
        value = opened(data.draw(damaged(content))).value
        assert not isinstance(value, Design) or sorted(value.order) == list(range(value.n))


def test_the_5g_sequence_and_masks_of_other_tools(reference_dir):
    theirs = load(reference_dir / "aff3ct/5G_N_1024.pc")
    assert load(reference_dir / "5g/polar_5G.csv").order.tolist() == theirs.order.tolist()
    for n, k in ((128, 37), (128, 110), (256, 128)):
        file = reference_dir / f"5g/P_{n}_{k}_Avec.npy"
        code = load(file)
        assert (code.n, code.k) == (n, k)
        assert code.information_set.tolist() == np.flatnonzero(np.load(file)).tolist()
