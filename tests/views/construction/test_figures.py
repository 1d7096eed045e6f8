"""The views of the lesson on construction that build, open and save designs."""

import numpy as np
import pytest

from abs_explorer import AWGN, BEC, BSC, construct, simulate
from abs_explorer._codes.design import record_of
from abs_explorer._files.loading import parse
from abs_explorer._formats.writing import WRITERS
from abs_explorer.views._construction.construction import LONGEST
from abs_explorer.views._kit.inputs.files import MAX_UPLOAD
from tests.views.probe import assert_sound, download, extremes, numbers, parts, text


@pytest.fixture
def built(make, monkeypatch):
    """Opens the view on a link, and waits for its designs."""

    def build(query):
        monkeypatch.setenv("QUERY_STRING", query)
        view = make("Construction")
        view.job.wait()
        return view

    return build


def assert_shows(view, designs, k):
    """The charts and the table hold exactly these designs."""
    charts = view.charts
    strips = parts(charts.layout, "set")
    for design, strip in zip(designs, strips, strict=True):
        drawn = np.array((parts(charts.profile, design.family)[0] or "").split(), float)
        distances = abs(drawn[:, None] / np.maximum(np.unique(design.entropies), 1e-99) - 1)
        assert (distances.min(axis=1) < 1e-6).all()
        assert (np.diff(drawn) >= -1e-7).all()
        chosen = np.isin(np.arange(design.n), design.code(k).information_set)
        shares = chosen.reshape(min(design.n, 256), -1).mean(axis=1)
        assert np.array(strip.split(), float) == pytest.approx(shares, abs=1e-5)
    assert f"k = {k}<" in charts.profile.svg
    swaps = [len(starts) for starts in designs[-1].swaps.values()]
    assert numbers(charts.layout, "swaps").tolist() == swaps
    assert_sound(view)


@pytest.mark.parametrize(
    ("query", "channel", "n", "k"),
    [
        ("n=64&ebn0=1.5&rate=0.25", AWGN(1.5, 0.25), 64, 16),
        ("n=32&channel=bsc&p=0.11", BSC(0.11), 32, 16),
        ("channel=bec&eps=0.4&n=65536&rate=0.75", BEC(0.4), 65536, 49152),
    ],
)
def test_the_figures_are_those_of_the_engine(built, query, channel, n, k):
    view = built(query)
    designs = [construct(n, channel, family, quantizer="draft") for family in ("polar", "abs")]
    assert_shows(view, designs, k)
    assert f"ABS {designs[1].gamma:.4f}" in text(view.charts.table)
    assert f"capacity is {channel.capacity:.4f}" in text(view.story)


def test_the_noise_is_given_three_ways(built):
    assert "Eb/N0 = −2.00 dB (Es/N0 = −5.01 dB, σ = 1.259)" in text(built("n=4&ebn0=-2").story)


@pytest.mark.parametrize(
    ("query", "keys"),
    [
        ("n=8", ["ebn0", "rate", "family", "channel"]),
        ("n=4&quantizer=paper", ["mu", "quantizer"]),
        ("n=8&channel=bsc", ["p", "rate"]),
        ("channel=bec", ["eps", "rate", "n"]),
    ],
)
def test_each_control_goes_to_its_extremes(built, query, keys):
    view = built(query)
    for control in map(view.settings.get, keys):
        for value in [*extremes(control), control.value]:
            control.value = value
            view.job.wait()
            assert view.message.text == ""
            assert [design.n for design in view.designs] == [view.n.value] * 2
            assert_shows(view, view.designs, max(1, round(view.rate.value * view.n.value)))


def test_abs_plus_shows_its_additions(built):
    layout = built("channel=bec&eps=0.5&family=abs+").charts.layout
    additions = construct(256, BEC(0.5), "abs+").additions.values()
    assert numbers(layout, "additions").tolist() == list(map(len, additions))
    assert parts(layout, "key") == ["swaps", "additions"]


def test_a_slower_quantizer_shortens_the_longest_code(built):
    view = built("channel=bec&n=65536")
    view.kind.value = "awgn"
    for quantizer in ("draft", "standard", "fine", "paper"):
        view.quantizer.value = quantizer
        assert view.n.value == extremes(view.n)[-1] == LONGEST[quantizer]


def test_stop_keeps_the_old_figures_dimmed_and_offers_to_build(built):
    view = built("n=8")
    with view.lock:
        view.n.value = 2**14
        view.job.stop_button.click()
    view.job.wait()
    assert "Stopped" in view.message.text
    assert view.designs[0].n == 8
    assert "abs-stale" in view.charts.box._dom_classes
    assert "abs-hidden" not in view.again._dom_classes
    view.n.value = 16
    view.job.wait()
    assert view.designs[0].n == 16
    assert "abs-stale" not in view.charts.box._dom_classes


