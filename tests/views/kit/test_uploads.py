"""The pages take the files that ``load`` takes, and ask what a file does not tell."""

import pytest

from abs_explorer import load, simulate
from abs_explorer._files.loading import parse
from tests.files.contents import OTHERS
from tests.views.probe import assert_sound, curves, download, text

pytestmark = pytest.mark.slow


def upload(view, name):
    view.files.receive(name, (OTHERS / name).read_bytes())
    assert view.message.text == ""
    return view.files.message


def asks(view):
    return "abs-hidden" not in view.files.questions._dom_classes


def test_the_options_appear_with_a_question_and_settle_it(make):
    view = make("Construction", load(OTHERS / "order_one_line.txt"))
    assert not asks(view)
    view.files.receive("mask.txt", b"0 0 0 1 0 1 1 0")
    assert view.files.message.kind == "error" and asks(view)
    assert view.files.message.text.endswith("give “Read as” below")
    view.files.hints["read_as"].value = "information"
    assert "1 means information: 3 information positions of 8" in view.files.message.text
    assert parse(download(view, "json")[1]).information_set.tolist() == [3, 5, 6]
    assert "looks reversed" in upload(view, "order_worst_first.pc").text
    assert view.files.hints["read_as"].value == "" and view.designs[0].order[0] == 0
    view.files.hints["read_as"].value = "worst-first"
    assert view.files.message.kind == "success" and view.designs[0].order[0] == 15
    assert_sound(view)


@pytest.mark.parametrize(
    ("page", "name"), [("Construction", "order_one_line.txt"), ("Simulation", "mask_one_line.txt")]
)
def test_a_matrix_is_asked_about_and_then_gives_its_code(make, page, name):
    view = make(page, load(OTHERS / name))
    assert upload(view, "parity_checks.txt").kind == "error" and asks(view)
    assert view.files.message.text.endswith("codewords or checks: give “Read as” below")
    view.files.hints["read_as"].value = "parity-check"
    assert "It was read as a parity-check matrix, 8 × 16" in view.files.message.text
    assert_sound(view)
    assert upload(view, "parity_checks.alist").kind == "success"


@pytest.mark.parametrize("name", ["mask_one_line.txt", "order_rank_and_index.csv"])
def test_the_simulation_page_measures_a_files_code(make, name):
    view = make("Simulation")
    goal = view.target.value, view.errors.value
    view.files.receive(name, (OTHERS / name).read_bytes())
    assert "It was read as" in view.files.message.text
    # The stored curves' goal does not suit a new code, so the page moves two of the reader's
    # controls, and must say so. With the goal already moved, the same file brings no message.
    assert (view.target.value, view.errors.value) != goal
    assert view.message.text.startswith("To suit these codes, the goal is now")
    view.message.clear()
    upload(view, name)
    view.target.value, view.errors.value = 0.1, 20
    view.run.click()
    view.job.wait()
    (curve,), loaded = view.curves, load(OTHERS / name)
    assert curve.code == (loaded if "mask" in name else loaded.code(8))
    point = curve.points[0]
    (own,) = simulate(curve.code, point.ebn0_db, adaptive=True, max_frames=point.frames)
    assert own.frame_errors == point.frame_errors
    view.forget.click()
    assert [one.origin for one in view.curves] == ["stored", "stored", "yours"] and not asks(view)


def test_the_simulation_page_draws_tables_and_other_modems(make):
    view = make("Simulation", load(OTHERS / "mask_one_line.txt"))
    view.ml_bound.value = True
    assert upload(view, "fer_table.csv").kind == "success"
    view.detail.value = 1
    assert curves(view.chart)["curve 1"].tolist() == [0.25, 0.08, 0.02]
    assert "nan" not in text(view.summary) + text(view.counts)
    assert_sound(view)
    assert upload(view, "trace_qam.txt").kind == "success"
    assert "another modem" in text(view.summary)
    assert_sound(view)
