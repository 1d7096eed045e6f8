"""The numbers and conclusions in the lesson's text, computed."""

import numpy as np
import pytest
from scipy import stats

from abs_explorer import AWGN, BEC, construct
from abs_explorer._paper.claims import GAINS
from abs_explorer.views._distance import floors, trade
from abs_explorer.views._kit.results import wording
from tests.views.lessons import check_prose

pytestmark = pytest.mark.slow


def computed():
    yield f"{GAINS['plain'][1]} dB"
    each = stats.norm.sf(np.sqrt(16) / AWGN(3, 0.5).sigma)
    yield f"50 × {wording.rate(each)} = {wording.rate(50 * each)}"

    polar, own, authors = (floors.lightest(name, trade.SIZE) for name in floors.CODES)
    assert polar[0] == own[0] == authors[0]
    assert authors[1] < own[1] / 10 < polar[1] / 10
    yield "At (2048, 1024) all three codes have the same minimum distance"
    yield f"at least one row of weight {polar[0]}"
    assert sorted(construct(8, BEC(0.5), "polar").code(4).row_weights) == [4, 4, 4, 8]
    yield "the rows weigh 4, 4, 4 and 8"
    trades = trade.trades("polar")
    assert trades[-1][:2] == authors
    yield "brings the polar code down to the authors' count"
    made = next(index for index, one in enumerate(trades) if one[1] < 1000)
    price = trades[made][2] / trades[0][2] - 1
    yield f"{made} rows, which leaves {trades[made][1]} codewords"
    yield f"The sum of $H$ rises by {price:.0%}"


def test_every_number_in_the_text_is_computed():
    check_prose("distance", computed(), settings=["100", "1000", "1024", "2048"])
