"""The numbers in the lesson's text, computed."""

import re

import numpy as np
import pytest

from abs_explorer import views
from abs_explorer.views._list_decoding import task as decoding_task
from tests.views.lessons import check_prose
from tests.views.probe import text

pytestmark = pytest.mark.slow


def computed():
    view = views.ListDecoder()

    def story(query):
        view.open_link(query)
        return text(view.story)

    assert "Decoded correctly. The CRC rejects" in text(view.story)
    assert "Decoded wrongly" in story("L=1")
    worst = np.argmin(view.source.llrs * (1 - 2.0 * view.source.codeword))
    assert "Decoded correctly" in story(f"edits={worst + 1}:0")
    yield "SC now decodes the frame"
    yield f"Set Frame to {decoding_task.FRAME}."
    yield re.search(r"pruned at bit \d+", story(f"edits=&L=4&frame={decoding_task.FRAME}"))[0]
    yield f"L = {next(size for size in range(1, 33) if 'correctly' in story(f'L={size}'))}."
    for size in (4, 32):
        assert "a longer list would not help" in story(f"frame=103&L={size}")
    yield "Set Frame to 103"


def test_every_number_in_the_text_is_computed():
    check_prose("list_decoding", computed(), settings=["0.5"])
