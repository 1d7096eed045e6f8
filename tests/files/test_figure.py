"""The files that ``plot`` writes are fit for browsers and publishers."""

from pathlib import Path
from xml.etree import ElementTree

import pytest

from abs_explorer import load, plot

RESULTS = Path(__file__).parent / "samples" / "estimates_v1.csv"


@pytest.mark.filterwarnings("ignore:Glyph")
def test_any_title_gives_a_valid_svg(tmp_path):
    title = "".join(map(chr, [*range(160), 0xD800, 0xFFFE, 0xFFFF])) + "-- --> ]]> end"
    figure = plot(load(RESULTS), tmp_path / "curves.svg", title=title)
    assert ElementTree.parse(tmp_path / "curves.svg").getroot().tag.endswith("svg")
    drawn = figure.axes[0].get_title()
    assert drawn.count("\n") == 1 and "<=>?@ABC" in drawn and drawn.endswith(" end")


def test_a_pdf_has_no_type_3_font(tmp_path):
    plot(load(RESULTS), tmp_path / "curves.pdf", title="Δ")
    content = (tmp_path / "curves.pdf").read_bytes()
    assert b"/FontFile2" in content and b"/Type3" not in content
