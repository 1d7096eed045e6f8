"""The workbench of the lesson on simulation."""

from urllib.parse import parse_qs

import numpy as np
import pytest
from ipywidgets import HTML

from abs_explorer import (
    AWGN,
    BEC,
    Rayleigh,
    capacity_limit,
    construct,
    estimate,
    gain,
    load,
    normal_approximation,
    nr_code,
    replay,
    simulate,
)
from abs_explorer._files.loading import parse
from abs_explorer._paper.claims import SIZES
from abs_explorer._paper.study import STORED
from abs_explorer.views._simulation.workbench import simulation as lesson
from testkit.servers import wait_until
from tests.views.probe import (
    assert_sound,
    curves,
    download,
    extremes,
    failed_frames,
    numbers,
    parts,
    points,
    text,
)

pytestmark = pytest.mark.slow

QUICK = "fer=0.01&gain=0.01&errors=20"
CODES = [construct(32, BEC(0.5), family).code(12, crc=4) for family in ("polar", "abs")]


def run(view, query=QUICK):
    view.open_link(query)
    view.run.click()
    view.job.wait()
    assert_sound(view)
    return view


def chosen(view):
    return [curve for curve in view.curves if curve.code]


def counted(view):
    return [[(p.ebn0_db, p.frames, p.frame_errors) for p in one.points] for one in view.curves]


def results_file(tmp_path, *arguments, **options):
    simulate(*arguments, results=tmp_path / "results.csv", max_frames=100, **options)
    return (tmp_path / "results.csv").read_bytes()


def test_the_page_opens_on_the_stored_curves_and_their_gain(make):
    view = make("Simulation")
    stored = load(STORED / "results" / "1024_512.csv")
    drawn, measured = curves(view.chart), []
    for index, curve in enumerate(view.curves):
        own = sorted((p for p in stored if p.label == curve.label), key=lambda p: p.ebn0_db)
        assert drawn[f"curve {index}"] == pytest.approx([point.fer for point in own])
        band = np.array(parts(view.chart, "band")[index].split(), float)
        assert band == pytest.approx(np.ravel([point.fer_interval for point in own]))
        measured.append(own)
    assert [curve.code.family for curve in view.curves] == ["polar", "abs"]
    assert text(view.summary).count("stored") == 2
    found = gain(*measured, 1e-4)
    assert found.low > 0
    assert str(found) in text(view.summary)
    assert drawn["gain"] == pytest.approx([found.db], abs=1e-6)
    pixels, ends = points(view.chart, "curve 1")[[0, -1], 0], [own[0].ebn0_db, own[-1].ebn0_db]
    to_db = np.poly1d(np.polyfit(pixels, ends, 1))
    assert to_db(points(view.chart, "capacity")[0, 0]) == pytest.approx(
        capacity_limit(0.5), abs=0.002
    )
    at = np.argmin(abs(to_db(points(view.chart, "normal")[:, 0]) - 1))
    assert drawn["normal"][at] == pytest.approx(normal_approximation(1024, 512, AWGN(1, 0.5)))


def test_on_a_page_it_is_folded_unless_the_link_holds_its_settings(make, monkeypatch):
    monkeypatch.setenv("SERVER_SOFTWARE", "voila/0.5")
    monkeypatch.setenv("QUERY_STRING", "read_fer=0.01")
    view = make("Simulation")
    assert (view.chart in view.children, view.curves) == (False, [])
    view.unfolded.value = True
    assert (view.chart in view.children, len(view.curves)) == (True, 2)
    monkeypatch.setenv("QUERY_STRING", "codes=256,77")
    assert make("Simulation").curves[0].code.k == 77


@pytest.mark.parametrize(("n", "k"), SIZES)
def test_each_size_of_the_paper_has_its_curves(make, n, k):
    view = make("Simulation")
    for rivals in ("abs,abs%2B", "abs,short"):
        view.open_link(f"codes={n},{k}&rivals={rivals}&variant=crc&ml=1")
        assert [(curve.code.n, curve.code.k) for curve in view.curves] == [(n, k)] * 3
        assert all(curves(view.chart)[f"curve {index}"].min() <= 1e-4 for index in range(3))
    for variant in ("plain", "weighted"):
        view.choice.variant.value = variant
        assert [curve.code.crc for curve in view.curves] == [0] * 3
        assert view.message.text == ""
        assert_sound(view)


