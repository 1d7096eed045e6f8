"""The numbers in the lesson's text, computed."""

import numpy as np
import pytest

from abs_explorer import gain, views
from abs_explorer._simulation.point import exact_interval
from tests.views.lessons import check_prose
from tests.views.probe import failed_frames, text

pytestmark = pytest.mark.slow


def computed():
    yield f"0.1 dB is about {1 - 10**-0.01:.0%} of"
    frames = next(count for count in range(3000, 5000) if exact_interval(0, count)[1] < 0.001)
    yield "below a FER of 0.001"
    yield f"{frames:,} frames"
    assert (1 - exact_interval(0, frames)[1]) ** frames == pytest.approx(0.025)
    yield rf"a chance of 2.5%: $(1-p)^N = 0.025$, so $N \approx {-np.log(0.025):.1f}/p$"
    low, high = exact_interval(100, 10**6)
    yield f"100 errors give about ±{(high - low) / 2e-4:.0%}"

    view, curves = views.Simulation(), {}
    for variant in ("plain", "weighted", "crc"):
        view.open_link(f"variant={variant}")
        curves[variant] = [curve.points for curve in view.curves]
    near = [point for point in curves["plain"][0] if abs(point.ebn0_db - 2) <= 0.25]
    assert min(point.ml_errors / point.frame_errors for point in near) > 0.95
    for variant in ("weighted", "crc"):
        for plain, mended in zip(curves["plain"], curves[variant], strict=True):
            assert gain(plain, mended, 1e-3).low > 0
    yield "$n = 1024$, $k = 512$"
    yield "The bound lies on the curve"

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
    check_prose(
        "simulation",
        computed(),
        settings=["0.3", "0.5", "1024"],
        quoted=["0.15 to 0.3 dB with a CRC, and up to 1.1 dB without"],
    )
