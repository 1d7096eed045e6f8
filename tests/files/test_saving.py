"""Atomic saves, exports for other tools, and figures."""

import errno
import os
import stat
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.image import imread

from abs_explorer import BEC, construct, load, load_results, plot, save_results, simulate
from abs_explorer._cli.main import main
from tests.files.contents import SAMPLES, everything, sample_text

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")

SAVES = {
    "design": lambda path: load(SAMPLES / "design_v1.json").save(path),
    "authors": lambda path: load(SAMPLES / "authors.txt").save(path, "authors"),
    "aff3ct": lambda path: load(SAMPLES / "order.pc").save(path, "aff3ct"),
    "code": lambda path: load(SAMPLES / "code_v1.json").save(path),
    "figure": lambda path: plot(load(SAMPLES / "curve.txt"), path),
}


@pytest.fixture(scope="module")
def points():
    """Ours on AWGN, the last without errors, and then AFF3CT's."""
    found = load_results(SAMPLES / "results_v1.csv", SAMPLES / "curve.txt")
    return [point for point in found if point.ebn0_db is not None]


@pytest.mark.parametrize("error", [OSError(errno.ENOSPC, "No space left"), KeyboardInterrupt()])
@pytest.mark.parametrize("kind", SAVES)
def test_a_failed_save_leaves_the_old_file_and_nothing_else(kind, error, tmp_path, monkeypatch):
    file = tmp_path / "work.svg"
    file.write_text("old")

    def fail(descriptor):
        assert os.fstat(descriptor).st_size > len("old")
        assert file.read_text() == "old"  # as a crash at this moment would leave it
        raise error

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(type(error)) as caught:
        SAVES[kind](file)
    assert (list(tmp_path.iterdir()), file.read_text()) == ([file], "old")
    assert getattr(caught.value, "filename", str(file)) == str(file)


@pytest.mark.parametrize("name", ["missing/code.json", "file/code.json", "folder"])
def test_a_path_that_cannot_be_written_is_named(name, tmp_path):
    (tmp_path / "file").touch()
    (tmp_path / "folder").mkdir()
    with pytest.raises(OSError) as caught:
        SAVES["code"](tmp_path / name)
    assert caught.value.filename == str(tmp_path / name)
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["file", "folder"]


@posix
def test_saving_keeps_a_link_and_the_permissions(tmp_path):
    file, link = tmp_path / "file", tmp_path / "link"
    file.touch(0o600)
    link.symlink_to(file)
    SAVES["code"](link)
    assert link.is_symlink()
    assert (file.read_text(), stat.S_IMODE(file.stat().st_mode)) == (
        sample_text("code_v1.json"),
        0o600,
    )


@posix
def test_a_pipe_is_written_and_read_rather_than_replaced(tmp_path):
    pipe, design = tmp_path / "pipe", construct(2**16, BEC(0.5))
    os.mkfifo(pipe)
    with ThreadPoolExecutor(1) as thread:
        reading = thread.submit(load, pipe)
        design.save(pipe)
    assert pipe.is_fifo()
    np.testing.assert_array_equal(reading.result().entropies, design.entropies)


@pytest.mark.parametrize("name", ["design_v1.json", "curve.txt"])
def test_results_never_overwrite_another_kind_of_file(name, tmp_path):
    file = tmp_path / name
    file.write_text(sample_text(name))
    with pytest.raises(ValueError, match="not an abs-explorer results file"):
        save_results(load(SAMPLES / "results_v1.csv"), file)
    assert file.read_text() == sample_text(name)


