"""Files as editors, Windows and spreadsheets save them: the same result, or the cause and line."""

import csv
import io
import re

import pandas as pd
import pytest

from abs_explorer import BEC, load, save_results, simulate
from abs_explorer._files.loading import parse
from tests.files.contents import NAMES, SAMPLES, everything, sample_text

RESULTS = "results_v1.csv"
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
EDITS = {
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "doubled cr": lambda text: text.replace("\n", "\r\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "blank lines": lambda text: "\n \n" + text.replace("\n", "\n\n\t\n"),
    "no last newline": str.rstrip,
    "end-of-file mark": lambda text: text + "\x1a",
    "two marks": lambda text: "\ufeff\ufeff" + text,
}


def same_as(name, data):
    return everything(parse(data)) == everything(load(SAMPLES / name))


def spreadsheet(cell=lambda name, text: text, rows=lambda rows: rows, delimiter=";"):
    """The sample results, with each cell below the header and then the rows changed."""
    header, *body = csv.reader(io.StringIO(sample_text(RESULTS)))
    table = [header, *([cell(*pair) for pair in zip(header, row, strict=True)] for row in body)]
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows(table))
    return text.getvalue().encode()


def change(column, old, new):
    return spreadsheet(lambda name, text: new if (name, text) == (column, old) else text)


@pytest.mark.parametrize("name", NAMES)
def test_encodings_and_line_ends_change_nothing(name):
    for title, edit in EDITS.items():
        for encoding in ENCODINGS:
            assert same_as(name, edit(sample_text(name)).encode(encoding)), (title, encoding)


@pytest.mark.parametrize("name", ["authors.txt", "order.pc", "curve.txt"])
def test_tabs_and_decimal_commas_change_nothing(name):
    text = sample_text(name)
    assert same_as(name, re.sub(r"(?<=[\d|]) +", "\t", text).encode())
    assert same_as(name, re.sub(r"(?<=\d)\.(?=\d)", ",", text).encode())


def test_a_typeset_minus_does_not_hide_a_row():
    assert same_as("curve.txt", re.sub(r"-(?=\d)", "−", sample_text("curve.txt")).encode())


def test_an_order_may_have_one_position_on_each_line():
    assert same_as("order.pc", sample_text("order.pc").replace(" ", "\n").encode())


def grouped(separator):
    return lambda _, text: f"{int(text):,}".replace(",", separator) if text.isdecimal() else text


SPREADSHEETS = {
    "semicolons and decimal commas": spreadsheet(lambda _, text: text.replace(".", ",")),
    "quoted decimal commas": spreadsheet(lambda _, text: text.replace(".", ","), delimiter=","),
    "tabs": spreadsheet(delimiter="\t"),
    "thousands commas": spreadsheet(grouped(",")),
    "thousands points": spreadsheet(grouped(".")),
    "thousands spaces": spreadsheet(grouped("\u202f")),
    "whole numbers with a point": spreadsheet(lambda _, text: text + ".0" * text.isdecimal()),
    "exact exponent": change("frames", "12000", "1,20E+04"),
    "noise in the 17th digit": change("noise", "0.375", "0.37500000000000006"),
    "apostrophe dropped": spreadsheet(lambda _, text: text.removeprefix("'")),
    "title": spreadsheet(rows=lambda rows: [["My runs"], [], *rows]),
    "separator line": b"sep=;\r\n" + spreadsheet(),
    "columns reversed": spreadsheet(rows=lambda rows: [row[::-1] for row in rows]),
    "empty cells": spreadsheet(rows=lambda rows: [[*row, ""] for row in [*rows, [""] * 22]]),
    "own column": spreadsheet(rows=lambda rows: [[*row, "note"] for row in rows]),
    "pasted twice": (SAMPLES / RESULTS).read_bytes() * 2,
}


@pytest.mark.parametrize("title", SPREADSHEETS)
def test_a_spreadsheets_copy_gives_the_same_points(title):
    assert same_as(RESULTS, SPREADSHEETS[title])


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (change("seed", "20261221", "2,03E+07"), r"line 2: .*lost precision \(seed=2,03E\+07\)"),
        (change("noise", "0.0625", "0,06"), r"line 5: .*lost precision \(perhaps noise=0,06\)"),
        (change("noise", "3.5", "03. Mai"), "line 3: noise must be a number, not '03. Mai'"),
        (change("frames", "57", "#####"), "line 4: frames must be a number"),
        (change("frame_errors", "0", "1"), "line 6: the row does not match its checksum"),
        (spreadsheet(rows=lambda rows: [row[:-1] for row in rows]), "line 1: .*'check' is missing"),
        (spreadsheet(rows=lambda rows: [*rows, ["Total"] + [""] * 21]), "line 7: .*such as totals"),
        (spreadsheet().decode().encode("cp1252", "replace"), "line 2: byte 0xdc .*'CSV UTF-8'"),
    ],
    ids=["seed", "noise", "date", "narrow", "edit", "column", "totals", "code page"],
)
def test_what_a_spreadsheet_lost_is_named_with_its_line(data, words):
    with pytest.raises(ValueError, match=words):
        parse(data)


def test_appending_does_not_drop_a_column_of_your_own(tmp_path):
    file = tmp_path / RESULTS
    file.write_bytes(SPREADSHEETS["own column"])
    with pytest.raises(ValueError, match="a column of your own, 'note'"):
        save_results(load(SAMPLES / RESULTS), file)
    assert file.read_bytes() == SPREADSHEETS["own column"]


def test_pandas_opens_results_and_may_save_them_again():
    table, points = pd.read_csv(SAMPLES / RESULTS), load(SAMPLES / RESULTS)
    assert table.columns[0] == "version"
    assert table.noise.tolist() == [1.25, 3.5, 0.375, 0.0625, 12]
    sums = table.groupby("task", sort=False)[["frames", "frame_errors"]].sum()
    assert (sums.frame_errors / sums.frames).tolist() == [point.fer for point in points]
    assert same_as(RESULTS, table.to_csv().encode())
    assert same_as(RESULTS, table.to_csv(sep=";", decimal=",", index=False).encode("utf-16"))


def test_no_cell_outgrows_a_spreadsheets(tmp_path):
    code, file = load(SAMPLES / "code_v1.json"), tmp_path / "many.csv"
    points = simulate(code, channels=BEC(1.0), list_size=1, max_errors=6000)
    save_results(points, file)
    assert sum(map(len, pd.read_csv(file).failures)) > 32_767
    assert max(map(len, pd.read_csv(file).failures)) < 32_767
    assert everything(load(file)) == everything(points)


@pytest.mark.parametrize("label", ["=1+1", "+1", "-3 dB", "@me", "'tis", " =A1", '<i>a, "b";</i>'])
def test_a_label_stays_text(label, tmp_path):
    code, file = load(SAMPLES / "code_v1.json"), tmp_path / "labelled.csv"
    simulate(code, 2.0, max_frames=10, label=label, results=file)
    assert not pd.read_csv(file).label[0].lstrip().startswith(("=", "+", "-", "@"))
    assert load(file)[0].label == label.strip()


def test_a_label_from_a_file_is_one_short_line():
    data = change("label", "ABS+ (16,6) CRC-4 L=4", "a\x1b[2Jb\x7f" + "c" * 1000)
    assert parse(data)[-1].label == "ab " + "c" * 197
