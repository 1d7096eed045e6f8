import itertools
import threading
from fractions import Fraction
from unittest import mock

import numba
import numpy as np
import pytest

from abs_explorer import views
from abs_explorer._runtime import checks, typed
from abs_explorer.views._kit import controls, job
from abs_explorer.views._kit.chart import Chart, binned, decades
from abs_explorer.views._kit.message import COMPILING
from abs_explorer.views._kit.picture import Picture, Svg
from abs_explorer.views._kit.theme import STYLES
from abs_explorer.views._kit.view import View


class Demo(View):
    def __init__(self):
        super().__init__()
        self.n = self.setting("n", controls.choice("n", (4, 8, 16), 8))
        self.k = self.setting("k", controls.slider("k", 2, 1, 8))
        self.family = self.setting("family", controls.choice("Family", ("abs", "abs+"), "abs"))
        self.job = job.Job(self)
        self.draws = []
        self.show(self.n, self.k, self.job)

    def adjust(self):
        self.k.max = self.n.value

    def draw(self):
        self.draws.append((self.n.value, self.k.value))


def test_a_change_that_moves_other_controls_draws_once():
    view = Demo()
    view.k.value = 8
    view.n.value = 4
    assert view.draws == [(8, 2), (8, 8), (4, 4)]


def test_the_link_is_read_when_the_view_is_built(monkeypatch):
    monkeypatch.setenv("QUERY_STRING", "k=12&n=16&family=abs+&theme=dark")
    view = Demo()
    assert view.draws == [(16, 12)]
    assert view.page.settings == {"n": "16", "k": "12", "family": "abs+"}


def test_reset_undoes_a_link_in_one_drawing(monkeypatch):
    monkeypatch.setenv("QUERY_STRING", "n=16&k=12")
    view = Demo()
    view.page._handle_custom_msg({"reset": True}, [])
    assert view.draws == [(16, 12), (8, 2)]
    assert set(view.page.settings.values()) == {None}


def test_the_usual_settings_leave_the_address_clean():
    assert set(Demo().page.settings.values()) == {None}


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("n=16&k=17", "k must be a whole number from 1 to 16, not '17'"),
        ("n=1048576", "n must be one of 4, 8, 16, not '1048576'"),
        ("k=2.5", "whole number"),
        ("k=", "whole number"),
        ("k=" + "1" * 9000, "the limit is 8,000"),
    ],
)
def test_a_bad_link_is_refused_as_a_whole(monkeypatch, query, words):
    monkeypatch.setenv("QUERY_STRING", query)
    view = Demo()
    assert words in view.message.text
    assert view.draws == [(8, 2)]


@pytest.mark.parametrize("in_a_job", [False, True])
@pytest.mark.parametrize(
    ("fail", "kind"),
    [
        (lambda *_: typed.number("<b>no</b>"), "error"),
        (lambda *_: np.array("<b>no</b>", float), "bug"),
        (lambda *_: {}["<b>no</b>"], "bug"),
    ],
)
def test_a_failing_callback_shows_as_text_until_the_next_action(fail, kind, in_a_job, capfd):
    view = Demo()
    if in_a_job:
        view.job.start(fail)
        view.job.wait()
    else:
        view.button("Fail", fail).click()
    assert view.message.kind == kind
    assert ("a fault in abs-explorer" in view.message.text) == (kind == "bug")
    assert ("in <lambda>" in capfd.readouterr().err) == (kind == "bug")
    assert "&lt;b&gt;no" in view.message.value
    view.k.value = 3
    assert view.message.value == ""


@pytest.mark.parametrize(
    ("low", "high", "step"), [("-5", "10", "0.25"), ("0.05", "0.95", "0.05"), ("-4", "4", "0.1")]
)
def test_a_slider_gives_exact_decimals_and_never_corrects_the_browser(low, high, step):
    low, high, step = map(Fraction, (low, high, step))
    slider, seen = controls.slider("x", float(high), float(low), float(high), float(step)), []
    slider.observe(lambda change: seen.append(change.new), "value")
    exact = [float(low + count * step) for count in range(int((high - low) / step) + 1)]
    with mock.patch.object(slider, "send_state") as send_state:
        for value, error in itertools.product(exact, (-9e-16, 0, 9e-16)):
            slider.set_state({"value": value + error})
    assert list(map(repr, seen)) == list(map(repr, exact))
    assert not send_state.called
    slider.value = exact[1]
    assert slider.get_state("value") == {"value": exact[1]}


def test_a_drawing_is_marked_as_outdated_only_while_the_settings_cannot_be_drawn():
    class Even(Demo):
        def adjust(self):
            checks.choice("It", "odd" if self.k.value % 2 else "even", ["even"])

    view = Even()
    view.button("Refused", lambda: int("x")).click()
    assert "abs-outdated" not in view._dom_classes
    view.k.value = 3
    view.n.value = 16
    assert "abs-outdated" in view._dom_classes
    assert view.message.text == "It must be one of 'even', not 'odd'"
    view.open_link("k=5")
    assert "k is not allowed (It must be one of 'even', not 'odd')" in view.message.text
    assert "abs-outdated" not in view._dom_classes


