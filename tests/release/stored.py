"""A file of every format, and what comes of each. ``python -m tests.release.stored DIR`` writes
them for a release, with its public surface. A release's folder is never written again.
"""

import csv
import json
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np

from abs_explorer import (
    AWGN,
    BEC,
    BSC,
    Rayleigh,
    TableChannel,
    construct,
    estimate,
    nr_code,
    simulate,
)
from abs_explorer._cli.main import main
from abs_explorer._files.values import code_to_token
from abs_explorer._labs.notebooks import labs
from abs_explorer._serving.course import course_folder
from abs_explorer.views._kit.answers import METADATA_KEY
from tests.labs.students import hand_in
from tests.release.surface import surface

FAMILIES = {"polar": "polar", "abs": "abs", "abs_plus": "abs+"}
TABLE = TableChannel([[0.7, 0.25, 0.05], [0.05, 0.25, 0.7]])
RUNS = {
    "awgn": {"channels": AWGN(1.5, 0.5), "list_size": 8},
    "adaptive": {"channels": AWGN(2.0, 0.5), "list_size": 32, "adaptive": True, "seed": 7},
    "bec": {"channels": BEC(0.4), "list_size": 4},
    "bsc": {"channels": BSC(0.06), "list_size": 1},
    "rayleigh": {"channels": Rayleigh(3.0, 0.5), "list_size": 8},
    "table": {"channels": TABLE, "list_size": 4},
    "int16": {"channels": AWGN(1.5, 0.5), "list_size": 8, "decoder": "int16"},
    "plain": {"ebn0_db": 1.5, "list_size": 8},
}
ESTIMATE = {"ebn0_db": 5.0, "list_size": 4, "seed": 3, "precision": 1.01}
ANSWERS = {
    "first_bits": {"copies": "14", "undo": "0 1", "worse": "36%", "four": "0.078"},
    "polarization": {"path": "0,1379", "gamma": "0.134", "lost": "2 and 1", "largest_k": "14"},
    "encoding": {"lightest": "0000 1111", "by_hand": "11000011", "wires": "13, 17"},
    "soft_decisions": {"decode": "111", "llr": "−12/5", "sigma": "0.71"},
    "list_decoding": {"shortest_list": "6", "frozen_bit": "2.4%", "crc": "1000", "hopeless": "C"},
    "layers": {"beat": "{10 6}", "help": "7/10", "idle": "2, 6", "level": "3"},
    "swap_scores": {"select": "1, 3, 5, 7", "cell": "Q′", "score": "0.06"},
    "scaling": {"length": "2^14", "factor": "10", "range": "5.66"},
    "construction": {"average": "0.286", "merge": "0.047", "grid": "9.5"},
    "simulation": {"clean_frames": "3,700", "energy": "6.7%", "product": "7.5e-4", "blame": "100"},
    "distance": {"distance": "2", "floor": "4.0×10^-7", "trades": "7"},
    "better_codes": {"tie": "1001", "room": "9", "design": "polar/crc16/favour0"},  # two are wrong
}


def counts(point):
    totals = point.frames, point.bit_errors, point.undetected_errors, point.ml_errors
    return [*totals, [failure.frame for failure in point.failures]]


def codeword(code):
    return code.encode(np.arange(code.k) % 3 == 0).tolist()


def marks(folder, table):
    """{student: {step or task: its mark}}, from ``abs-explorer grade``."""
    assert main(["grade", str(folder), "-o", str(table), "--seed", "2024", "--timeout", "600"]) == 0
    with table.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    return {row["student"]: {key: row[key] for key in row if "/" in key} for row in rows}


def _write_codes(folder):
    designs = {
        name: construct(64, AWGN(2.0, 0.5), family, quantizer="draft")
        for name, family in FAMILIES.items()
    }
    codes = {name: design.code(32, crc=6) for name, design in designs.items()}
    designs["abs_plus"].save(folder / "authors.txt", "authors")
    designs["polar"].save(folder / "order.pc", "aff3ct")
    others = {"bec": BEC(0.5), "bsc": BSC(0.06), "rayleigh": Rayleigh(3.0, 0.5), "table": TABLE}
    designs |= {name: construct(64, one, quantizer="draft") for name, one in others.items()}
    codes |= {
        "pac": designs["polar"].code(32, pac="1011011"),
        "systematic": designs["abs_plus"].code(32, crc=6, systematic=True),
        "shortened": designs["abs"].code(24, crc=6, length=52, rate_matching="shorten"),
        "punctured": designs["abs"].code(24, crc=6, length=52, rate_matching="puncture"),
        "repeated": designs["abs"].code(32, crc=6, length=70, rate_matching="repeat"),
        "5g": nr_code(20, 60),
    }
    for kind, values in (("design", designs), ("code", codes)):
        for name, value in values.items():
            value.save(folder / f"{kind}_{name}.json")
    return codes


def _write_class(folder):
    """Ada solved the labs and used the app. Bob answered one lesson in JupyterLab."""
    for lab in labs():
        hand_in(folder / "ada", lab)
    typed = {f"{one}/{task}": text for one in ANSWERS for task, text in ANSWERS[one].items()}
    lesson = json.loads((course_folder() / "08_scaling.ipynb").read_bytes())
    lesson["metadata"][METADATA_KEY] = {key: typed[key] for key in typed if "scaling/" in key}
    (folder / "bob").mkdir()
    for name, content in {
        "ada/answers.json": {"format": "abs-explorer answers", "version": 1, "answers": typed},
        "bob/08_scaling.ipynb": lesson,
    }.items():
        (folder / name).write_bytes(
            f"{json.dumps(content, indent=1, ensure_ascii=False)}\n".encode()
        )


def write(folder, scratch):
    folder.mkdir()
    (folder / ".gitattributes").write_bytes(b"* -text\n")
    (folder / "surface.json").write_bytes(surface().encode())
    expected = {}
    for name, code in _write_codes(folder).items():
        expected[f"{name} codeword"] = codeword(code)
        if code.n <= 64:
            expected[f"{name} link"] = code_to_token(code)
        for run in RUNS if name == "abs_plus" else ["plain"]:
            simulate(code, **RUNS[run], max_errors=8, results=scratch / "results.csv")
            expected[f"{name} {run}"] = counts(*simulate(code, **RUNS[run], max_errors=20))
        if name in ("abs", "pac"):
            (point,) = estimate(code, **ESTIMATE, max_runs=4, results=scratch / "estimates.csv")
            expected[f"{name} estimate"] = [point.fer, point.floor, point.listed_weight]
    for name in ("results.csv", "estimates.csv"):
        shutil.copy(scratch / name, folder)
    _write_class(folder / "class")
    expected["class marks"] = marks(folder / "class", scratch / "marks.csv")
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in sorted(expected.items()))
    (folder / "expected.json").write_bytes(("{\n" + ",\n".join(lines) + "\n}\n").encode())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        write(Path(sys.argv[1]), Path(temporary))