def test_the_rate_at_which_the_gain_is_read_never_moves_unsaid(make):
    view = make("Simulation")
    view.choice.variant.value = "plain"
    assert view.gain_at.value == 1e-4
    assert "end above 10⁻⁴" in text(view.note)
    view.gain_at.value = 1e-3
    assert str(gain(*(curve.points for curve in view.curves), 1e-3)) in text(view.summary)
    view.choice.size.value = "own"
    assert "the goal is now a FER of 10⁻³" in view.message.text


@pytest.mark.parametrize(
    ("query", "options"),
    [
        ("sent=24", {"length": 24}),
        ("sent=40", {"length": 40}),
        ("kind=systematic", {"systematic": True}),
        ("kind=pac", {"pac": "1011011"}),
        ("channel=rayleigh", {}),
    ],
)
def test_each_kind_of_code_and_channel_is_measured(make, query, options):
    view = run(make("Simulation"), f"codes=own&n=32&crc=4&L=4&{query}&{QUICK}")
    kind, ebn0_db = (AWGN, 2.0) if options else (Rayleigh, 4.0)
    code = construct(32, kind(ebn0_db, 0.5), "abs").code(
        options.get("length", 32) // 2, 4, **options
    )
    shown = view.curves[1].points
    channels = [kind(point.ebn0_db, 0.5) for point in shown]
    expected = simulate(code, channels=channels, list_size=4, adaptive=True, max_errors=20)
    assert [point.frames for point in shown] == [point.frames for point in expected]
    assert ("capacity" in curves(view.chart)) == bool(failed_frames(view)) == (kind is AWGN)
    for link in failed_frames(view)[:1]:
        decoder = make("ListDecoder")
        decoder.open_link(link)
        assert "Decoded wrongly" in text(decoder.story)


def test_5g_is_shown_where_it_exists_and_explained_where_not(make):
    view = run(make("Simulation"), f"codes=own&n=64&sent=60&crc=4&L=2&rivals=nr,best&{QUICK}")
    assert [curve.code for curve in view.curves][1:] == [nr_code(30, 60)]
    five = view.curves[1]
    assert "No best code is stored for (60, 30)" in text(view.remarks)
    view.open_link("codes=2048,1024&rivals=abs,nr")
    assert len(chosen(view)) == 2
    assert "segmentation" in text(view.remarks)
    view.open_link("codes=256,77")
    assert "5G" not in text(HTML(view.chart.head)).replace(five.label, "")
    assert "L=32 has no counts yet: press Run, or tick" in text(view.remarks)
    view.deep.value = True
    assert "no counts yet" not in text(view.remarks)


def test_estimates_are_marked_and_kept_apart_from_counts(make):
    view = run(make("Simulation", CODES[0]), f"L=2&{QUICK}")
    before = counted(view)
    view.target.value = 1e-4
    view.estimate.click()
    view.job.wait()
    assert view.message.text.startswith("Done: every chosen curve is estimated")
    expected = estimate(CODES[0], down_to=1e-4, list_size=2, max_runs=8)
    assert curves(view.chart)["curve 1"] == pytest.approx([point.fer for point in expected])
    assert len(parts(view.chart, "hollow")) == len(expected)
    assert "(estimated)" in text(view.summary)
    assert counted(view)[:1] == before
    assert not any(point.estimated for point in parse(download(view, "csv")[1]))
    other = make("Simulation", CODES[0])
    other.files.receive(*download(view, "estimates"))
    assert len(parts(other.chart, "hollow")) == len(expected)


def test_a_plain_table_is_drawn_without_a_band(make):
    view = make("Simulation")
    view.files.receive("theirs.csv", b"Eb/N0,FER\n1.5,0.01\n2,0.001\n2.5,0.00001\n")
    assert curves(view.chart)["curve 2"].tolist() == [0.01, 0.001, 0.00001]
    assert len(parts(view.chart, "band")) == 2
    assert "no counts, so no interval" in text(view.summary)


