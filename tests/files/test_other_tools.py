"""The authors' construction files, and AFF3CT's orders and curves."""

import shutil

import numpy as np
import pytest

from abs_explorer import AWGN, BEC, BSC, construct, load, load_results, save_results
from abs_explorer._files.loading import parse
from tests.files.contents import NAMES, SAMPLES, everything, sample_text


def test_an_authors_file_is_read_from_the_largest_layer_down():
    bits = "".join(f"{7 - rank} {rank / 8}\n" for rank in range(8))
    design = parse(f"2 0 1\n1\n{bits}".encode())
    assert design.swaps == {2: (), 4: (1,), 8: (5,)}
    assert design.additions == {2: (), 4: (), 8: (1,)}
    assert design.family == "abs+"
    assert design.entropies.tolist() == [(7 - index) / 8 for index in range(8)]


def test_a_code_takes_the_first_indices_in_file_order_whatever_the_entropies():
    design = parse(b"0\n3 0\n1 1e-9\n2 -1e-17\n0 1\n")
    assert design.code(k=2).information_set.tolist() == [1, 3]
    assert design.entropies.min() == 0


def test_the_authors_format_is_written_as_they_write_it(tmp_path):
    load(SAMPLES / "design_v1.json").save(tmp_path / "out", "authors")
    lines = (tmp_path / "out").read_text().splitlines()
    assert lines[:3] == ["0 0 1 0 1 0 0 ", "0 2 0 ", "0 "]
    assert lines == sample_text("authors.txt").splitlines()


def test_an_order_has_no_entropies_and_can_still_make_codes():
    design = load(SAMPLES / "order.pc")
    assert (design.n, design.family, design.layers) == (16, "polar", ())
    assert np.isnan(design.entropies).all()
    assert design.code(k=5).information_set.tolist() == [7, 11, 13, 14, 15]


@pytest.mark.parametrize(
    ("channel", "lines"),
    [(AWGN(2, 0.5), "awgn\n0.794328"), (BEC(0.25), "bec\n0.25"), (BSC(0.1), "bsc\n0.1")],
    ids=str,
)
def test_an_order_is_written_with_its_channel(channel, lines, tmp_path):
    construct(4, channel, "polar").save(tmp_path / "out", "aff3ct")
    assert (tmp_path / "out").read_bytes() == f"4\n{lines}\n3 2 1 0\n".encode()


@pytest.mark.parametrize(
    ("name", "format", "words"),
    [
        ("authors.txt", "aff3ct", "cannot hold swaps"),
        ("order.pc", "authors", "needs entropies"),
        ("order.pc", "pickle", "format must be one of 'json', 'authors', 'aff3ct'"),
    ],
)
def test_a_format_that_would_lose_the_design_is_refused(name, format, words, tmp_path):
    with pytest.raises(ValueError, match=words):
        load(SAMPLES / name).save(tmp_path / "out", format)
    assert list(tmp_path.iterdir()) == []


def test_a_curve_counts_message_bits_without_the_crc():
    points = load(SAMPLES / "curve.txt")
    assert [(p.ebn0_db, p.frames, p.bit_errors, p.frame_errors) for p in points] == [
        (-0.5, 125, 2000, 100),
        (2.0, 2500, 1600, 100),
        (5.5, 125_000_000, 800, 100),
    ]
    assert {(p.n, p.k, p.list_size, p.undetected_errors) for p in points} == {(128, 64, 8, None)}
    assert points[0].label == "AFF3CT Invented numbers, in AFF3CT's layout"
    assert (points[1].fer, points[1].ber) == (0.04, 0.01)


def test_a_curve_on_the_bec_has_one_noise_column():
    head = sample_text("curve.txt").partition("#     Es/N0")[0].replace("AWGN", "BEC")
    row = "0.35 || 1000 | 640 | 50 | 1.00e-02 | 5.00e-02 || 1.0 | 00h00'00"
    (point,) = parse(f"{head}{row}\n".encode())
    assert (point.channel, point.frames, point.frame_errors) == (BEC(0.35), 1000, 50)


def test_what_aff3ct_prints_is_a_curve_too():
    printed = sample_text("curve.txt").partition("[trace]\n")[2]
    points = parse(printed.encode())
    assert [point.fer for point in points] == [0.8, 0.04, 8e-7]
    assert points[0].label == "AFF3CT (128,64)"


def test_a_curve_goes_beside_our_results_once_and_is_never_saved_as_ours(tmp_path):
    curve, ours = SAMPLES / "curve.txt", SAMPLES / "results_v1.csv"
    points = load_results(curve, ours, curve, ours)
    assert everything(points) == everything(load(ours) + load(curve))
    with pytest.raises(ValueError, match="another tool's curve"):
        save_results(points, tmp_path / "merged.csv")
    with pytest.raises(ValueError, match=r"order\.pc: this is a design, not results"):
        load_results(ours, SAMPLES / "order.pc")


@pytest.mark.parametrize("name", NAMES)
def test_the_format_is_told_from_the_contents(name, tmp_path):
    for other in ("no ending", "ré sultat.JSON", "ABS_n2048_R0.7.txt", "x.pc", "x.csv"):
        copy = shutil.copy(SAMPLES / name, tmp_path / other)
        assert everything(load(copy)) == everything(load(SAMPLES / name))


def test_every_construction_of_the_authors_loads_and_is_written_back(reference_dir, tmp_path):
    files = sorted(reference_dir.glob("constructions/ABS*.txt"))
    assert len(files) == 36
    for file in files:
        design = load(file)
        assert f"_n{design.n}_" in file.name
        assert design.family == ("abs+" if "Plus" in file.name else "abs")
        design.save(tmp_path / "copy", "authors")
        theirs, ours = (path.read_text().split() for path in (file, tmp_path / "copy"))
        np.testing.assert_allclose(
            np.array(ours, float), np.array(theirs, float), atol=1e-9, rtol=0
        )


def test_every_aff3ct_order_loads_and_is_written_back(reference_dir, tmp_path):
    files = sorted(reference_dir.glob("aff3ct/*.pc"))
    assert files
    for file in files:
        n, _, _, *order = file.read_text().split()
        load(file).save(tmp_path / "copy", "aff3ct")
        assert load(file).order.tolist() == list(map(int, order))
        assert (tmp_path / "copy").read_text().split() == [n, "awgn", "*", *order]


def test_every_aff3ct_curve_gives_the_rates_printed_in_it(reference_dir):
    files = sorted(reference_dir.glob("aff3ct/*.txt"))
    assert files
    for file in files:
        lines = file.read_text().partition("[trace]")[2].replace("|", " ").splitlines()
        rows = [line.split() for line in lines if line.strip() and not line.startswith("#")]
        for point, row in zip(load(file), rows, strict=True):
            assert f"_N{point.n}_K{point.k}_" in file.name
            noise = float(row[-8])
            assert point.channel == (AWGN(noise, point.k / point.n) if len(row) > 8 else BEC(noise))
            assert (point.ber, point.fer) == pytest.approx(tuple(map(float, row[-4:-2])), rel=0.01)
