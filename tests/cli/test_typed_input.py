"""Values as people type them, files as they have them, and results that nothing replaces."""

import shutil
import time
from pathlib import Path

import pytest

from abs_explorer import BEC, construct, load, plot, simulate
from abs_explorer._formats.text import write_atomically
from abs_explorer._simulation import runner
from tests.files.contents import OTHERS, SAMPLES, sample_text

RUN = "simulate abs.json -k 32 -L 1 --max-frames 1 -o r.csv"


@pytest.mark.parametrize(
    ("typed", "values"),
    [
        ("1,2,3", [1, 2, 3]),
        ("1:3", [1, 2, 3]),
        ("2dB", [2]),
        ("-1:1:1", [-1, 0, 1]),
        ("-1.5dB -1 −0.5", [-1.5, -1, -0.5]),
        ("1.5,2", [1.5, 2]),
        ("1, 2", [1, 2]),
        ("'[1, 2.5]'", [1, 2.5]),
        ("'1,5; 2'", [1.5, 2]),
        ("1:0,5:2", [1, 1.5, 2]),
        ("2:-0.5:1", [2, 1.5, 1]),
    ],
)
def test_eb_n0(shell, typed, values):
    shell(f"{RUN} --ebn0 {typed}")
    assert [point.ebn0_db for point in load("r.csv")] == values


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("0:4:1", "did you mean 0:1:4?"),
        ("1:5:1", "did you mean 1:1:5?"),
        ("-2:0:0.5", "did you mean -2:0.5:0?"),
        ("1,5", "write 1.5 for one, or '1 5' for two"),
        ("1:2.5", "write FIRST:STEP:LAST"),
        ("two", "a list such as 1,2,3"),
        ("1-3", "must be a number"),
        ("0:1e-9:4", "within 1000 points"),
    ],
)
def test_eb_n0_without_one_meaning(shell, typed, words):
    assert words in shell(f"{RUN} --ebn0 {typed}", 2)


def test_other_values(shell):
    shell("construct 2^4 --ebn0 1,5dB --rate 1/2 --family ABS+ --quantizer Draft -o d.json")
    design = load("d.json")
    assert (design.n, design.family, design.channel.ebn0_db, design.channel.rate) == (
        (16, "abs+", 1.5, 0.5)
    )
    shell("simulate d.json -k 4 --crc 0x13 --bec 0,4 30% --max-frames 1,000 -o r.csv")
    assert [point.channel for point in load("r.csv")] == [BEC(0.4), BEC(0.3)]
    assert "such as 0.5, 1/2" in shell("construct 16 --ebn0 1 --rate half -o d.json", 2)
    warning = shell("info abs.json -k 8 --crc 0x8005", errors=True)
    assert warning.startswith("abs-explorer: warning: crc=0x8005 gives 15 check bits")


def test_the_ending_names_the_format(shell):
    shell("construct 4 --bec 0.5 --family Polar -o x.pc")
    shell("info x.pc -o y.PC")
    assert Path("x.pc").read_text() == "4\nbec\n0.5\n3 2 1 0\n"
    assert Path("y.PC").read_text() == "4\nawgn\n*\n3 2 1 0\n"
    assert "add --family polar" in shell("construct 4 --bec 0.5 -o z.pc", 2)
    assert "despite its ending" in shell("info x.pc --format json -o z.pc", errors=True)
    with pytest.warns(UserWarning, match="format='aff3ct'"):
        load("x.pc").save("w.pc")
    assert Path("w.pc").read_text() == Path("z.pc").read_text()


def test_sequences_masks_and_our_own_export(shell):
    assert "worst first" in shell(f"info {OTHERS / 'order_one_line.txt'} -n 8", errors=True)
    assert "(16, 4) Polar code" in shell(f"info {OTHERS / 'mask_one_line.txt'} --crc 4")
    assert "Polar (16,8)" in shell(f"simulate {OTHERS / 'mask_one_line.txt'} --ebn0 1")
    shell("info abs.json -k 20 --crc 8 --information-set set.txt")
    assert "(64, 28) Polar code" in shell("info set.txt")
    shell("info set.txt --design abs.json --crc 8 -o code.json")
    assert load("code.json") == load("abs.json").code(20, 8)
    Path("short.txt").write_text("0 0 0 1 0 1 1 0")
    assert "--read-as" in shell("info short.txt", 2)
    assert "(8, 3)" in shell("info short.txt --read-as information")


