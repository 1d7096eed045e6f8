"""Files of every released format version stay readable. Never write these samples again."""

import csv
import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import abs_explorer
from abs_explorer import AWGN, BEC, BSC, Rayleigh, load, replay, simulate
from abs_explorer._files.values import code_from_token, code_to_token
from tests.files.contents import SAMPLES, everything, sample_text

SWAPS = {2: (), 4: (), 8: (), 16: (5, 9)}
ADDITIONS = {2: (), 4: (), 8: (3,), 16: ()}
ORDER = [15, 14, 13, 11, 10, 12, 9, 8, 7, 6, 3, 5, 4, 2, 1, 0]
LABEL = '=Ünï, "π"; <b>'
SEED = 20261221


def test_a_version_1_design_opens_whole():
    design, fields = load(SAMPLES / "design_v1.json"), json.loads(sample_text("design_v1.json"))
    assert (design.n, design.family, design.channel) == (16, "abs+", AWGN(2.0, 0.5))
    assert (design.swaps, design.additions, design.order.tolist()) == (SWAPS, ADDITIONS, ORDER)
    assert design.entropies.tolist() == fields["entropies"]
    assert [layer.size for layer in design.layers] == [2, 4, 8, 16]
    for layer, stored in zip(design.layers, fields["layers"], strict=True):
        assert {name: getattr(layer, name).tolist() for name in stored} == stored
        assert (layer.swaps, layer.additions) == (SWAPS[layer.size], ADDITIONS[layer.size])


def test_a_version_1_code_opens_whole():
    code = load(SAMPLES / "code_v1.json")
    assert everything(code) == (16, "abs+", SWAPS, ADDITIONS, list(range(6, 16)), 0b10011)
    assert code == load(SAMPLES / "design_v1.json").code(k=6, crc=4)


@pytest.mark.parametrize(
    "name", ["design_v1.json", "design_v1_fading.json", "code_v1.json", "code_v2.json"]
)
def test_json_is_still_written_as_its_version_was(name, tmp_path):
    load(SAMPLES / name).save(tmp_path / name)
    assert (tmp_path / name).read_bytes() == (SAMPLES / name).read_bytes()


def test_a_version_1_link_opens_whole():
    token, code = sample_text("link_v1.txt").strip(), load(SAMPLES / "code_v1.json")
    assert everything(code_from_token(token)) == everything(code)
    assert code_to_token(code) == token


def test_a_version_2_code_and_link_open_whole():
    code, token = load(SAMPLES / "code_v2.json"), sample_text("link_v2.txt").strip()
    assert everything(code) == (13, "abs+", SWAPS, ADDITIONS, [9, 10, 11, 13, 14, 15], 0b111)
    assert (code.dynamic, code.rate_matching) == ({12: (9, 10)}, "puncture")
    assert code.sent_positions.tolist() == list(range(3, 16))
    assert code.message_positions.tolist() == [8, 10, 11, 12]
    rows = ["".join(map(str, row)) for row in code.generator_matrix()]
    assert rows == ["0111110010000", "0010011100100", "1110111100010", "1011000001001"]
    assert (code_from_token(token), code_to_token(code)) == (code, token)


def test_choices_that_change_nothing_keep_version_1(tmp_path):
    nothing = {"length": 16, "dynamic": {}, "systematic": False}
    load(SAMPLES / "design_v1.json").code(6, 4, **nothing).save(tmp_path / "code.json")
    assert (tmp_path / "code.json").read_text() == sample_text("code_v1.json")


def test_version_2_fields_under_version_1_bring_a_warning(tmp_path):
    fields = json.loads(sample_text("code_v1.json")) | {"systematic": True}
    (tmp_path / "code.json").write_text(json.dumps(fields))
    with pytest.warns(UserWarning, match='ignores systematic; for that, set "version": 2'):
        assert load(tmp_path / "code.json") == load(SAMPLES / "code_v1.json")


def test_whole_numbers_may_have_a_point(tmp_path):
    fields = json.loads(sample_text("code_v2.json"), parse_int=float)
    (tmp_path / "code.json").write_text(json.dumps(fields))
    assert load(tmp_path / "code.json") == load(SAMPLES / "code_v2.json")


def test_results_of_a_version_2_code_on_fading_resume_under_their_key(tmp_path):
    file = shutil.copy(SAMPLES / "results_v1_fading.csv", tmp_path)
    (stored,), code = load(file), load(SAMPLES / "code_v2.json")
    assert (stored.channel, stored.frames, stored.bit_errors) == (Rayleigh(3, 4 / 13), 40, 7)
    assert load(SAMPLES / "design_v1_fading.json").channel == Rayleigh(3, 0.5)
    run = {"channels": stored.channel, "list_size": 2, "max_errors": 6}
    simulate(code, results=file, **run)
    assert everything(load(file)) == everything(simulate(code, **run))


