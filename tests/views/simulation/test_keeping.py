"""The workbench keeps every curve, goes on from its files, and says only what is so."""

import re

import pytest

from abs_explorer import AWGN, construct, gain, nr_code, plot, simulate
from abs_explorer._codes.design import record_of
from abs_explorer._files.loading import parse
from abs_explorer._formats.writing import WRITERS
from abs_explorer.views._simulation.workbench import codes
from tests.views.probe import assert_sound, download, text
from tests.views.simulation.test_workbench import CODES, chosen, results_file, run

pytestmark = pytest.mark.slow

GOAL = "fer=0.1&gain=0.1&errors=20"
SMALL = f"codes=own&n=16&crc=0&L=2&{GOAL}"

_DESIGNS = {}


@pytest.fixture(autouse=True)
def _build_each_design_once(monkeypatch):
    def build(*wanted, **how):
        if wanted not in _DESIGNS:
            _DESIGNS[wanted] = construct(*wanted, **how)
        return _DESIGNS[wanted]

    monkeypatch.setattr(codes, "construct", build)


def table(*rates):
    return ("Eb/N0,FER\n" + "".join(f"{x},{rate}\n" for x, rate in enumerate(rates))).encode()


def estimated(view):
    view.estimate.click()
    view.job.wait()
    assert view.message.text.startswith("Done: every chosen curve is estimated")
    return view


def contents(points):
    """All but the seconds, which files round."""
    return sorted(
        (p.label, p.list_size, p.ebn0_db, p.frames, p.failures, p.fer, getattr(p, "runs", 0))
        for p in points
    )


def drawn(view):
    return contents(point for curve in view.curves for point in curve.points)


def gains(view):
    """The second cell of each row of the summary."""
    cells = re.findall(r"<tr><td>.*?</td><td>(.*?)</td>", view.summary.value)
    return [re.sub("<.*?>", "", cell).replace("&nbsp;", " ") for cell in cells]


def visible(widget):
    return "abs-hidden" not in widget._dom_classes


def test_download_holds_all_that_was_counted_estimated_and_opened(make):
    view = run(make("Simulation"), SMALL)
    first = drawn(view)
    estimated(run(view, "L=1"))
    view.files.receive("a.csv", table(0.5, 0.05))
    view.files.receive("a.csv", table(0.4, 0.04))
    whole = drawn(view)
    assert len(view.curves) == 8
    assert set(first) < set(whole)
    assert len({curve.label for curve in view.curves}) == 8
    view.deep.value = False
    assert "estimates are hidden" in text(view.remarks)
    name, content = download(view, "zip")
    assert contents(parse(content)) == whole
    assert "8 curves: all that the page has" in view.files.message.text
    assert contents(parse(download(view, "csv")[1])) == [one for one in whole if one[3]]
    assert "4 curves, and lacks 4" in view.files.message.text
    for page in (view, make("Simulation")):
        page.files.receive(name, content)
        assert drawn(page) == whole
        assert_sound(page)


def test_a_saved_figure_names_the_curves_on_the_other_channel_that_it_lacks(make):
    view = run(run(make("Simulation"), SMALL), "channel=rayleigh")
    assert b"Rayleigh" in download(view, "svg")[1]
    assert "without 2 curves on the other channel" in view.files.message.text
    assert len({point.label for point in parse(download(view, "zip")[1])}) == 4


def test_results_and_estimates_from_two_files_are_both_kept_and_resumed(make):
    first = estimated(run(make("Simulation"), SMALL))
    second, whole = make("Simulation"), drawn(first)
    for format in ("estimates", "csv"):
        second.files.receive(*download(first, format))
    assert drawn(second) == whole
    second.open_link(GOAL)
    assert drawn(estimated(second)) == whole
    assert [curve.origin for curve in chosen(second)] == [
        *["file results.csv"] * 2,
        *["file estimates.csv"] * 2,
    ]


