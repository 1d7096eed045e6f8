"""A damaged file gives a ValueError that names the cause, and never another kind of failure."""

import json
import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from abs_explorer import Code, Design, load
from abs_explorer._files.loading import parse
from abs_explorer._files.values import code_from_token
from abs_explorer._formats import results_csv
from abs_explorer._formats.text import at
from abs_explorer._simulation.ledger import entries_of
from tests.files.contents import NAMES, SAMPLES, everything, sample_text

ORDER, AUTHORS, CURVE = map(sample_text, ("order.pc", "authors.txt", "curve.txt"))
DESIGN, CODE, RESULTS = map(sample_text, ("design_v1.json", "code_v1.json", "results_v1.csv"))

MISTAKES = {
    "the file is empty": " \r\n",
    "line 1: 'hello world' does not begin any known format": "hello world\n",
    "line 1: .*its first line is missing": ORDER.partition("\n")[2],
    "line 1: n must be a power of two": ORDER.replace("16", "12", 1),
    "line 3: .*it is truncated": "16\nawgn\n*\n",
    "line 3: the noise level must be a number": ORDER.replace("0.5\n", "") + "1\n",
    "line 4: .*all 16 positions, but has 14; the file may be truncated": ORDER[:-5],
    "line 4: .*look 1-based": "4\nawgn\n*\n4 3 2 1\n",
    "line 4: .*looks like a 0/1 mask": "4\nawgn\n*\n0 0 1 1\n",
    "line 4: .*2 is repeated": "4\nawgn\n*\n3 2 2 0\n",
    "line 4: a position must be a whole number, not '-1'": "4\nawgn\n*\n3 2 1 -1\n",
    "line 1: the first line has 5 states": AUTHORS[4:],
    "line 1: the pairs at positions 5 and 7 .* too close": AUTHORS.replace("1 0 1", "1 1 0", 1),
    "line 2: the layer of size 8 needs 3 states": AUTHORS.replace("0 2 0", "0 3 0", 1),
    "lines 4 to 10: .*may be truncated": "".join(AUTHORS.splitlines(True)[:10]),
    "line 5: expected an index and an entropy": "0\n3 0.1\n2 0.2\n1 0.3\n0\n",
    "line 3: an entropy must be from": "0\n3 0.1\n2 7\n1 0.8\n0 0.9\n",
    "line 2: an entropy must be a number, not 'nan'": "0\n3 nan\n2 0.2\n1 0.8\n0 0.9\n",
    "line 17: a row has 9 columns, not 5": CURVE[: CURVE.index("| 1.00e-07")],
    "line 17: a row has 9 columns, not 1": CURVE[: CURVE.index("|     5.50")],
    "line 16: frame errors must be from 0 to 25, not 100": CURVE.replace("2500", "25"),
    "needs its parameters N and K": "[trace]\n" + CURVE.splitlines()[-2],
    "line 7: the JSON is damaged or truncated": CODE[: CODE.index("[3]")],
    "nested too deeply": '{"n":' + "[" * 100_000,
    "the field 'format' is missing": '{"cells": [], "nbformat": 4}',
    "the pairs at positions 5 and 7 .* too close": DESIGN.replace("[5,9]", "[5,7]"),
    "family is 'polar', but the layers": CODE.replace('"abs+"', '"polar"'),
    "information_set .* look 1-based": CODE.replace("[6,", "[").replace("15]", "15,16]"),
    "line 3: the row is incomplete: it has 12 of 22": RESULTS.replace(",0,92,", ",0\n92,"),
}


@pytest.mark.parametrize("words", MISTAKES)
def test_a_mistake_is_named_with_its_file(words, tmp_path):
    file = tmp_path / "mine"
    file.write_text(MISTAKES[words], encoding="utf-8")
    with pytest.raises(ValueError, match=f"mine: .*{words}"):
        load(file)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_byte_that_is_not_text_is_found_on_its_line(encoding):
    data = "4\rawgn\r*\r\ud800 3 2 1 0".encode(encoding, "surrogatepass")
    with pytest.raises(ValueError, match=r"line 4: byte .* is not Unicode text"):
        parse(data)


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_pickled_design_is_not_opened(protocol):
    with pytest.raises(
        ValueError, match=r"a pickle, which is never opened|not Unicode text|known format"
    ):
        parse(pickle.dumps(load(SAMPLES / "design_v1.json"), protocol))


