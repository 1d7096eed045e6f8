"""The workbench's collection of curves, and the archive that holds it."""

import io
import random
import zipfile
from pathlib import Path

import pytest

from abs_explorer import BEC, construct, load, simulate
from abs_explorer._files.curves import rows_of
from abs_explorer._files.loading import parse, read
from abs_explorer._formats import curves_zip
from abs_explorer._formats.estimate_records import EstimateRecord, RunValue
from abs_explorer._formats.result_records import Batch, Failure, Setting, Totals
from abs_explorer._simulation.ledger import Ledger
from abs_explorer._simulation.point import foreign_point, setting_of
from abs_explorer._simulation.rare.point import merged
from abs_explorer.views._simulation.workbench.collection import Collection, key_of
from tests.files.contents import OTHERS

SAMPLE = Path(__file__).parents[2] / "files" / "samples" / "curves_v1.zip"
LABELS = ["=1+1", "'quoted'", 'a "b", c; d', "first_frame log_fer kind", "Déjà ✓", "12"]


def setting(list_size=2, noise=1.0, decoder="fast", label="ours"):
    code = "c" + "0" * 16
    return Setting(label, "abs", 16, 8, 0, list_size, False, "awgn", noise, code, decoder)


def counted(first, stop, seed=0, **options):
    """Frames of which every seventh fails."""
    failed = (Failure(seed, at, 1, False, False) for at in range(first, stop) if at % 7 == 0)
    return Ledger([(setting(**options), seed, Batch(first, stop, 0.0, tuple(failed)))]).points()


def estimated(runs, seed=0, **options):
    values = tuple(RunValue.of(1e-5 * (run + 1), 0) for run in range(runs))
    return merged([EstimateRecord(setting(**options), seed, 4, values)])


def theirs(errors, label="theirs"):
    """One curve of another tool, whose key does not depend on its counts."""
    one = Setting(label, "polar", 32, 16, 0, 8, False, "awgn", 2.0, "a" + "1" * 16)
    return [foreign_point(Totals(one, 1000, errors, 3 * errors))]


def reopened(collection):
    return parse(curves_zip.dumps(rows_of(collection.points())))