@pytest.mark.parametrize(
    "query",
    [
        "n=32&sent=20&crc=4&L=2",
        "n=16&sent=24&crc=0&rate=0.25&L=1&kind=pac&rivals=abs,abs%2B",
        "n=16&crc=4&weight=4&rate=0.3&L=4&adaptive=0&kind=systematic&channel=rayleigh",
        "n=64&crc=6&L=2&rivals=nr,best",
    ],
)
def test_a_fresh_page_takes_the_settings_of_a_file_and_goes_on_from_it(make, query):
    first, second = run(make("Simulation"), f"codes=own&{query}&{GOAL}"), make("Simulation")
    second.files.receive(*download(first, "zip"))
    assert "The controls now have the settings of" in second.files.message.text
    assert "Nothing is measured" not in text(second.note)
    for view in (first, second):
        run(view, "fer=0.1&gain=0.1&errors=100")
    assert drawn(second) == drawn(first)
    assert gains(second) == gains(first)
    for curve in second.curves:
        assert re.fullmatch(r"file curves.zip \+ [\d,]+ of yours", curve.origin)


@pytest.mark.parametrize("query", ["variant=plain&rivals=abs,short", "rivals=abs,abs%2B"])
def test_a_fresh_page_finds_the_papers_curves_of_a_file(make, query):
    first, second = make("Simulation"), make("Simulation")
    first.open_link(f"codes=256,128&{query}")
    second.files.receive(*download(first, "zip"))
    assert [curve.code for curve in second.curves] == [curve.code for curve in first.curves]
    assert drawn(second) == drawn(first)


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("n=8", "other layers, message positions or “Length n”"),
        ("L=1", "L = 2"),
        ("crc=4", "no CRC"),
        ("rate=0.25", "the size (12, 6)"),
        ("adaptive=0", "“Short lists first” on"),
        ("channel=rayleigh", "the channel “Gaussian noise”"),
    ],
)
def test_other_settings_say_what_differs_and_a_button_goes_back(make, query, words):
    own = f"codes=own&n=16&sent=12&crc=0&L=2&{GOAL}"
    first, second = run(make("Simulation"), own), make("Simulation")
    second.open_link(f"{own}&{query}")
    second.files.receive(*download(first, "csv"))
    run(second, "")
    assert f"measured with {words}." in text(second.remarks)
    assert len({curve.label for curve in second.curves}) == 4
    assert not visible(second.resume)
    second.detail.value = 3
    assert visible(second.resume)
    second.resume.click()
    run(second, "")
    assert [curve.origin for curve in chosen(second)] == ["file results.csv"] * 2
    assert text(second.remarks) == ""


def test_another_decoders_counts_are_a_curve_of_their_own(make, tmp_path):
    view = run(make("Simulation", CODES[0]), f"L=2&adaptive=0&{GOAL}")
    before = view.curves[0]
    view.files.receive("a.csv", results_file(tmp_path, CODES[0], 9, list_size=2, decoder="int16"))
    assert view.curves[0] == before
    assert "measured with the decoder int16" in text(view.remarks)


def test_gains_are_read_between_codes_of_one_size(make):
    view = run(make("Simulation"), "codes=own&n=16&crc=4&L=2&fer=0.01&gain=0.01&errors=20")
    own = gain(*(curve.points for curve in view.curves), 0.01)
    view.open_link("codes=1024,512")
    assert gains(view)[::2] == ["reference for (1024, 512)", "reference for (16, 8)"]
    assert gains(view)[3].replace("−", "-") == f"{own} over Polar (16,8) CRC-4 L=2"
    assert "Capacity limit for (1024, 512)" in view.chart.head


def test_a_missing_gain_is_blamed_on_the_curve_that_causes_it(make):
    view = make("Simulation", CODES[0])
    view.open_link("gain=0.01")
    for rates in [(0.1, 0.001), (0.2, 0.002), (0.1, 0.02), (0.005, 0.001), (0.001, 0.1)]:
        view.files.receive("t.csv", table(*rates))
    assert gains(view) == [
        "reference",
        "−0.15 dB (no counts, so no interval) over t, if it is of that size",  # log10(2) / 2
        "none: this curve ends above 0.010",
        "none: this curve starts below 0.010",
        "none: this curve has no two points that fall through 0.010",
    ]
    assert "Nothing is measured" not in text(view.note)
    view.gain_at.value = 1e-4
    assert gains(view)[1] == "none: this curve ends above 10⁻⁴"
    view.files.receive("u.csv", table(0.1, 1e-5))
    assert gains(view)[-1] == "none: t ends above 10⁻⁴"


