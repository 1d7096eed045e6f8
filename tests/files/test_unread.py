"""A file in a format that is not read is told what it seems to be, and what to give instead."""

import gzip
import io
import zipfile

import pytest

from abs_explorer import load, plot
from abs_explorer._files.loading import parse
from tests.files.contents import OTHERS, sample_text


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return file.getvalue()


AXIS = "\\begin{axis}[xlabel=Eb/N0, ylabel=FER]\n%s\n\\end{axis}"
PLOTTED = "\\addplot table {\nEbN0 FER\n%s 0.5\n%s 0.1\n};\n"
SPECIFIED = "another tool's specification.*generator or parity-check matrix"
FILES = [
    (zipped(**{"[Content_Types].xml": "", "xl/workbook.xml": ""}), "Excel workbook.*CSV UTF-8"),
    (zipped(mimetype="application/vnd.oasis.opendocument.spreadsheet"), "OpenDocument.*CSV"),
    (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", r"\.xls.*CSV UTF-8"),
    (zipped(results="1,0.5"), "an archive; unpack it"),
    (gzip.compress(b"1,0.5"), "an archive; unpack it"),
    (AXIS % "\\addplot coordinates {\n(1, 0.5)\n(2, 0.1)\n};", "pgfplots.*Eb/N0 and FER"),
    (AXIS % (PLOTTED % (1, 2) + PLOTTED % (3, 4)), "pgfplots source"),
    (f"```json\n{sample_text('code_v1.json')}```", "our JSON with other text around it"),
    ("\\addplot table {results.dat};", "pgfplots source"),
    ("8 3 4 3 0 0\nA A A\n\n1 0\n1 1\n1 2\n1 4\n2 3 5\n", SPECIFIED),
    ("8 3 4\n1 0\n1 1\n1 2\n1 4\n2 3 5\n", SPECIFIED),
    ('{"N": 8, "frozen_bits": [0, 1, 2, 4]}', SPECIFIED),
    ("n: 8\nfrozen: [0, 1, 2, 4]\ndecoder: scl\n", SPECIFIED),
]


@pytest.mark.parametrize(("content", "words"), FILES, ids=range(len(FILES)))
def test_another_format_is_named(content, words):
    with pytest.raises(ValueError, match=f"this seems to be .*{words}"):
        parse(content if isinstance(content, bytes) else content.encode())


@pytest.mark.slow
@pytest.mark.parametrize(("ending", "words"), [("png", "picture"), ("svg", "SVG"), ("pdf", "PDF")])
def test_our_own_figures_are_refused_by_name(ending, words, tmp_path):
    plot(load(OTHERS / "fer_table.csv"), tmp_path / f"figure.{ending}")
    with pytest.raises(ValueError, match=f"seems to be .*{words}.*give the points as a table"):
        load(tmp_path / f"figure.{ending}")
