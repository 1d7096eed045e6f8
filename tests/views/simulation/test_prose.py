"""The numbers in the lesson's text, computed."""

import numpy as np
import pytest
from scipy import stats

from abs_explorer import AWGN, gain, views
from abs_explorer._paper.claims import GAINS
from abs_explorer._simulation.point import exact_interval, setting_of
from abs_explorer.views._kit.results import stored
from abs_explorer.views._simulation import counting, luck
from tests.views.lessons import check_prose
from tests.views.probe import failed_frames, text

pytestmark = pytest.mark.slow


def computed():
    yield f"0.1 dB saves about {1 - 10**-0.01:.0%} of"
    frames = next(count for count in range(3000, 5000) if exact_interval(0, count)[1] < 0.001)
    yield "end at 0.001"
    yield f"{frames:,} frames"
    assert (1 - exact_interval(0, frames)[1]) ** frames == pytest.approx(0.025)
    yield "a chance of 2.5%"
    yield "a chance under 2.5%"
    yield "$(1-p)^N = 0.025$"
    yield rf"$N \approx {-np.log(0.025):.1f}/p$"
    low, high = exact_interval(100, 10**6)
    yield f"100 errors give about ±{(high - low) / 2e-4:.0%}"

    yield f"100 errors, which fixes its FER to about ±{(high - low) / 2e-4:.0%}"
    yield f"$10^{{-0.03}} = {10**-0.03:.3f}$, which saves {1 - 10**-0.03:.1%}"
    yield f"0.05 × 0.3 × 0.25 × 0.2 = {0.05 * 0.3 * 0.25 * 0.2:.5f}"
    yield "which claims that they need {:g} to {:g} dB less".format(*GAINS["crc"])
    yield f"{counting.SIZE} polar code at {counting.EBN0_DB} dB"

    polar, own = (stored.curve(family, (256, 77)) for family in ("polar", "abs"))
    assert gain(polar, own, 1e-4).high < 0
    assert luck.nearest("polar", 8)[0].sum() > luck.nearest("abs", 8)[0].sum()
    yield f"With {setting_of(polar[0]).crc} check bits the polar code is lucky"
    assert len(luck.nearest("abs", 12)) < len(luck.nearest("abs", 8))
    yield f"does best with {setting_of(own[0]).crc}, which leave it fewer close neighbours"
    near, far = (stats.norm.sf(np.sqrt(w) / AWGN(2.5, 77 / 256).sigma) for w in (16, 24))
    assert 50 < near / far < 200
    yield "16 bits away does as much harm as about a hundred that are 24 away"
    last = stored.curve("plain polar", (1024, 512))[-1]
    yield f"{last.ml_errors / last.frame_errors:.0%}. The decoder"

    view = views.Simulation()
    view.open_link("codes=own&n=32&crc=4&L=4&fer=0.01&errors=20")
    view.run.click()
    view.job.wait()
    decoder, hopeless, mended = views.ListDecoder(), [], []
    for query in failed_frames(view)[:10]:
        decoder.open_link(query)
        hopeless.append("a longer list would not help" in text(decoder.story))
        decoder.list_size.value = 32
        mended.append("Decoded correctly" in text(decoder.story))
    assert any(hopeless)
    assert not np.logical_and(hopeless, mended).any()
    assert sum(mended) >= hopeless.count(False) / 2 > 0
    yield "Both happen."


def test_every_number_in_the_text_is_computed():
    check_prose("simulation", computed(), settings=["0.3", "0.5", "100", "256", "512", "1024"])