def test_estimates_with_their_columns_reordered_open_and_are_not_replaced(tmp_path):
    rows = csv.reader(sample_text("estimates_v1.csv").splitlines())
    with (file := tmp_path / "e.csv").open("w", newline="") as opened:
        csv.writer(opened).writerows(row[::-1] for row in rows)
    assert load(file) == load(SAMPLES / "estimates_v1.csv")
    with pytest.raises(ValueError, match="holds estimated error rates"):
        load(SAMPLES / "code_v1.json").save(file)


@pytest.mark.parametrize("name", ["results_v1.csv", "results_v1_libreoffice_german.csv"])
def test_version_1_results_open_whole(name):
    points = load(SAMPLES / name)
    assert [
        (p.channel, p.adaptive, p.frames, p.frame_errors, p.bit_errors, p.undetected_errors)
        for p in points
    ] == [
        (AWGN(1.25, 6 / 16), False, 14, 5, 9, 3),
        (AWGN(3.5, 6 / 16), False, 92, 5, 10, 3),
        (BEC(0.375), True, 57, 5, 16, 3),
        (BSC(0.0625), True, 40, 5, 15, 3),
        (AWGN(12, 6 / 16), False, 12000, 0, 0, 0),
    ]
    assert [point.ml_errors for point in points] == [3, 3, 0, 1, 0]
    assert [point.label for point in points] == [LABEL] * 2 + ["ABS+ (16,6) CRC-4 L=4"] * 3
    assert {(point.n, point.k, point.list_size) for point in points} == {(16, 6, 4)}
    assert points[0].seconds == pytest.approx(0.0008)
    assert points[0].failures[2:4] == ((SEED, 5, 1, False, False), (SEED, 6, 2, True, True))


@pytest.mark.parametrize("name", ["results_v1.csv", "results_v1_libreoffice_german.csv"])
def test_version_1_results_resume_under_their_keys(name, tmp_path):
    file = shutil.copy(SAMPLES / name, tmp_path)
    code, stored = load(SAMPLES / "code_v1.json"), load(file)
    run = {"list_size": 4, "seed": SEED, "max_errors": 12, "label": LABEL}
    resumed = simulate(code, [1.25, 3.5], results=file, **run)
    assert everything(resumed) == everything(simulate(code, [1.25, 3.5], **run))
    assert everything(load(file)) == everything(resumed + stored[2:])
    new_row = Path(file).read_text(encoding="utf-8").splitlines()[6]
    assert f",{SEED},14," in new_row  # the seed, then the first frame that was not stored
    assert '"t72cc4cd3ba523412"' in new_row


def test_stored_frames_are_drawn_again_from_their_seeds():
    """Resuming is sound only while a seed and a frame number mean the same message and noise."""
    code = load(SAMPLES / "code_v1.json")
    for point in load(SAMPLES / "results_v1.csv")[:4]:
        decoder = {"list_size": 4, "adaptive": point.adaptive, "seed": point.failures[0].seed}
        (again,) = simulate(code, channels=point.channel, max_errors=5, **decoder)
        assert again.failures == point.failures
        first = replay(code, point.channel, frame=point.failures[0].frame, **decoder)
        wrong = np.count_nonzero(first.message != first.result.messages)
        assert wrong == point.failures[0].bit_errors


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("design_v1.json", '"version": 1', '"version": 9'),
        ("code_v1.json", '"version": 1', '"version": 9'),
        ("code_v2.json", '"version": 2', '"version": 9'),
        ("results_v1.csv", "\n1,", "\n9,"),
    ],
)
def test_a_later_version_asks_for_an_upgrade(name, old, new, tmp_path):
    (tmp_path / name).write_text(sample_text(name).replace(old, new), encoding="utf-8")
    with pytest.raises(ValueError, match=r"format version 9.*upgrade abs-explorer"):
        load(tmp_path / name)


def test_the_files_shipped_with_the_package_open():
    folder = Path(abs_explorer.__file__).with_name("_paper") / "data"
    designs, results = sorted(folder.rglob("designs/*.json")), sorted(folder.rglob("results/*.csv"))
    assert designs
    assert results
    for file in designs:
        assert f"_{load(file).n}_" in file.name
    for file in results:
        assert {f"{point.n}_{point.k}" for point in load(file)} == {file.stem}