def test_run_adds_to_a_stored_curve(make):
    view = make("Simulation")
    view.open_link("codes=256,128")
    before = counted(view)
    run(view, "fer=0.1&errors=300")
    for old, new in zip(before, counted(view), strict=True):
        assert new[0][1] > old[0][1]
        assert new[0][2] == 300
        assert new[-1] == old[-1]
    assert text(view.summary).count("of yours") == 2


def test_your_own_codes_are_built_and_measured_from_nothing(make):
    view = make("Simulation")
    view.choice.size.value = "own"
    assert set(curves(view.chart)) == {"normal", "capacity"}
    assert (view.target.value, view.gain_at.value, view.errors.value) == (1e-3, 1e-3, 100)
    run(view, f"n=16&crc=4&L=4&adaptive=0&ml=1&{QUICK}")
    assert view.message.text.startswith("Done: every chosen curve")
    for index, family in enumerate(("polar", "abs")):
        drawn, noises = curves(view.chart), [one.ebn0_db for one in view.curves[index].points]
        code = construct(16, AWGN(2.0, 0.5), family).code(8, crc=4)
        own = simulate(code, noises, list_size=4, max_errors=20)
        assert drawn[f"curve {index}"] == pytest.approx([point.fer for point in own])
        assert own[-1].fer <= 0.01 < own[-2].fer
        bound = [point.ml_errors / point.frames for point in own if point.ml_errors]
        assert drawn[f"ml {index}"] == pytest.approx(bound)


@pytest.mark.parametrize(
    "key", ["rivals", "rate", "crc", "weight", "L", "adaptive", "fer", "errors", "frames", "gain"]
)
def test_each_control_goes_to_its_extremes(make, key):
    view = make("Simulation")
    view.open_link(f"codes=own&n=8&crc=0&frames=1000&{QUICK}")
    for value in extremes(view.settings[key]):
        view.settings[key].value = value
        run(view, "")
        if (key, value) in (("crc", 24), ("weight", 64)):
            assert view.message.kind == "error"
            assert chosen(view) == []
            assert "_" not in view.message.text
            continue
        assert view.message.text.startswith("Done")
        last = chosen(view)[-1].points[-1]
        assert last.fer <= view.target.value or last.frames == view.frames.value
        assert curves(view.chart)["level"][0] == view.gain_at.value


def test_a_point_without_errors_ends_on_the_frame_limit_as_an_upper_bound(make, tmp_path):
    view = make("Simulation", CODES[0])
    view.files.receive("a.csv", results_file(tmp_path, CODES[0], 20.0, adaptive=True))
    run(view, "frames=1000")
    assert "frame limit" in view.message.text
    assert curves(view.chart)["bound"] == pytest.approx([1 - 0.025 ** (1 / 1000)])
    assert "curve 0" not in curves(view.chart)


def test_the_time_limit_pauses_a_run(make, monkeypatch):
    monkeypatch.setattr(lesson, "MAX_SECONDS", 0)
    view = run(make("Simulation", *CODES), "fer=1e-06&errors=1000")
    assert view.message.text.startswith("Paused")


def test_stopping_and_resuming_gives_the_counts_of_one_run(make):
    view = make("Simulation", *CODES)
    view.open_link("fer=1e-06&errors=1000&frames=100000000")
    view.run.click()
    wait_until(lambda: "curve 0" in curves(view.chart), "a point is drawn")
    view.job.stop_button.click()
    view.job.wait()
    assert view.message.text.startswith("Stopped")
    assert counted(view)[0]
    goal = "fer=0.1&errors=1000"
    whole = counted(run(make("Simulation", *CODES), goal))
    for resumed, expected in zip(counted(run(view, goal)), whole, strict=True):
        assert resumed[: len(expected)] == expected


def test_other_codes_end_the_run_and_its_results_stay_apart_from_theirs(make):
    view = make("Simulation")
    view.open_link("codes=256,128&fer=1e-06")
    view.run.click()
    running = view.job.run
    view.choice.size.value = "256,77"
    assert running.finished.wait(90)
    assert [(curve.code.k, curve.origin) for curve in chosen(view)] == [(77, "stored")] * 2
    assert {point.k for curve in chosen(view) for point in curve.points} == {77}


