"""The numbers and conclusions in the lesson's text, computed."""

import textwrap

import numpy as np
import pytest

from abs_explorer import BEC, best_code, construct
from abs_explorer.views._better_codes import dynamic, ladder, shares
from tests.views.lessons import check_prose

pytestmark = pytest.mark.slow


def computed():
    code = dynamic.tiny_code(True)
    u = dynamic.sent_path(code, code.encode([1, 0, 1, 1, 0, 0]))
    yield "the message 101100"
    yield "They are " + "".join(map(str, u[6:10]))
    rows = construct(16, BEC(0.5), "polar").generator_matrix()
    words = [rows[6], rows[9], code.encode([1, 0, 0, 0, 0, 0])]
    spaced = (" ".join(textwrap.wrap("".join(map(str, word)), 4)) for word in words)
    yield "`{}` ⊕ `{}` = `{}` That has weight {}".format(*spaced, words[2].sum())
    assert len(best_code(1024, 512).dynamic) >= 24
    yield "dozens of dynamic bits"
    reached = [db for _, db, _ in ladder.rungs((1024, 512))]
    assert set(np.argsort(np.diff(reached))[:2]) == {0, 1}
    yield "The list and the CRC buy most"
    assert reached[-1] - ladder.yardsticks((1024, 512))[0] < (reached[0] - reached[-1]) / 2
    assert reached[-1] - ladder.yardsticks((1024, 512))[0] == pytest.approx(0.5, abs=0.1)
    yield "about half a dB"
    yield "far less than the ladder has already covered"
    layers, tied, both = shares.averages()
    assert both == pytest.approx(layers + tied, rel=0.3)
    yield "their gains largely add up"


def test_every_number_in_the_text_is_computed():
    check_prose("better_codes", computed(), settings=["128", "256", "512", "1024"])