def test_a_codes_matrices_are_exported_and_give_its_codewords_back(shell):
    shell("info abs.json -k 9 --crc 4 --length 50 --generator-matrix g --parity-check-matrix h")
    assert "--read-as" in shell("info g", 2)
    assert "(50, 9)" in shell("info g --read-as generator -o g.json")
    shell("info h --read-as parity-check -o h.json")
    assert load("g.json") == load("h.json")
    assert load("h.json").weight_spectrum(50) == (
        load("abs.json").code(9, 4, length=50).weight_spectrum(50)
    )
    assert "no parity check" in shell("info abs.json -k 64 --parity-check-matrix h", 2)


@pytest.mark.slow
def test_plot_takes_tables_and_other_modems(shell):
    names = " ".join(str(OTHERS / n) for n in ("trace_list8.txt", "fer_table.csv", "trace_qam.txt"))
    table, qam = shell(f"plot {names} -o f.png --gain-at 0.1").splitlines()
    assert "no interval" in table and "no gain" in qam
    assert shell(f"info {OTHERS / 'fer_table.csv'}").splitlines()[2].split()[:5] == (
        ["1", "-", "-", "2.500e-01", "-"]
    )


def test_no_frame_finished(shell, monkeypatch):
    monkeypatch.setattr(runner, "_REPORT_SECONDS", 0.002)
    monkeypatch.setattr(runner, "wait", lambda *_: time.sleep(0.002) or type("", (), {"done": ()}))
    assert "no frame finished" in shell(f"{RUN} --ebn0 1 --max-seconds 0.001", 1)
    with pytest.warns(UserWarning, match="no frame finished"):
        (point,) = simulate(load("abs.json").code(8), 1, max_seconds=0.001)
    assert "no frame finished" in repr(point)


ESTIMATES = b"version,kind,label,noise,log_fer\n1,estimate,mine,2,-9\n"
RESULTS = {
    "ours": (SAMPLES / "results_v1.csv").read_bytes(),
    "saved again": (SAMPLES / "results_v1_libreoffice_german.csv").read_bytes(),
    "utf-16": sample_text("results_v1.csv").encode("utf-16"),
    "damaged": (SAMPLES / "results_v1.csv").read_bytes()[:-40] + b"\xff",
    "estimates": ESTIMATES,
    "aff3ct": (OTHERS / "trace_list8.txt").read_bytes(),
    "table": (OTHERS / "fer_table.csv").read_bytes(),
    "npz": b"PK\x03\x04",
    "bare table": b"1 0.25\n2 0.08\n",
}


@pytest.mark.parametrize("kind", RESULTS)
def test_nothing_replaces_results(shell, kind):
    Path("r.svg").write_bytes(RESULTS[kind])
    for command in (
        "construct 8 --bec 0.5 -o",
        "info abs.json -o",
        "info abs.json -k 8 --generator-matrix g --information-set",
        "info abs.json -k 8 --generator-matrix",
        "spectrum abs.json -k 8 --words",
        "optimize 16 8 -o",
        "optimize 128 64 --stored -o",
    ):
        assert "r.svg holds" in shell(f"{command} r.svg", 2)
    design = construct(8, BEC(0.5))
    for save in (design.save, design.code(4).save):
        with pytest.raises(ValueError, match="which this would replace"):
            save("r.svg")
    assert Path("r.svg").read_bytes() == RESULTS[kind] and not Path("g").exists()


@pytest.mark.parametrize("kind", RESULTS)
def test_counts_and_estimates_go_only_into_their_own_kind_of_file(shell, kind):
    Path("r.csv").write_bytes(RESULTS[kind])
    commands = ["estimate abs.json -k 8 --ebn0 5", f"info {SAMPLES / 'estimates_v1.csv'}"]
    if kind in ("ours", "saved again", "utf-16", "damaged"):
        counting = []
    else:
        counting = ["simulate abs.json -k 8 --ebn0 1", f"info {SAMPLES / 'results_v1.csv'}"]
    for command in commands * (kind != "estimates") + counting:
        assert "r.csv" in shell(f"{command} -o r.csv", 2)
    assert Path("r.csv").read_bytes() == RESULTS[kind]


def test_results_are_replaced_only_by_their_own_kind(tmp_path):
    file = Path(shutil.copy(SAMPLES / "results_v1.csv", tmp_path / "r.svg"))
    with pytest.raises(ValueError, match="holds simulation results"):
        plot(load(SAMPLES / "curve.txt"), file)
    with pytest.raises(ValueError, match="holds simulation results"):
        write_atomically(file, ESTIMATES)
    file.write_bytes(ESTIMATES)
    write_atomically(file, ESTIMATES * 2)
    assert file.read_bytes() == ESTIMATES * 2


def test_everything_else_can_be_written_again(shell):
    for _ in range(2):
        shell("info abs.json -k 8 -o c.json --generator-matrix g --information-set s")
        shell("construct 2 --bec 0.5 --format authors -o a")
        shell("construct 8 --bec 0.5 --family polar -o o.pc")
    assert load("a").n == 2
