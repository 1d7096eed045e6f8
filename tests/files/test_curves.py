"""AFF3CT's output as it is captured, and plain tables of error rates."""

import math
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from scipy.io import savemat

from abs_explorer import AWGN, Rayleigh, gain, load, load_results, plot, save_results
from abs_explorer._files.loading import parse, read
from abs_explorer._simulation.point import curves
from tests.files.contents import OTHERS
from tests.files.test_damage import damaged, read_or_refuse

TRACE = (OTHERS / "trace_list8.txt").read_text()
COUNTS = [(1.0, 400, 100), (3.0, 5000, 100)]
RATES = [(1.0, 0.25), (2.5, 0.08), (3.0, 0.02)]


def counts(points):
    return [(point.ebn0_db, point.frames, point.frame_errors) for point in points]


def legend(points):
    return [text.get_text() for text in plot(points).legends[0].get_texts()]


def test_two_runs_are_two_curves():
    first, second = curves(load(OTHERS / "trace_two_runs.txt"))
    assert [(p.n, p.k) for p in first + second] == [(64, 32)] * 2 + [(128, 96)] * 2
    assert (counts(first), counts(second)) == (COUNTS, [(1.0, 125, 100), (3.0, 1000, 100)])


@pytest.mark.parametrize("separator", [";", "\t", ",", '","'])
def test_a_log_that_went_through_a_spreadsheet(separator):
    quote = '"' * ('"' in separator)
    cells = (line.split("|") for line in TRACE.splitlines())
    saved = "\n".join(quote + separator.join(row + [""] * (12 - len(row))) + quote for row in cells)
    points = parse(saved.encode())
    assert (counts(points), points[0].n, points[0].k, points[0].list_size) == (COUNTS, 64, 32, 8)


def test_a_tables_labels_lose_their_colours_and_are_never_empty():
    points = parse(b"label,EbN0,FER\n\x1b[32mmine\x1b[0m,1,0.5\n,1,0.25\n")
    assert [point.label for point in points] == ["mine", "table"]


def test_runs_of_one_size_get_different_labels():
    log = TRACE + TRACE.replace("(L) = 8", "(L) = 32") + TRACE
    labels = [
        curve[0].label.removeprefix("AFF3CT (64,32) ") for curve in curves(parse(log.encode()))
    ]
    assert labels == ["SCL L=8 run 1", "SCL L=32", "SCL L=8 run 3"]


def test_a_run_that_was_stopped_before_its_first_row_lends_nothing_to_the_next():
    stopped = TRACE.partition(" -2.01")[0].replace("= 64", "= 512")
    assert {point.n for point in parse((stopped + TRACE).encode())} == {64}


@pytest.mark.parametrize(
    "text",
    [
        TRACE,
        TRACE.replace("Num. of", "Max num. of"),
        "$ aff3ct -C POLAR --dec-lists 8\n" + TRACE.replace("Num. of lists (L)", "Other"),
    ],
    ids=["printed", "adaptive", "flag"],
)
def test_the_list_size(text):
    assert {point.list_size for point in parse(text.encode())} == {8}


def test_columns_are_found_by_their_headings():
    assert counts(load(OTHERS / "trace_12_columns.txt")) == COUNTS[:1]
    only_esn0 = re.sub(r"\| (Eb/N0|[13]\.00) \|\|", "||", TRACE)
    assert counts(parse(only_esn0.encode())) == COUNTS
    assert counts(parse(TRACE[TRACE.index("# Es/N0") :].encode())) == COUNTS


def test_the_frozen_bits_channel_is_not_the_channel():
    points = load(OTHERS / "trace_bec_frozen_bits_on_awgn.txt")
    assert [point.channel for point in points] == [AWGN(1, 0.5), AWGN(3, 0.5)]


def test_a_terminals_colours_prompts_and_growing_rows():
    head, _, body = TRACE.partition(" -2.01")
    growing = " -2.01 | 1.00 || {} | 0 | 0 | -nan | -nan || 0.0 | 00h00'09 *\r"
    capture = (
        "Script started on 2024-05-01 10:00:00\nme@host:~$ ./aff3ct -C POLAR -K 32 -N 64\n"
        + re.sub(r"(Type|FRA|Channel|Num.*\))", "\x1b[1m\\1\x1b[0m", head)
        + "(WW) A warning.\n" + growing.format(0) + growing.format(17)
        + " -2.01" + body.replace(" -0.01", "^C -0.01").rstrip() + "  x\n"
        + "# End of the simulation.\n0.5user 0.1system\nme@host:~$ exit\n"
    )  # fmt: skip
    points = parse(capture.replace("\n", "\r\n").encode())
    assert counts(points) == COUNTS and (points[0].n, points[0].list_size) == (64, 8)