@pytest.mark.parametrize("list_size", [2, 32])
def test_a_failed_frame_opens_in_the_decoder(make, list_size):
    view, decoder = run(make("Simulation", *CODES), f"L={list_size}&{QUICK}"), make("ListDecoder")
    view.detail.value = 1
    point = view.curves[1].points[0]
    for query, failure in zip(failed_frames(view)[:5], point.failures[:5], strict=True):
        assert parse_qs(query)["frame"] == [str(failure.frame)]
        decoder.open_link(query)
        frame = replay(CODES[1], point.channel, seed=0, frame=failure.frame, list_size=list_size)
        assert numbers(decoder.source.picture, "llr") == pytest.approx(frame.llrs, rel=1e-5)
        assert decoder.list_size.value == list_size
        assert "Decoded wrongly" in text(decoder.story)
        assert ("a longer list would not help" in text(decoder.story)) == failure.ml


def test_downloads_hold_the_curves(make):
    view = make("Simulation", *CODES)
    assert download(view, "csv") is None
    assert "Press Run first" in view.files.message.text
    run(view)
    found = [(p.ebn0_db, p.frames, p.frame_errors) for p in parse(download(view, "csv")[1])]
    assert found == [point for curve in counted(view) for point in curve]
    for format, start in (("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")):
        name, content = download(view, format)
        assert (name, content[: len(start)]) == (f"curves.{format}", start)


def test_a_file_resumes_codes_that_are_chosen_after_it_is_opened(make):
    own = "codes=own&n=8&crc=0&fer=0.01"
    first, second = run(make("Simulation"), f"{own}&errors=300"), make("Simulation")
    second.open_link("codes=256,77")
    for _ in range(2):
        second.files.receive(*download(first, "csv"))
    assert counted(second)[2:] == counted(first)
    assert "measured with the size (8, 4)" in text(second.remarks)
    run(second, f"{own}&errors=20")
    assert counted(second) == counted(first)


def test_markup_in_a_label_or_file_name_stays_text_and_the_curve_can_be_removed(make, tmp_path):
    view = make("Simulation", CODES[0])
    content = results_file(tmp_path, CODES[1], [0.0, 1.0], label="<img src=x>")
    view.files.receive("<img src=y>.csv", content)
    assert curves(view.chart)["curve 1"] == pytest.approx([one.fer for one in parse(content)])
    for widget in (HTML(view.chart.head), view.summary, view.files.message):
        assert "<img src=" in text(widget)
        assert "<img" not in widget.value
    view.clear.click()
    assert "curve 1" not in curves(view.chart)


def test_a_wrong_file_is_explained_and_changes_nothing(make, tmp_path_factory):
    view = make("Simulation", CODES[0])
    many = b"label,Eb/N0,FER\n" + b"".join(b"c%d,1.0,0.5\n" % index for index in range(49))
    for content, words in [
        (b"1" * 2**14 + b"0" * 2**14, "n up to 16384"),
        (results_file(tmp_path_factory.mktemp("bec"), CODES[0], channels=BEC(0.5)), "AWGN"),
        (many, "more than 48 curves"),
        (b"x" * 4_000_001, "a page takes 4,000,000"),
    ]:
        view.files.receive("a.csv", content)
        assert view.files.message.kind == "error"
        assert words in view.files.message.text
        assert counted(view) == [[]]


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("codes=4096,2048", "codes must be one of"),
        ("codes=own&n=8192", "n must be one of"),
        ("codes=own&L=256", "L must be one of"),
        ("codes=own&n=8&crc=24", "do not fit"),
        ("frames=1e15", "frames must be one of"),
        ("rate=inf", "rate must be a number"),
        ("variant=<img src=x>", "variant must be one of"),
    ],
)
def test_a_bad_link_is_refused_and_starts_nothing(make, monkeypatch, query, words):
    monkeypatch.setenv("QUERY_STRING", query)
    view = make("Simulation")
    assert (view.message.kind, view.job.run) == ("error", None)
    assert words in view.message.text
    assert "<img" not in view.message.value
    assert view.curves[0].code.n == 1024


def test_only_codes_of_a_bearable_length_are_taken(make):
    with pytest.raises(TypeError, match="must be a Code"):
        make("Simulation", construct(8, BEC(0.5)))
    with pytest.raises(ValueError, match="n up to 16384"):
        make("Simulation", construct(2**15, BEC(0.5)).code(8))