@pytest.mark.parametrize(
    ("setting", "batch", "words"),
    [
        ({"k": 0}, {}, "k must be from 1 to 16"),
        ({"channel": "rician"}, {}, "channel cannot be 'rician'"),
        ({"channel": "bec"}, {}, "erasure must be from 0 to 1, not 1.25"),
        ({"code": "=A1"}, {}, "code cannot be '=A1'"),
        ({}, {"stop": 3}, "failures must name frames of this row"),
    ],
)
def test_a_row_with_a_good_checksum_must_still_make_sense(setting, batch, words):
    ours, seed, frames = entries_of(load(SAMPLES / "results_v1.csv"))[0]
    cells = results_csv._cells(replace(ours, **setting), seed, replace(frames, **batch))
    row = results_csv.join_row(cells, results_csv.COLUMNS).encode()
    with pytest.raises(ValueError, match=f"line 2: {words}"):
        parse(results_csv.HEADER + row)


def read_or_refuse(read, data):
    """What ``read`` returns, which must then be fit for use; None if it raises ValueError."""
    try:
        with at("file"):
            value = read(data)
    except ValueError:
        return None
    if isinstance(value, list):
        assert all(0 <= point.fer <= 1 and repr(point) for point in value)
        return value
    assert "<table>" in value._repr_html_()
    if isinstance(value, Design):
        assert sorted(value.order) == list(range(value.n))
        assert len(value.layers) in (0, value.n.bit_length() - 1)
    code = value if isinstance(value, Code) else value.code(k=value.n // 2)
    message = np.arange(code.k) % 2
    np.testing.assert_array_equal(code.decode(1 - 2.0 * code.encode(message), 2).messages, message)
    return value


@pytest.mark.parametrize("name", ["design_v1.json", "code_v1.json", "order.pc", "authors.txt"])
def test_a_truncated_file_is_refused_or_gives_the_same_code(name):
    data = (SAMPLES / name).read_bytes()
    for length in range(len(data)):
        if value := read_or_refuse(parse, data[:length]):
            assert everything(value)[:5] == everything(parse(data))[:5]


def test_truncated_results_give_the_rows_that_are_whole():
    data, points = (SAMPLES / "results_v1.csv").read_bytes(), load(SAMPLES / "results_v1.csv")
    for length in range(len(results_csv.HEADER), len(data)):
        rows = data[: length + 2].count(b"\n") - 1  # the last quote and the newline add nothing
        assert parse(data[:length]) == points[:rows]


PIECES = [*"0129-+.,;|#eE \t\n\r\"'[]{}:*\0²٣", "nan", "null", "true", "1e999", "9" * 30]


@st.composite
def damaged(draw, data):
    """``data`` with a few stretches deleted, replaced, or copied from elsewhere in it."""
    for _ in range(draw(st.integers(1, 3))):
        start, source = (draw(st.integers(0, len(data))) for _ in range(2))
        text = st.sampled_from(PIECES).map(str.encode)
        new = draw(text | st.binary(max_size=2) | st.just(data[source : source + 20]))
        data = data[:start] + new + data[start + draw(st.sampled_from([0, 1, 1, 2, 30])) :]
    return data


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=250)
@given(st.data())
def test_a_damaged_file_is_refused_or_fit_for_use(name, data):
    read_or_refuse(parse, data.draw(damaged((SAMPLES / name).read_bytes())))


@settings(max_examples=300)
@given(damaged((SAMPLES / "results_v1.csv").read_bytes()))
def test_damage_never_changes_a_count(data):
    original = [point | {"label": ""} for point in everything(load(SAMPLES / "results_v1.csv"))]
    for point in everything(read_or_refuse(parse, data) or []):
        assert point | {"label": ""} in original


JSON_VALUES = st.recursive(
    st.none() | st.booleans() | st.integers(-2, 17) | st.floats() | st.sampled_from(["", 10**400]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["8", "x"]), inner, max_size=2)
    ),
    max_leaves=4,
)


@settings(max_examples=400)
@given(st.sampled_from([DESIGN, CODE, sample_text("code_v2.json")]), JSON_VALUES, st.data())
def test_any_value_in_any_json_field_is_refused_or_fit_for_use(text, value, data):
    inner = fields = json.loads(text)
    while True:
        key = data.draw(st.sampled_from(list(inner) if type(inner) is dict else range(len(inner))))
        if not (inner[key] and isinstance(inner[key], dict | list) and data.draw(st.booleans())):
            break
        inner = inner[key]
    inner[key] = value
    read_or_refuse(parse, json.dumps(fields).encode())


@pytest.mark.slow
@settings(max_examples=200)
@given(
    st.sampled_from(["link_v1.txt", "link_v2.txt"])
    .flatmap(lambda name: damaged(sample_text(name).strip().encode()))
    .map(lambda data: data.decode("latin-1"))
    | st.from_regex(r"1-[012]-(0[012]){4}-[0-9a-f]{1,3}-[0-9a-f]", fullmatch=True)
)
def test_a_damaged_link_is_refused_or_fit_for_use(token):
    read_or_refuse(code_from_token, token)
