"""The numbers in the lesson's text, computed."""

import re

import numpy as np
import pytest

from abs_explorer import BEC, construct, views
from abs_explorer.views._list_decoding.examples import FRAMES
from abs_explorer.views._list_decoding.fates import sent_path, spelled
from tests.views.lessons import check_prose
from tests.views.probe import text

pytestmark = pytest.mark.slow


def computed():
    view = views.ListDecoder()

    def story(query):
        view.open_link(query)
        return text(view.story)

    assert "Decoded correctly. The CRC rejects" in story(f"frame={FRAMES['A']}")
    assert "Decoded wrongly" in story("L=1")
    worst = np.argmin(view.source.llrs * (1 - 2.0 * view.source.codeword))
    assert "Decoded correctly" in story(f"edits={worst + 1}:0")
    yield f"frame A is number {FRAMES['A']}"
    yield "SC now decodes the frame"
    yield re.search(r"pruned at bit \d+", story(f"edits=&L=5&frame={FRAMES['B']}"))[0]
    yield f"L = {next(size for size in range(1, 33) if 'correctly' in story(f'L={size}'))}."
    assert "a longer list would not help" in story(f"frame={FRAMES['C']}&L=32")
    yield "Frame C."
    zero = 1 / (1 + np.exp(2))
    yield f"= {zero:.3f}, which leaves {0.2 * zero:.4f}"
    code = construct(16, BEC(0.5)).code(6, crc=4)
    messages = [*np.eye(6, dtype=int)[[1, 2, 4]], [0, 1, 1, 0, 1, 0]]
    checks = [spelled(sent_path(code, code.encode(message))[-4:]) for message in messages]
    yield "{} ⊕ {} ⊕ {} = {}".format(*checks)


def test_every_number_in_the_text_is_computed():
    check_prose("list_decoding", computed(), settings=["0.2", "0.4", "0.5", "100", "011010"])
