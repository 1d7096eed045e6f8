"""What a view sends ahead for printing."""

import html
import inspect
import re

import pytest

from abs_explorer import views
from abs_explorer._serving.course import notebooks
from abs_explorer.views._kit.chart import Chart
from abs_explorer.views._kit.controls import Stepper
from abs_explorer.views._kit.course.figures import figures_of
from abs_explorer.views._kit.paper import still
from abs_explorer.views._kit.picture import Picture
from tests.release.surface import link_values, open_view, shown_views
from tests.views.probe import of_type

NAMES = [
    name for page in notebooks() for name in shown_views(page) if name not in ("Figure", "Task")
]


def at_rest(markup):
    """Without what says how a part moves in, which depends on the step before."""
    return re.sub(r' class="abs-enter" style="[^"]*"', "", markup)


def is_posed(name):
    kind, *arguments = name.split()
    view = figures_of(arguments[0])[arguments[1]] if arguments else getattr(views, kind)
    return bool(view.printed) or "Stepper(" in "".join(map(inspect.getsource, view.__mro__[:2]))


@pytest.mark.slow
@pytest.mark.parametrize("name", list(filter(is_posed, NAMES)))
def test_a_page_opens_unchanged_and_prints_what_its_settings_would_draw(name, monkeypatch):
    plain = open_view(name)
    monkeypatch.setenv("SERVER_SOFTWARE", "voila/0.5")
    view = open_view(name)
    assert (still(view), link_values(view)) == (still(plain), link_values(plain))
    assert not of_type(view, Chart)

    for stepper in of_type(plain, Stepper):
        stepper.value = stepper.max
    plain.open_link(plain.printed)
    assert plain.message.kind != "error", plain.message.text
    assert link_values(plain) != link_values(view)
    drawn = [picture.svg for picture in of_type(plain, Picture) if picture.svg in still(plain)]
    assert drawn or "<table" in view.page.still
    assert all(at_rest(svg) in at_rest(view.page.still) for svg in drawn)
    assert html.escape(plain.page.in_words) in view.page.still
    assert not re.search("<(button|input|select)", view.page.still)


def test_the_controls_on_offer_become_a_line_of_words():
    view = views.Layers()
    assert view.page.in_words == "Erasure probability ε: 0.50 · Compare polar with: ABS"
    view.open_link("eps=0.3&family=abs%2B&rm=1")
    assert view.page.in_words.startswith(
        "Erasure probability ε: 0.30 · Compare polar with: ABS+ · ✓"
    )
    assert views.Figure("scaling", "middle").page.in_words == "Length n: 64"
    decoder = views.ListDecoder().page.in_words
    assert "List size L: 4" in decoder and "Crossover" not in decoder

    task = views.Task("scaling", "factor")
    assert task.page.in_words.endswith("____")
    task.answer.value = "<b>"
    assert task.page.in_words.endswith(": <b>")