def archive(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as zipped:
        for name, content in files.items():
            zipped.writestr(name, content)
    return data.getvalue()


@pytest.mark.parametrize("seed", range(10))
def test_whatever_is_added_is_held_once_and_read_back(seed):
    chance, collection = random.Random(seed), Collection()
    frames, runs, tables = set(), set(), set()
    for _ in range(30):
        size, noise, stream = chance.choice([1, 2]), chance.choice([1.0, 1.5]), chance.randrange(2)
        options = {"list_size": size, "noise": noise, "label": chance.choice(LABELS)}
        first, length = chance.randrange(60), chance.randint(1, 20)
        match chance.choice(["counts", "estimates", "table", "own download"]):
            case "counts":
                decoder = chance.choice(["fast", "int16"])
                points = counted(first, first + length, stream, decoder=decoder, **options)
                frames |= {(size, noise, decoder, stream, first + at) for at in range(length)}
            case "estimates":
                points = estimated(length, stream, **options)
                runs |= {(size, noise, stream, run) for run in range(length)}
            case "table":
                points = theirs(length % 4, options["label"])
                tables.add(length % 4)
            case _:
                points = reopened(collection) if collection.points() else []
        collection.add(points, chance.choice(["", "file a", "file b"]))
    held = collection.points()
    ours = [point for point in held if point.n == 16]
    assert sum(point.frames for point in ours) == len(frames)
    assert sum(point.frame_errors for point in ours) == sum(one[-1] % 7 == 0 for one in frames)
    assert sum(point.runs for point in ours if point.estimated) == len(runs)
    assert sorted(point.frame_errors for point in held if point.n == 32) == sorted(tables)
    assert [(point, point.label) for point in reopened(collection)] == [(p, p.label) for p in held]
    for key, curve in collection.curves().items():
        assert {key_of(point) for point in curve.points} == {key}
        noises = [point.ebn0_db for point in curve.points]
        assert noises == sorted(set(noises))


def test_each_curve_names_the_sources_that_brought_something():
    collection = Collection()
    collection.add(counted(0, 1000), "stored")
    collection.add(counted(0, 3000))
    collection.add(counted(0, 2000), "file old.csv")
    collection.add(counted(0, 10, list_size=4))
    collection.add(estimated(3) + theirs(5), "file a.zip")
    collection.add(estimated(5))
    collection.add(theirs(6), "file b.txt")
    origins = [
        *("stored + 2,000 of yours", "yours", "file a.zip + 2 runs of yours"),
        *("file a.zip", "file b.txt"),
    ]
    for one in (collection, collection.only()):
        assert [curve.origin for curve in one.curves().values()] == origins


def test_curves_can_be_taken_out_and_put_back():
    collection = Collection()
    collection.add(counted(0, 9) + counted(0, 9, list_size=4) + estimated(2) + theirs(1), "file a")
    whole = collection.curves()
    for key in whole:
        rest = collection.only(whole.keys() - {key})
        assert rest.curves() == {other: whole[other] for other in whole if other != key}
        rest.update(collection.only({key}))
        assert rest.curves() == whole


@pytest.mark.slow
def test_a_run_goes_on_from_the_collection():
    code, collection = construct(16, BEC(0.5)).code(8), Collection()
    collection.add(simulate(code, 1.0, max_errors=10), "file a.csv")
    (start,) = collection.points()
    simulate(code, 1.0, max_errors=30, results=collection.ledger)
    (curve,), (whole,) = collection.curves().values(), simulate(code, 1.0, max_errors=30)
    assert curve.points[0].failures == whole.failures
    assert curve.origin == f"file a.csv + {whole.frames - start.frames} of yours"


def test_other_tools_curves_are_read_back_whole_from_the_archive_or_its_file():
    points = [*load(OTHERS / "fer_table.csv"), *load(OTHERS / "trace_qam.txt")]
    points += read(b"Eb/N0,FER,BER\n1,0.123456789012345,1e-3\n2,0,0\n", "=t").value
    rows = rows_of(points)
    for content in (curves_zip.dumps(rows), *curves_zip.members(rows).values()):
        assert [(one, one.label) for one in parse(content)] == [(one, one.label) for one in points]
    assert b'"\'=t"' in content


def test_the_sample_of_version_1_opens():
    found = [(p.label, setting_of(p).noise, p.frames, p.fer) for p in load(SAMPLE)]
    assert found == [
        ("ours", 1.0, 70, 1 / 7),
        ("ours (estimated)", 1.0, 0, pytest.approx(2e-5)),
        ("theirs", 2.0, 1000, 0.005),
        ("table", 1.5, 0, 0.25),
    ]


def test_a_changed_archive_is_refused_by_name(monkeypatch):
    files = curves_zip.members(rows_of(counted(0, 70) + theirs(5)))
    other = files["other_curves.csv"]
    for content, words in [
        (archive(files)[:-30], "damaged or truncated"),
        (archive(files | {"notes.txt": b"mine"}), "'notes.txt'"),
        (archive({"results.csv": other}), "results.csv: this is not"),
        (archive({"other_curves.csv": files["results.csv"]}), "the header must be"),
        (archive({"other_curves.csv": other.replace(b"\n1,", b"\n2,")}), "line 2: .* upgrade"),
        (other.replace(b"1000,5,", b"1000,1001,"), "frame_errors must be"),
        (other.replace(b'"a1', b'"c1'), "curve cannot be"),
        (other + other.split(b"\n")[1].replace(b",5,", b",6,"), "line 3: an earlier row"),
        (other[:-8], "cells, not 13"),
    ]:
        with pytest.raises(ValueError, match=words):
            parse(content)
    monkeypatch.setattr(curves_zip, "MAX_UNPACKED_BYTES", 100)
    with pytest.raises(ValueError, match="unpacks to more than 100 bytes"):
        parse(archive(files))
