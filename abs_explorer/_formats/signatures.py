"""Telling the kinds of results from the start of a file's text.

``load`` and the guard against replacing results both ask here, so they cannot disagree.
"""

import re

HEAD = 100_000
"""So many characters are looked at."""

COUNTS = "simulation results"
ESTIMATES = "estimated error rates"
AFF3CT = "an AFF3CT curve"
TABLE = "a table of error rates"

EBN0 = re.compile(r"e[\W_]{0,3}b[\W_]{0,4}n[\W_]{0,3}[0o₀]|(?<![a-z])snr_?b(?![a-z])", re.I)
NOISE = re.compile(EBN0.pattern + r"|e[\W_]{0,3}s[\W_]{0,4}n[\W_]{0,3}[0o₀]|(?<![a-z])snr", re.I)
FER = re.compile(
    r"(?<![a-z])(fer|bler|wer|cer)(?![a-z])|(frame|block|word|packet)[\W_]?error[\W_]?(rat|prob)",
    re.I,
)
FRAMES = r"^(n|num|total)?[\W_]*(fra|frames|blocks|trials|shots)$"
ERRORS = r"^(n|num)?[\W_]*(fe|((frame|block)[\W_]?)?err(or)?s)$"

_NOISE_CELL = re.compile(rf"({NOISE.pattern})[\W_]*((in )?dB\W*)?", re.I)
_AFF3CT = re.compile(r"\A\s*\[(metadata|trace)\]|^\S{0,40}?#.*\bFRA\b", re.MULTILINE)
_NUMBER = r"[-+−]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_PAIR = re.compile(rf'"?({_NUMBER})"?[\s,;|]+"?({_NUMBER})"?[\s,;|]*')
_FRACTION = re.compile(r"\.\d|\d[eE]-\d|;.*0,\d")
_ESCAPE = re.compile(r"\x1b(\[[0-9;?]*[ -/]*[@-~]|\][^\x07\n]{0,300}\x07|[(=>]B?)")


def without_colours(text: str) -> str:
    """Text as a terminal shows it."""
    return _ESCAPE.sub("", text) if "\x1b" in text else text


def _is_bare_table(lines: list[str]) -> bool:
    """Whether these are rows of a rising Eb/N0 and a rate, rather than of a position and its H."""
    pairs = [_PAIR.fullmatch(line) for line in lines if line[0] not in "#%"]
    if len(pairs) < 2 or not all(pairs):
        return False
    noises, rates = (
        [float(pair[side].replace(",", ".").replace("−", "-")) for pair in pairs if pair]
        for side in (1, 2)
    )
    n = len(noises)
    positions = n >= 16 and n & (n - 1) == 0 and noises[-1] - noises[0] == n - 1
    in_range = min(rates) >= 0 and max(rates) <= 1 and any(0 < rate < 1 for rate in rates)
    return in_range and noises == sorted(set(noises)) and rates[0] > rates[-1] and not positions


def results_kind(text: str) -> str | None:
    """One of the four kinds above, or None if the text holds no results."""
    head = without_colours(text[:HEAD])
    lines = [line.strip()[:1000] for line in head.split("\n") if line.strip()]
    if not lines or lines[0].startswith(("{", "<", "%PDF")):
        return None
    for line in lines[:20]:
        if all(re.search(column, line, re.I) for column in ("log.fer", "version", "kind")):
            return ESTIMATES
        if re.search("first.frame", line, re.I):
            return COUNTS
    if _AFF3CT.search(re.sub(r"(?m)^[ \t]+", "", head)):
        return AFF3CT
    for index, line in enumerate(lines[:20]):
        cells = [cell.strip('" ') for cell in re.split("[,;|\t]", line)]
        counts = any(re.match(FRAMES, cell, re.I) for cell in [*cells, *line.split()])
        if counts and NOISE.search(line) and re.search("err|\\bfe\\b", line, re.I):
            return TABLE
        first = NOISE.match(line.lstrip('"#%|,;\t ')) and "=" not in line
        headed = first or any(map(_NOISE_CELL.fullmatch, cells))
        if (headed or (NOISE.search(line) and FER.search(line))) and any(
            _FRACTION.search(row) or (FER.search(line) and re.search(r"\d", row))
            for row in lines[index + 1 : index + 5]
        ):
            return TABLE
        if headed and (FER.search(line) or any(map(FER.match, lines[:20]))):
            return TABLE
    return TABLE if _is_bare_table(lines) else None