@pytest.mark.parametrize(("old", "new"), [("BPSK", "QAM"), ("AWGN", "RICE")])
def test_another_modem_or_channel_gets_no_limit_and_no_gain(old, new):
    usual, other = parse(TRACE.encode()), parse(TRACE.replace(old, new).encode())
    assert (other[0].label, other[0].channel) == (f"AFF3CT (64,32) {new}", None)
    assert "Capacity limit" in legend(usual)
    assert legend(usual + other) == [usual[0].label, other[0].label]
    with pytest.raises(ValueError, match=f"{new} is not BPSK"):
        gain(usual, other, 0.1)


def test_bpsk_on_rayleigh_fading_is_our_channel_and_a_table_can_go_beside_it():
    points = parse(TRACE.replace("AWGN", "RAYLEIGH").encode())
    assert (points[0].label, points[0].channel) == ("AFF3CT (64,32) RAYLEIGH", Rayleigh(1, 0.5))
    assert "Rayleigh" in plot(points + load(OTHERS / "fer_table.csv")).axes[0].get_xlabel()


def test_the_sample_of_another_modem():
    points = load(OTHERS / "trace_qam.txt")
    assert "QAM" in points[0].label and [point.ebn0_db for point in points] == [4, 6]


def test_a_table_is_drawn_without_intervals_and_never_passes_for_counts(tmp_path):
    table, theirs = load(OTHERS / "fer_table.csv"), load(OTHERS / "trace_list8.txt")
    assert all(point.frames == 0 and math.isnan(point.fer_interval[0]) for point in table)
    (axes,) = plot(table).axes
    assert [[1, 0.25], [2, 0.08], [3, 0.02]] in [line.get_xydata().tolist() for line in axes.lines]
    assert legend(table + theirs)[::3] == ["fer_table", "Capacity limit"]
    halfway = math.sqrt(0.25 * 0.02)
    saved = gain(theirs, table, halfway)
    assert saved.db == pytest.approx(-math.log(0.08 / halfway) / math.log(4))
    assert "no interval" in str(saved)
    with pytest.raises(ValueError, match="plotted, not saved"):
        save_results(table, tmp_path / "out.csv")
    assert len(load_results(*[OTHERS / "fer_table.csv"] * 2)) == 3


@pytest.mark.parametrize(
    "text",
    [
        "1,0.25\n2.5,0.08\n3,0.02",
        "Eb/N0 (dB);BLER\n1;0,25\n2,5;8,0E-02\n3;0,02\n;\n",
        "Figure 3, list size 8\n\n# Eb/N0 [dB]  BER  FER\n1 .1 .25\n2.5 .01 .08\n3 .001 .02",
        "Frame error rate\tE_b/N_0\n25%\t1 dB\n8%\t2.5 dB\n2%\t3 dB",
        ",ebn0_db,fer,fer_low\n0,1,0.25,0.2\n1,2.5,0.08,0.07\n2,3,0.02,0.01\n3,4,,",
        "| Eb/No | FER |\n|---|---|\n| 1 | 2.5×10^-1 |\n| 2.5 | 0.08 |\n| 3 | 0.02 |",
        'EbN0,Frames,Frame errors\n1,400,100\n2.5,"1,250",100\n3,5e3,100',
        "name,EbN0,FER\na,１,0.25\na,2.5,8×10⁻²\na,3,0.02\nTotal,6.5,0.35",
        "EbN0,1,2.5,3\nFER,0.25,0.08,0.02",
    ],
    ids=range(9),
)
def test_a_table_in_any_form(text):
    assert [(point.ebn0_db, point.fer) for point in parse(text.encode())] == RATES


def test_a_table_with_counts_has_intervals():
    (point,) = parse(b"Eb/N0,FER,frames,errors\n1,0.25,400,100")
    assert point.fer_interval == load(OTHERS / "trace_list8.txt")[0].fer_interval


