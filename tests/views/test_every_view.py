"""What holds for every view but the two that are driven by long work."""

import itertools
import random
import re
from urllib.parse import urlencode

import ipywidgets
import pytest

from abs_explorer import AWGN, BEC, construct, evaluate
from abs_explorer.views._kit.chart import Chart
from abs_explorer.views._kit.course import outline
from abs_explorer.views._kit.course.figures import figures_of
from abs_explorer.views._kit.job import Job
from abs_explorer.views._kit.picture import Picture
from tests.views.probe import assert_sound, descendants, extremes, keys, of_type

pytestmark = pytest.mark.slow

FOR_A_BEC = ["Erasures", "SwapScores", "Formulas"]
FOR_A_DESIGN = [
    "Overview",
    "Polarization",
    "InformationSet",
    "Layers",
    "SwapGame",
    "SwapSelection",
    "Scaling",
    "RowWeights",
    "Quantization",
]
FOR_A_CODE = ["Encoder", "ListDecoder"]
NAMES = FOR_A_BEC + FOR_A_DESIGN + FOR_A_CODE
FIGURES = [
    f"{lesson}/{name}" for lesson in outline.offering("figures") for name in figures_of(lesson)
]
EVERY = NAMES + FIGURES
FREE_TEXT = {"start/sending": {"text"}}
"""Settings for which no text is wrong."""


def drawn(view):
    """All that the reader sees, apart from what a background job is still filling in."""
    shown = [w for w in descendants(view) if "abs-hidden" not in w._dom_classes]
    pictures = [w.svg for w in shown if isinstance(w, Picture)]
    if of_type(view, Job):
        return pictures, [], []
    marks = [mark.y.tolist() for chart in of_type(view, Chart) for mark in chart.figure.marks]
    return pictures, marks, [w.value for w in shown if isinstance(w, ipywidgets.HTML)]


@pytest.mark.parametrize("name", EVERY)
def test_each_control_goes_to_its_extremes(make, name):
    view = make(name)
    for control in view.settings.values():
        start = control.value
        for value in [*extremes(control), start]:
            control.value = value
            assert view.message.text == ""
            assert_sound(view)


@pytest.mark.parametrize("name", EVERY)
def test_a_random_walk_stays_sound_has_a_link_and_is_undone_by_reset(make, name):
    view, chance = make(name), random.Random(name)
    opening = drawn(view)
    for turn in range(1, 41 if name in NAMES else 21):
        view.message.clear()  # the last click may have been refused
        if view.settings:
            control = chance.choice(list(view.settings.values()))
            control.value = chance.choice(extremes(control))
        assert view.message.kind != "error", view.message.text
        for picture in of_type(view, Picture):
            picture.click(chance.choice(keys(picture) or [""]))
        assert_sound(view)
        if turn % 10 == 0:
            view.act()
            twin = make(name)
            twin.open_link(
                urlencode({k: v for k, v in view.page.settings.items() if v is not None})
            )
            assert twin.message.text == ""
            assert twin.page.settings == view.page.settings
            assert drawn(twin) == drawn(view)
    view.reset()
    assert set(view.page.settings.values()) <= {None}
    assert drawn(view) == opening


@pytest.mark.parametrize("name", EVERY)
def test_a_bad_link_is_refused_in_words_and_leaves_the_usual_picture(make, name):
    view = make(name)
    usual = drawn(view)[0]
    for key in view.settings.keys() - FREE_TEXT.get(name, set()):
        for bad in ("<img src=x>", "nan", "-99999", "9" * 30, "1" * 3000):
            view.open_link(urlencode({key: bad}))
            assert view.message.kind == "error"
            assert key in view.message.text
            assert len(view.message.text) < 400
            assert "<img" not in view.message.value
            assert drawn(view)[0] == usual


@pytest.mark.parametrize("name", EVERY)
def test_pictures_fit_any_width(make, name):
    view = make(name)
    for picture, width in itertools.product(of_type(view, Picture), [0, 336, 10**9]):
        picture.width = width
        assert all(int(found) <= 2000 for found in re.findall(r'<svg width="(\d+)', picture.svg))
        assert_sound(view)


OWN = {
    "tiny": lambda: construct(4, BEC(0.3), "polar"),
    "additions": lambda: construct(64, BEC(0.4), "abs+"),
    "by hand": lambda: evaluate(16, BEC(0.5), swaps={4: [1], 16: [1, 13]}, additions={8: [5]}),
    "gaussian": lambda: construct(16, AWGN(2, 0.5), "abs", quantizer="draft"),
}


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("own", OWN)
def test_a_view_takes_your_own_design_or_code(make, name, own):
    design = OWN[own]()
    if own == "gaussian" and name in FOR_A_BEC:
        with pytest.raises(ValueError, match="needs a design for a BEC"):
            make(name, design)
        return
    view = make(name, design.code(design.n // 2) if name in FOR_A_CODE else design)
    for control in view.settings.values():
        for value in extremes(control):
            control.value = value
            assert view.message.text == ""
            assert_sound(view)


@pytest.mark.parametrize("name", ["Overview", "Polarization", "InformationSet", "Layers"])
def test_a_long_design_is_binned(make, name):
    view = make(name, construct(2**16, BEC(0.5)))
    for control in view.settings.values():
        control.value = extremes(control)[-1]
    assert sum(len(picture.svg) for picture in of_type(view, Picture)) < 400_000
    for chart in of_type(view, Chart):
        assert sum(len(mark.x) for mark in chart.figure.marks) < 3000
    assert view.message.text == ""


@pytest.mark.parametrize("name", NAMES)
def test_the_wrong_argument_is_named(make, name):
    with pytest.raises(TypeError, match=r"must be a (Design|Code), as from"):
        make(name, 16)


@pytest.mark.parametrize("name", ["Erasures", "SwapGame", *FOR_A_CODE])
def test_too_long_a_code_is_refused(make, name):
    design = construct(128, BEC(0.5))
    with pytest.raises(ValueError, match="n up to 64, not 128"):
        make(name, design.code(64) if name in FOR_A_CODE else design)