def test_results_saved_twice_count_once(tmp_path):
    stored = load(SAMPLES / "results_v1.csv")
    save_results(stored[:3], tmp_path / "out.csv")
    save_results(stored, tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_bytes() == (SAMPLES / "results_v1.csv").read_bytes()
    assert everything(load(tmp_path / "out.csv")) == everything(stored)


def test_the_exported_matrix_and_set_are_those_of_the_code(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exports = ["--information-set", "set.txt", "--generator-matrix", "matrix.txt"]
    assert main(["info", str(SAMPLES / "order.pc"), "-k", "5", *exports]) == 0
    assert Path("set.txt").read_bytes() == b"7\n11\n13\n14\n15\n"
    kernel = np.array([[1, 0], [1, 1]])
    kronecker = np.kron(np.kron(kernel, kernel), np.kron(kernel, kernel))
    np.testing.assert_array_equal(np.loadtxt("matrix.txt"), kronecker[[7, 11, 13, 14, 15]])

    assert main(["info", str(SAMPLES / "code_v1.json"), *exports]) == 0
    messages = np.random.default_rng(0).integers(0, 2, (20, 6))
    codewords = load(SAMPLES / "code_v1.json").encode(messages)
    np.testing.assert_array_equal(messages @ np.loadtxt("matrix.txt") % 2, codewords)
    assert np.loadtxt("set.txt").tolist() == list(range(6, 16))


@pytest.mark.slow
def test_a_figure_is_saved_in_the_format_of_its_ending(points, tmp_path):
    for name in ("a.PNG", "a.svg", "a.pdf"):
        plot(points, tmp_path / name)
    assert imread(tmp_path / "a.PNG", "png")[..., :3].std() > 0.05
    assert ElementTree.parse(tmp_path / "a.svg").getroot().tag.endswith("svg")
    pdf = (tmp_path / "a.pdf").read_bytes()
    assert (pdf[:5], pdf.rstrip()[-5:]) == (b"%PDF-", b"%%EOF")
    with pytest.raises(ValueError, match="'png', 'svg', 'pdf', not 'jpg'"):
        plot(points, tmp_path / "a.jpg")


def test_a_figure_shows_both_tools_rates_and_a_bound_where_there_were_no_errors(points):
    (axes,) = plot(points).axes
    drawn = [line.get_xydata().tolist() for line in axes.lines]
    assert [[1.25, 5 / 14], [3.5, 5 / 92]] in drawn
    assert [[-0.5, 0.8], [2.0, 0.04], [5.5, 8e-7]] in drawn
    assert [[12, pytest.approx(1 - 0.025 ** (1 / 12000))]] in drawn


def test_only_curves_of_one_size_get_its_limits(points):
    def legend(points):
        return [text.get_text() for text in plot(points).legends[0].get_texts()]

    assert legend(points[:3]) == [points[0].label, "Normal approximation", "Capacity limit"]
    assert legend(points) == [points[0].label, points[-1].label]


def test_points_that_cannot_share_a_figure_are_refused():
    with pytest.raises(ValueError, match="one type of channel, but there are 3"):
        plot(load(SAMPLES / "results_v1.csv"))
    with pytest.raises(ValueError, match="at least one point"):
        plot([])
    with pytest.raises(TypeError, match="points from simulate, estimate or load_results"):
        plot("results.csv")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("label", ["--><b>x</b>", r"$\frac{$ & 50%", "_mine", "W" * 200])
def test_markup_in_a_label_or_title_stays_text_in_a_figure(label, tmp_path):
    found = simulate(load(SAMPLES / "code_v1.json"), 1.0, max_errors=3, label=label)
    figure = plot(found, tmp_path / "a.svg", title=label[:30])
    assert figure.legends[0].get_texts()[0].get_text() == label
    assert figure.axes[0].get_title() == label[:30]
    assert not [tag for tag in ElementTree.parse(tmp_path / "a.svg").iter() if tag.tag[-2:] == "}b"]


def test_markup_in_a_file_stays_text_in_jupyters_summary(tmp_path):
    (tmp_path / "a").write_text(sample_text("design_v1.json").replace("standard", "<b>mine</b>"))
    assert "&lt;b&gt;mine&lt;/b&gt;" in load(tmp_path / "a")._repr_html_()