def test_curves_side_by_side_or_one_below_the_other():
    wide = b"Eb/N0,SC,SCL\n1,0.5,0.4\n2,0.2,0.1"
    tall = b"decoder,Eb/N0,FER\nSC,1,0.5\nSC,2,0.2\nSCL,1,0.4\nSCL,2,0.1"
    for table in (wide, tall):
        found = {c[0].label.split()[-1]: [p.fer for p in c] for c in curves(parse(table))}
        assert found == {"SC": [0.5, 0.2], "SCL": [0.4, 0.1]}


def by_label(points):
    return {c[0].label: [(p.ebn0_db, p.fer, p.frames) for p in c] for c in curves(points)}


TABLES = {
    "two_curves": {
        "alpha N=64 K=32": [(2, 0.08, 0), (3, 0.009, 0)],
        "beta N=64 K=32": [(2.5, 0.02, 0), (3.5, 0.001, 0)],
    },
    "two_ebn0_columns": {
        "two_ebn0_columns FER SC": [(2, 0.5, 0), (3, 0.1, 0)],
        "two_ebn0_columns FER SCL": [(1, 0.2, 0), (1.5, 0.01, 0)],
    },
    "errors_override_fer": {"errors_override_fer": [(2, 0.01, 10_000), (3, 0.001, 100_000)]},
    "min_sum_dropped": {
        "min_sum_dropped FER min-sum": [(1, 0.5, 0), (2, 0.1, 0)],
        "min_sum_dropped FER exact": [(1, 0.2, 0), (2, 0.01, 0)],
    },
    "percent_in_heading": {"percent_in_heading": [(1, 0.5, 0), (2, 0.1, 0)]},
    "snr_in_label": {
        "GA design SNR 2dB": [(1, 0.5, 0), (2, 0.1, 0)],
        "5G": [(1, 0.4, 0), (2, 0.05, 0)],
    },
    "counts_only": {"mine": [(1, 0.25, 1000), (2, 0.08, 1000)]},
}


@pytest.mark.parametrize("name", TABLES)
def test_every_curve_of_a_table_gets_its_own_columns(name):
    assert by_label(load(OTHERS / f"{name}.csv")) == TABLES[name]


NAMES = ["FER high rate", "min-sum FER", "BLER max-log", "FER (95% conf.)", "FER, SNR 2dB design"]


@settings(max_examples=60, phases=[Phase.generate])
@given(st.data())
def test_curves_come_back_whole_from_any_layout(data):
    names = data.draw(st.lists(st.sampled_from(NAMES), min_size=2, max_size=3, unique=True))
    grids = st.sets(st.sampled_from([-1, 0, 0.5, 1, 3, 3.5, 4]), min_size=1)
    rows = [
        (name, noise, data.draw(st.integers(1, 999)) / 1000)
        for name in names
        for noise in sorted(data.draw(grids) | {2})
    ]
    tall = pd.DataFrame(rows, columns=["which", "EbN0", "FER"])
    parts = (tall[tall.which == name].reset_index()[["EbN0", "FER"]] for name in names)
    layouts = [
        tall[data.draw(st.permutations(list(tall)))].assign(seconds=range(len(tall))),
        tall.sort_values("EbN0"),
        tall.pivot(index="EbN0", columns="which", values="FER").reset_index(),
        pd.concat(
            [p.rename(columns={"FER": n}) for p, n in zip(parts, names, strict=True)], axis=1
        ),
    ]
    style = data.draw(st.sampled_from([{}, {"sep": ";", "decimal": ","}, {"sep": "\t"}]))
    for layout in layouts:
        points = parse(layout.to_csv(index=False, **style).encode())
        found = [(p.label.removeprefix("table "), p.ebn0_db, p.fer) for p in points]
        assert sorted(found) == sorted(rows) and len(curves(points)) == len(names)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("EbN0,FER,FER low,FER_hi\n1,.5,.4,.6\n2,.1,0,.2", "columns 'FER low', 'FER_hi' left out"),
        ("EbN0,FER,why\n1,.5,errors\n1.5,.3,errors\n2,.1,time\n3,0,time", "column 'why' left out"),
        ("EbN0,FER,ML\n1,.5,0\n2,.1,1\n3,0,0", "column 'ML' left out"),
        ("design EbN0,EbN0,FER\n2,1,.5\n2,2,.1", "column 'design EbN0' left out"),
        ("Run 7\nEbN0,FER\n1,.5\n#1.5,.3\n2,.1\nTotal,.6\nThe end", "lines 1, 4, 6, 7 left out"),
        ("EbN0,FER a,FER b\n1,.5,\n1.5,NaN,\n2,.1,", "column 'FER b' left out; line 3 left out"),
        ("EbN0,FER,day,FER std dev\n1,.5,Mon,0\n2,.1,Tue,0\n3,0,Mon,0", "'FER std dev' left out"),
        ("EbN0,FER [%]\n1,50\n2,10", "without intervals"),
        ("FER,0.5,0.1\nEbN0,1,2\ntime,3,9", "column 'time' left out"),
    ],
    ids=range(9),
)
def test_what_is_left_out_of_a_table_is_named(text, words):
    points, note, *_ = read(text.encode())
    (curve,) = curves(points)
    assert {(1, 0.5), (2, 0.1)} <= {(point.ebn0_db, point.fer) for point in curve}
    assert note.endswith(words)