def endless(run):
    while True:
        run.stop.wait(0.01)
        run.progress(0.5, "Working")


def test_stop_ends_the_work_and_skips_its_result():
    view, events = Demo(), []
    view.job.start(endless, events.append, ended=lambda: events.append("ended"))
    assert view.job.running
    view.job.stop_button.click()
    view.job.wait()
    assert (events, view.message.text, view.job.running) == (["ended"], "Stopped.", False)


def test_a_stale_result_never_lands():
    view, results, release = Demo(), [], threading.Event()

    def slow(run):
        release.wait()
        run.publish(results.append, "old part")
        return "old"

    view.job.start(slow, results.append)
    old = view.job.run
    view.job.start(lambda run: "new", results.append)
    view.job.wait()
    release.set()
    assert old.finished.wait(60)
    assert results == ["new"]


def test_under_voila_a_result_waits_until_the_page_is_on_screen(monkeypatch):
    monkeypatch.setenv("SERVER_SOFTWARE", "voila/0.5")
    view, results = Demo(), []
    view.job.start(lambda run: "result", results.append)
    assert not view.job.run.finished.wait(0.2)
    assert results == []
    view.page._handle_custom_msg({"alive": True}, [])
    view.job.wait(30)
    assert results == ["result"]


def test_a_failing_job_says_why():
    view = Demo()
    view.job.start(lambda run: int("x"))
    view.job.wait()
    assert "invalid literal" in view.message.text


def test_a_job_lives_only_as_long_as_its_page_answers(monkeypatch):
    monkeypatch.setattr(job, "PING_SECONDS", 0.01)
    view, pings = Demo(), []

    def browser(message):
        pings.append(message)
        view.last_seen -= 2 * job.ABANDONED_SECONDS
        if len(pings) < 5:
            view.page._handle_custom_msg({"alive": True}, [])

    monkeypatch.setattr(view.page, "send", browser)
    view.job.start(endless)
    view.job.wait()
    assert len(pings) == 5
    assert "no longer answered" in view.message.text


def test_compiling_is_announced_and_then_cleared():
    view, said = Demo(), []
    view.message.observe(lambda change: said.append(view.message.text), "value")
    view.act(numba.njit(lambda: None))
    assert said == [COMPILING, ""]
    view.job.start(lambda run: (numba.njit(lambda: 1)(), view.job.status.value), said.append)
    view.job.wait()
    assert COMPILING in said[-1][1]


def test_progress_does_not_hide_that_a_worker_compiles():
    view, said = Demo(), []

    def work(run):
        with numba.core.event.trigger_event("numba:compile"):
            run.progress(0.0, "0 frames")
            said.append(view.job.status.value)
        run.progress(0.5, "9 frames")
        said.append(view.job.status.value)

    view.job.start(work)
    view.job.wait()
    assert COMPILING in said[0]
    assert "9 frames" in said[1]


def test_a_chart_updates_in_place_and_drops_what_a_log_axis_cannot_show():
    chart = Chart("Title", "x", "y", y_log=True)
    with chart.drawing():
        chart.line("a", [1, 2, 3], [0.1, 0, np.nan], STYLES["abs"], "<i>label")
        chart.line("b", [1], [1], STYLES["polar"])
    mark = chart.marks["a"]
    assert (mark.x.tolist(), mark.y.tolist()) == ([1], [0.1])
    assert "&lt;i&gt;label" in chart.head.value
    with chart.drawing():
        chart.line("a", [4], [0.5], STYLES["abs"])
    assert chart.figure.marks == [mark]
    assert mark.y.tolist() == [0.5]


def test_tick_labels_are_keyed_as_javascript_writes_numbers():
    chart = Chart("", "x", "y", y_log=True)
    chart.axis("y", 1e-7, 1, decades(1e-7, 1))
    assert {"1", "0.000001", "1e-7"} <= set(chart.axes["y"].tick_labels)


def test_binning_keeps_the_extremes():
    values = np.random.default_rng(0).random(10_001)
    middle, low, mean, high = binned(values, 100)
    assert (len(middle), low.min(), high.max()) == (100, values.min(), values.max())
    assert mean.mean() == pytest.approx(values.mean(), abs=1e-3)


def test_a_picture_escapes_text_and_ignores_keys_it_never_drew():
    def paint(width):
        svg = Svg(width, 10)
        svg.text(0, 0, "<script>", key="a", tip='"><script>')
        return svg

    clicks = []
    picture = Picture(Demo(), "Label", clicked=clicks.append)
    picture.show(paint)
    picture.click("a")
    picture.click("b")
    assert clicks == ["a"]
    assert "<script>" not in picture.svg


def test_the_families_differ_in_more_than_colour():
    for feature in ("tone", "marker", "line"):
        assert len({getattr(STYLES[name], feature) for name in ("polar", "abs", "abs+")}) == 3


def test_an_unknown_view_or_task_lists_the_known_ones():
    with pytest.raises(AttributeError, match="Layers"):
        _ = views.Nothing
    with pytest.raises(ValueError, match="'layers'"):
        views.Task("nothing")