def test_an_estimate_is_read_against_counts_where_the_references_estimate_does_not_reach(make):
    view = make("Simulation")
    view.open_link("estimates=1&gain=0.001")
    for curve, told in zip(view.curves, gains(view), strict=True):
        rates = [point.fer for point in curve.points]
        if curve.code.family == "abs":
            assert ("dB" in told) == (min(rates) <= 1e-3 <= max(rates))


def test_done_is_true_of_every_point_on_the_page(make, tmp_path):
    view = make("Simulation", CODES[0])
    content = results_file(tmp_path, CODES[0], [0.0, 4.0, 5.0], list_size=2, adaptive=True)
    view.files.receive("a.csv", content)
    run(view, "L=2&fer=0.1&errors=100")
    errors = [point.frame_errors for point in view.curves[0].points]
    assert errors[:2] == [100, 100]
    assert errors[2] < 100
    assert "100 errors at each point down to it" in view.message.text
    assert "fewer are counted at 1 point." in view.message.text


def test_a_run_judges_a_point_by_all_its_frames(make, tmp_path):
    """The first 20 errors give a rate below the target, and all the frames one above it."""
    options = {"list_size": 2, "adaptive": True, "results": tmp_path / "a.csv"}
    few, many = (simulate(CODES[1], 1.9, max_errors=most, **options)[0] for most in (20, 300))
    assert few.fer <= 0.1 < many.fer
    view = make("Simulation", CODES[1])
    view.files.receive("a.csv", (tmp_path / "a.csv").read_bytes())
    assert run(view, f"L=2&{GOAL}").curves[0].points[-1].fer <= 0.1


def test_a_design_opens_at_its_own_length_and_rate_and_reset_closes_it(make):
    view, opening = make("Simulation"), make("Simulation")
    view.open_link("codes=own&sent=100&kind=pac")
    design = construct(32, AWGN(2.0, 0.75), quantizer="draft")
    for _ in range(2):
        view.files.receive("d.json", WRITERS["json"](record_of(design)).encode())
        assert [curve.code for curve in view.curves] == [design.code(24)]
        view.choice.sent.value = 20
    view.reset()
    assert set(view.page.settings.values()) == {None}
    assert (view.chart.svg, view.summary.value) == (opening.chart.svg, opening.summary.value)
    assert list(map(visible, view.choice.controls)) == list(map(visible, opening.choice.controls))
    assert view.message.text == view.files.message.text == ""


def test_reset_keeps_the_curves_and_a_removal_can_be_undone(make):
    view = run(make("Simulation", *CODES), f"L=2&{GOAL}")
    whole = drawn(view)
    view.reset()
    assert drawn(view) == whole
    assert "kept 2 curves" in view.message.text
    view.detail.value = 2
    rest = contents(view.curves[3].points)
    for button, left in ((view.remove, rest), (view.clear, [])):
        button.click()
        assert drawn(view) == left
        view.restore.click()
        assert drawn(view) == whole
        assert not visible(view.restore)


def test_5g_has_a_colour_of_its_own_wherever_it_comes_from(make):
    polar = construct(64, AWGN(2.0, 0.5), "polar", quantizer="draft").code(32)
    given, other = run(make("Simulation", polar, nr_code(32, 64)), GOAL), make("Simulation", polar)
    other.files.receive(*download(given, "csv"))
    for view in (given, other):
        tones = re.findall(r'<path[^>]*stroke="([^"]*)"[^>]*data-part="curve', view.chart.svg)
        assert len(set(tones)) == len(tones) == 2
    figure = plot([point for curve in other.curves for point in curve.points])
    assert len({line.get_color() for line in figure.legends[0].get_lines()[:2]}) == 2


@pytest.mark.parametrize(
    "query",
    ["weight=16", "sent=1", "sent=8192", "sent=3&crc=4", "sent=40&rate=0.9"],
)
def test_impossible_settings_are_explained_in_the_pages_words(make, query):
    view = run(make("Simulation"), f"{SMALL}&frames=1000")
    for key, value in (part.split("=") for part in query.split("&")):
        view.settings[key].value = type(view.settings[key].value)(value)
    run(view, "")
    assert view.message.kind == "error"
    assert not re.search("_|length", view.message.text)
    assert len(parse(download(view, "zip")[1])) >= 2
