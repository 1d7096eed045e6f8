"""Generator and parity-check matrices in files: known for matrices, and never taken for masks."""

import json
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.io import savemat

from abs_explorer import BEC, best_code, construct, load
from abs_explorer._files.exports import generator_matrix_text
from tests.files.contents import OTHERS
from tests.files.test_damage import damaged
from tests.files.test_lists import joined, opened, saved

CHECKS = np.loadtxt(OTHERS / "parity_checks.txt", int)
ALIST = (OTHERS / "parity_checks.alist").read_text()
ASKED = "matrix of bits.*read_as='generator' or 'parity-check'"


def lines(matrix, separator=" ", end="\n"):
    return end.join(joined(row, separator) for row in matrix)


FORMS = {
    "spaces": lines,
    "digits": lambda m: lines(m, ""),
    "semicolons": lambda m: lines(m, ";"),
    "titled": lambda m: f"My code\n# of length {m.shape[1]}\n{lines(m, ',')}",
    "headed": lambda m: pd.DataFrame(m).add_prefix("x").to_csv(index=False),
    "pandas": lambda m: pd.DataFrame(m).to_csv(),
    "numbered columns": lambda m: pd.DataFrame(m).to_csv(index=False),
    "savetxt": lambda m: saved(np.savetxt, m),
    "json": lambda m: json.dumps(m.tolist()),
    "indented json": lambda m: json.dumps(m.tolist(), indent=1),
    "numpy's repr": lambda m: "H = " + np.array_repr(m.astype(np.uint8), max_line_width=40),
    "c": lambda m: "{{" + lines(m, ",", "},\n{") + "}}",
    "matlab": lambda m: f"H = [{lines(m, ' ', '; ')}];",
    "npy": lambda m: saved(np.save, m.astype(bool)),
    "mat": lambda m: saved(savemat, {"H": m}),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("matrix", [CHECKS, CHECKS[:, ::-1], CHECKS[:3, 1:8]], ids=range(3))
def test_a_matrix_in_any_form_is_known_for_one_and_gives_its_code(form, matrix):
    content = FORMS[form](matrix)
    with pytest.raises(ValueError, match=ASKED) as caught:
        opened(content)
    assert f"{len(matrix)} × {matrix.shape[1]}" in str(caught.value)
    code = opened(content, read_as="parity-check").value
    assert (code.n, code.k) == (matrix.shape[1], matrix.shape[1] - len(matrix))
    assert not (code.generator_matrix() @ matrix.T % 2).any()
    dual = opened(content, read_as="generator").value
    assert dual.k == len(matrix) and not (dual.parity_check_matrix() @ matrix.T % 2).any()


def test_the_text_and_the_alist_give_the_same_code():
    code = load(OTHERS / "parity_checks.alist")
    assert (code.n, code.k, code.weight_spectrum(4)) == (16, 8, {4: 28})
    assert load(OTHERS / "parity_checks.txt", read_as="parity-check") == code
    assert opened(ALIST.replace(" 0", "")).value == code
    assert opened(ALIST, read_as="generator").value == load(CHECKS, read_as="generator")


@pytest.mark.parametrize("read_as", [None, "information", "frozen", "best-first", "ranks"])
def test_no_option_turns_a_matrix_into_a_mask(read_as):
    exported = generator_matrix_text(best_code(256, 128))
    for content in (exported, (OTHERS / "parity_checks.txt").read_bytes()):
        with pytest.raises(ValueError, match=ASKED) as caught:
            opened(content, read_as=read_as)
        assert "mask" not in str(caught.value)


def test_lines_that_could_be_a_mask_or_a_matrix_are_asked_about():
    code = construct(16, BEC(0.5), "polar").code(8)
    text = lines(np.isin(range(16), code.information_set).astype(int).reshape(2, 8))
    with pytest.raises(ValueError, match=f"{ASKED}.*one mask in several lines"):
        opened(text)
    assert opened(text, read_as="information").value == code


@pytest.mark.parametrize(
    ("text", "hints", "words"),
    [
        (ALIST.rstrip().rpartition("\n")[0], {}, "row 8 of the alist needs 8 .*may be truncated"),
        (ALIST.replace("4 8 12 16", "4 8 12 15"), {}, "columns and rows disagree about row 4"),
        (ALIST.replace("4 8 12 16", "4 8 12 17"), {}, "entries from 1 to 16"),
        (ALIST + "\n1 2", {}, "goes on after its 16 columns and 8 rows"),
        (ALIST, {"read_as": "frozen"}, "read_as for an alist must be one of 'generator'"),
        ("3 4\n2 1\n2 1 1\n1 1 1 1\n1 2\n3\n4\n1\n1\n2\n3", {}, "may be transposed"),
        ("1 0 1\n0 2 1", {"read_as": "generator"}, "only 0 and 1"),
        ("1,,1,1\n1,1,,1", {"read_as": "generator"}, "empty cells; fill them with 0"),
        ("1 0 1 1\n0 1 1", {"read_as": "generator"}, "equal length"),
        ("1 0 1\n0 1 1", {"read_as": "generator", "n": 8}, "n is 8, but the matrix has 3 columns"),
    ],
    ids=range(10),
)
def test_a_bad_matrix_is_refused_by_its_cause(text, hints, words):
    with pytest.raises(ValueError, match=words):
        opened(text, **hints)


@settings(max_examples=100)
@given(st.data())
def test_damage_never_changes_an_alists_code(data):
    with suppress(ValueError):
        assert opened(data.draw(damaged(ALIST.encode()))).value == opened(ALIST).value