def test_a_column_of_numbers_or_numbers_as_headings_tell_curves_apart():
    tall = parse(b"iterations,EbN0,FER\n5,1,.5\n5,2,.2\n9,1.5,.3\n9,2.5,.1")
    assert list(by_label(tall)) == ["iterations=5", "iterations=9"]
    assert list(by_label(parse(b"EbN0,1,8\n1,0.5,0.4\n2,0.2,0.1"))) == ["table 1", "table 8"]


def test_a_table_from_pandas_numpy_or_matlab(tmp_path):
    frame = pd.DataFrame(RATES, columns=["EbN0", "FER"])
    np.save(tmp_path / "a.npy", RATES)
    savemat(tmp_path / "a.mat", {name: frame[name].to_numpy() for name in frame})
    for source in (frame, frame.set_index("EbN0").FER, tmp_path / "a.npy", tmp_path / "a.mat"):
        assert [(point.ebn0_db, point.fer) for point in load(source)] == RATES


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("SNR,FER\n1,0.25", "'SNR', which need not be Eb/N0.*read_as='fer-table'"),
        ("Es/N0,FER\n1,0.25", "need not be Eb/N0"),
        ("EbN0,BER\n1,0.25", "no column is headed FER"),
        ("EbN0,FER\n1,25", "line 2: a rate under 'FER' must be from 0 to 1"),
        ("EbN0,FER\n1,0.25\n2,O.1", "line 3: a rate must be a number"),
        ("EbN0,FER\n1,0,25", "line 2: .*decimal commas"),
        ("EbN0,FER\n1,0.25\n1,0.2", "line 3: Eb/N0 = 1 comes twice"),
        ("EbN0,FER\n#DIV/0!,0.5\n2,0.1", "line 2: Eb/N0 must be a number"),
        ("EbN0,frames,errors,FER\n1,1000,900,0.1", "line 2: 'errors' over 'frames' is 0.9, but"),
        ("EbN0 a,EbN0 b,FER a,FER b\n1,2,0.5,0.1", "each Eb/N0 must stand before its own rates"),
        ("label,EbN0,FER\na,1,.5\n,2,.1\nb,3,.4\n,4,.2", "'label' has empty cells"),
        ("x,y\n" + "".join(f"{x},{0.5**x}\n" for x in range(1, 9)), "only rise or fall"),
        ("EbN0,FER (x1e-3)\n1,0.5", "states a scale"),
        ("EbN0,FER\n1,.5\n2,.1\n# SCL\n1.5,.1\n2.5,.01", "line 5: .*may begin a second curve"),
        ("EbN0,FER\n", "no row of numbers"),
        ("EbN0,FER\n" + "1,0.5\n" * 100_001, "100,000"),
    ],
    ids=range(16),
)
def test_a_doubtful_table_is_refused_by_its_cause(text, words):
    with pytest.raises(ValueError, match=words):
        parse(text.encode())


def test_the_options_settle_a_table(tmp_path):
    (tmp_path / "a").write_text("SNR,x,y\n1,0.25,0.5")
    (point,) = load(tmp_path / "a", read_as="fer-table", column="y")
    assert (point.ebn0_db, point.fer) == (1, 0.5)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["fer_table.csv", "trace_two_runs.txt"])
@settings(max_examples=150)
@given(st.data())
def test_a_damaged_curve_is_refused_or_fit_for_use(name, data):
    read_or_refuse(parse, data.draw(damaged((OTHERS / name).read_bytes())))