@pytest.mark.parametrize(
    "query",
    ["n=32768", "quantizer=fine&n=4096", "n=100", "quantizer=paper&mu=250000", "ebn0=nan", "p=<b>"],
)
def test_a_link_beyond_the_limits_is_refused_before_any_work(make, monkeypatch, query):
    monkeypatch.setenv("QUERY_STRING", query)
    view = make("Construction")
    assert view.message.kind == "error"
    assert query.split("&")[-1].split("=")[0] in view.message.text
    assert "<b>" not in view.message.value
    assert (view.n.value, view.quantizer.value) == (256, "draft")


@pytest.mark.parametrize(("format", "side"), [("json", 1), ("authors", 1), ("aff3ct", 0)])
def test_a_download_opens_again(built, format, side):
    view = built("n=64&channel=bec")
    design = view.designs[side]
    name, content = download(view, format)
    assert parse(content).swaps == design.swaps
    view.files.receive(name, content)
    assert view.files.message.kind == "success"
    assert f"Showing {name}" in text(view.story)
    assert view.designs[0].code(32) == design.code(32)
    assert ("not in the file" in text(view.charts.table)) == (format != "json")
    assert_sound(view)
    view.again.click()
    view.job.wait()
    assert len(view.designs) == 2


@pytest.mark.parametrize("n", [2, 4, 512])
def test_your_own_design_is_shown_without_building(make, n):
    design = construct(n, BEC(0.3), "abs+")
    view = make("Construction", design)
    assert view.job.run is None
    assert_shows(view, [design], n // 2)


def as_json(value):
    return WRITERS["json"](record_of(value)).encode()


@pytest.mark.parametrize(("rate", "k", "slider"), [(0.75, 48, 0.75), (1 / 3, 21, 0.35)])
def test_a_design_is_shown_at_its_own_rate_until_the_slider_moves(built, make, rate, k, slider):
    design, opened = construct(64, AWGN(2.0, rate), quantizer="draft"), built("n=4")
    opened.files.receive("a.json", as_json(design))
    for view in (opened, make("Construction", design)):
        assert_shows(view, view.designs, k)
        assert view.rate.value == slider
        view.rate.value = 0.25
        assert_shows(view, view.designs, 16)
    view.reset()
    assert_shows(view, [design], k)
    opened.files.receive("b.json", as_json(construct(64, BEC(0.3))))
    assert "since it states none" in opened.files.message.text
    assert_shows(opened, opened.designs, 16)


@pytest.mark.parametrize("given", [(), (construct(8, BEC(0.2)),)])
def test_reset_closes_a_file(make, given):
    view = make("Construction", *given)
    view.job.wait()
    opening = view.charts.layout.svg, view.charts.table.value, view.again._dom_classes
    view.files.receive("a.json", as_json(construct(16, BEC(0.5)).code(12)))
    view.reset()
    view.job.wait()
    assert (view.charts.layout.svg, view.charts.table.value, view.again._dom_classes) == opening
    assert (view.files.message.text, view.rate.disabled) == ("", False)
    assert "a.json" not in view.story.value


@pytest.mark.parametrize("from_file", [False, True])
def test_download_after_stop_says_that_it_gives_the_earlier_design(built, from_file):
    view, code = built("n=8"), construct(16, BEC(0.5)).code(12)
    if from_file:
        view.files.receive("a.json", as_json(code))
    earlier = download(view, "json")
    assert "earlier" not in view.files.message.text
    with view.lock:
        view.n.value = 2**14
        view.job.stop_button.click()
    view.job.wait()
    assert download(view, "json") == earlier
    assert ("(16, 12) code" if from_file else "n = 8 for") in view.files.message.text
    assert "the earlier one" in view.files.message.text


def test_markup_in_a_file_name_stays_text(built):
    view = built("n=4&channel=bec")
    for content in (download(view, "json")[1], b"junk"):
        view.files.receive("<img src=x>.json", content)
        assert "<img src=x>.json" in view.files.message.text
        assert "<img" not in view.files.message.value + view.story.value


def test_a_wrong_file_is_explained_and_changes_nothing(built, tmp_path):
    view = built("n=8&channel=bec")
    designs = view.designs
    simulate(designs[0].code(4), 1.0, max_frames=10, results=tmp_path / "results.csv")
    long = WRITERS["aff3ct"](record_of(construct(2**17, BEC(0.5), "polar")))
    for content, size, words in [
        (b"", 0, "empty"),
        (b"", MAX_UPLOAD + 1, "a page takes 4,000,000"),
        (bytes(range(256)), 0, "a.txt"),
        (download(view, "json")[1][:-40], 0, "a.txt"),
        ((tmp_path / "results.csv").read_bytes(), 0, "on simulation"),
        (long.encode(), 0, "n up to 65536"),
    ]:
        view.files.receive("a.txt", content, size)
        assert view.files.message.kind == "error"
        assert words in view.files.message.text
        assert view.designs is designs
