"""Seeded cases that are run twice: by the native engine, and by the browser's.

This file's text is sent into the browser, so it imports only what the site has.
"""

import hashlib
import re
from functools import cache
from pathlib import Path

import numpy as np

from abs_explorer import (
    AWGN,
    BEC,
    BSC,
    Rayleigh,
    TableChannel,
    best_code,
    construct,
    estimate,
    nr_code,
    simulate,
    views,
)
from abs_explorer.views._kit import answers
from abs_explorer.views._kit.course import figures, outline
from abs_explorer.views._kit.job import Job
from abs_explorer.views._kit.picture import Picture

GAUSSIAN = AWGN(2.0, 0.5)
TABLE = TableChannel([[0.7, 0.2, 0.06, 0.04], [0.04, 0.06, 0.2, 0.7]])
DESIGNS = {
    "erasures": lambda: construct(4096, BEC(0.35), "abs+"),
    "polar": lambda: construct(256, GAUSSIAN, "polar", quantizer="draft"),
    "abs": lambda: construct(1024, GAUSSIAN, "abs", quantizer="draft"),
    "abs+": lambda: construct(64, AWGN(3.1, 0.3), "abs+"),
    "fine": lambda: construct(8, AWGN(-0.5, 0.7), "abs", quantizer="fine"),
    "the paper's grid": lambda: construct(64, GAUSSIAN, "abs", quantizer="paper", mu=512),
    "flips": lambda: construct(128, BSC(0.08), "abs+", quantizer="draft"),
    "fading": lambda: construct(128, Rayleigh(4.0, 0.5), "abs", quantizer="draft"),
    "a table": lambda: construct(64, TABLE, "abs", quantizer="draft"),
}


@cache
def small(family):
    return construct(128, BEC(0.4), family)


CODES = {
    "polar": lambda: small("polar").code(64),
    "abs with a CRC": lambda: small("abs").code(64, crc=8),
    "abs+ with a wide CRC": lambda: small("abs+").code(80, crc=32),
    "systematic": lambda: small("abs").code(64, crc=16, systematic=True),
    "PAC": lambda: small("polar").code(64, pac="1011011"),
    "shortened": lambda: small("abs").code(50, crc=6, length=100, rate_matching="shorten"),
    "punctured": lambda: small("abs+").code(30, length=99, rate_matching="puncture"),
    "repeated": lambda: small("abs").code(50, length=150, rate_matching="repeat"),
    "5G": lambda: nr_code(100, 200),
    "dynamic bits": lambda: best_code(256, 128),
}


WEIGHTS = {"abs+ with a wide CRC": 4, "5G": 12, "dynamic bits": 16, "punctured": 12, "repeated": 10}
"""How far each spectrum is counted, where 8 would find no word."""


def digest(array, dtype):
    return hashlib.sha256(np.ascontiguousarray(array, dtype).tobytes()).hexdigest()


def design(name):
    made = DESIGNS[name]()
    layers = [sorted(map(list, each.items())) for each in (made.swaps, made.additions)]
    return layers, made.order.tolist(), digest(made.entropies, float)


def decisions(name):
    code = CODES[name]()
    messages = np.random.default_rng(1).integers(0, 2, (40, code.k))
    codewords = code.encode(messages)
    found = [digest(codewords, np.uint8)]
    for channel in (AWGN(1.0, code.rate), Rayleigh(3.0, code.rate), BSC(0.1), BEC(0.45), TABLE):
        llrs = channel.transmit(codewords, seed=2)
        found.append(digest(llrs, np.float32))
        for list_size, decoder in ((1, "fast"), (5, "fast"), (32, "fast"), (8, "int16")):
            decoded = code.decode(llrs, list_size, decoder=decoder)
            found.append(digest(decoded.messages, np.uint8))
    llrs = AWGN(1.0, code.rate).transmit(codewords[0], seed=3)
    return [*found, digest(code.decode(llrs, 4, decoder="abs").messages, np.uint8)]


def summary(points):
    return [
        [one.frames, one.frame_errors, one.bit_errors, one.undetected_errors, one.ml_errors]
        for one in points
    ]


def counts(name):
    code, limits = CODES[name](), {"list_size": 8, "max_errors": 20, "max_frames": 3000}
    plain = simulate(code, channels=[BEC(0.45), AWGN(1.0, code.rate)], **limits)
    return summary([*plain, *simulate(code, [2.5], adaptive=True, seed=2**32 - 1, **limits)])


def spectrum(name):
    return sorted(map(list, CODES[name]().weight_spectrum(WEIGHTS.get(name, 8)).items()))


def estimated(name):
    (point,) = estimate(CODES[name](), [5.0], list_size=4, max_runs=2)
    return f"{point.fer:.6e}"


def _descendants(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from _descendants(child)


def _words(view):
    """All the text that a view shows, its pictures' labels included."""
    parts = [
        part.svg if isinstance(part, Picture) else part.value
        for part in _descendants(view)
        if isinstance(part, Picture) or type(part).__name__ in ("HTML", "Message")
    ]
    return " ".join(re.sub("<[^>]*>", " ", " ".join(parts)).split())


def _ends(control):
    if hasattr(control, "options"):
        return [control.options[0][1], control.options[-1][1]]
    if isinstance(control.value, bool):
        return [not control.value]
    return [control.min, control.max] if hasattr(control, "max") else []


def figure(name):
    """What a view says as each of its settings goes to its ends, and its pictures are clicked."""
    view = views.Figure(*name.split("/")) if "/" in name else getattr(views, name)()
    for job in (part for part in _descendants(view) if isinstance(part, Job)):
        job.cancel()
        job.start = lambda *_, **__: None  # the pages' own tests run the jobs
    view.reset()
    said = []
    for control in view.settings.values():
        for value in [*_ends(control), control.value]:
            control.value = value
            said.append(_words(view))
    for picture in (part for part in _descendants(view) if isinstance(part, Picture)):
        for key in re.findall(r'data-key="([^"]*)"', picture.svg)[-1:]:
            picture.click(key)
            said.append(_words(view))
    assert not any("fault in abs-explorer" in one for one in said), said
    return said


def task(name):
    question = answers.all_tasks()[name]
    try:
        return answers.check(question, question.example.removeprefix("such as "))
    except ValueError as refusal:
        return str(refusal)


def go_on(path, content, errors):
    """Write a results file, and count on to this many errors. Returns the file and its counts."""
    Path(path).write_text(content, encoding="utf-8")
    points = simulate(CODES["dynamic bits"](), [1.0], list_size=4, max_errors=errors, results=path)
    return Path(path).read_text(encoding="utf-8"), summary(points)


_OPEN_WITH_A_JOB = ("Scaling", "Construction")
_FIGURES = [
    *(f"{one}/{name}" for one in outline.offering("figures") for name in figures.figures_of(one)),
    *(name for name in views.__all__ if name not in ("Figure", "Task", *_OPEN_WITH_A_JOB)),
]
CASES = [
    *((design.__name__, name) for name in DESIGNS),
    *((one.__name__, name) for one in (decisions, counts, spectrum) for name in CODES),
    *((estimated.__name__, name) for name in ("polar", "abs with a CRC")),
    *((figure.__name__, name) for name in _FIGURES),
    *((task.__name__, name) for name in answers.all_tasks()),
]
