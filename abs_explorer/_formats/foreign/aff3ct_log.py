"""AFF3CT's error-rate curves: its reference files, and what it prints, in any of its layouts."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from abs_explorer._formats.result_records import OTHER_CHANNEL, Setting, Totals
from abs_explorer._formats.text import Line, at, number, plain_label
from abs_explorer._runtime import checks
from abs_explorer._runtime.digest import digest
from abs_explorer._runtime.limits import MAX_FRAMES, MAX_N

_COUNTS = ["FRA", "BE", "FE"]
_USUAL = [*_COUNTS, "BER", "FER", "SIM_THR", "ET/RT"]
_SECTION = re.compile(r"#\s*(?:\* )?([A-Za-z][A-Za-z. ]{0,60}?)(?: ?-{2,}| parameters ?:)")
_PARAMETER = re.compile(r"#\s*\*{1,2} ([^=]{1,80})=(.*)")
_FLAG = re.compile(r"""(?<!\S)(--?[A-Za-z][\w-]*)[ =]["']?([\w.]+)""")
_START = re.compile(r"\[metadata\]|#\s*(Simulation p|P)arameters ?:")
_TIME = re.compile(r"\dh\d\d'\d\d")
_NUMBER = re.compile(r"[-−+]?\d[\d.,eE+-]*")


@dataclass
class _Run:
    """One start of the program."""

    head: list[str] = field(default_factory=list)
    values: dict[str, str] = field(default_factory=dict)
    """Printed parameters as ``section/name`` in lower case, and flags as typed."""
    rows: list[tuple[int, list[str], list[str]]] = field(default_factory=list)
    """Each row's line, headings and cells."""

    def text(self, *patterns: str) -> str:
        """The value of the first parameter to match the first pattern that matches any."""
        found = (v for one in patterns for key, v in self.values.items() if re.fullmatch(one, key))
        return next(found, "")

    def count(self, *patterns: str) -> int:
        """The number with which such a value starts, or 0."""
        match = re.match(r"[0-9]{1,9}\b", self.text(*patterns))
        return int(match[0]) if match else 0


def _cells(text: str) -> list[str]:
    return [cell.strip() for cell in re.split(r"\|+", text)]


def _with_bars(text: str) -> str:
    """A line as it was printed, before a spreadsheet put quotes and its own separator in it."""
    plain = text.strip('"').rstrip('",;\t')
    if "=" in plain or not re.match(r"[ \t]*[-−+]?\d|#.*\bFRA\b", plain):
        return plain if plain.startswith("#") else text
    separator = next((mark for mark in "|;\t," if plain.count(mark) > 5), "|")
    return plain.replace('"', "").replace(separator, "|")


def _is_row(text: str) -> bool:
    """Whether a line is meant as a row, even a damaged one. Prompts and messages are not."""
    if _NUMBER.fullmatch(text.partition("|")[0].strip()):
        return True
    return text[0] != "#" and text.count("|") > 6 and len(_NUMBER.findall(text)) > 4


def _runs(lines: Iterable[Line]) -> list[_Run]:
    runs, section, started = [_Run()], "", False
    headings: list[str] = []
    for line, raw in lines:
        text, run = " ".join(_with_bars(raw).replace("^C", "").split()), runs[-1]
        if not text:
            continue
        if _is_row(text):
            run.rows.append((line, headings, _cells(text)))
            continue
        if text[0] == "#" and re.search(r"\bFRA\b", text):
            headings = _cells(text.lstrip("#").upper())
            continue
        parameter, title = _PARAMETER.match(text), re.match(r"title ?=(.*)", text)
        flags = dict(_FLAG.findall(text)) if text[0] != "#" and text[0] != "(" else {}
        command, start = bool({"-N", "-K", "-C"} & set(flags)), _START.match(text)
        if (run.rows and (parameter or title or command)) or (started and (start or command)):
            runs.append(run := _Run())  # the one before may have been stopped before its first row
            headings, section, started = [], "", False
        if parameter:
            run.values.setdefault(f"{section}/{parameter[1].strip().lower()}", parameter[2].strip())
            started = True
        elif title:
            run.values["title"] = title[1].strip()
        elif command:
            run.values |= flags
        elif match := _SECTION.match(text):
            section = match[1].lower()
        if parameter or title or command:
            run.head.append(text)
    return [run for run in runs if run.rows]


def _size(run: _Run) -> tuple[int, int]:
    """(n, k), or zeros for a table copied without its parameters. Their K includes the CRC."""
    n = run.count(r".*/frame size \(n\)", r".*\(n\)", "-N", "--(enc-cw|pct-fra)-size", r".*n_cw\)")
    k = run.count(r".*\(k_info\)")
    if not k and (k := run.count(r".*\(k\)", "-K", "--(enc|src)-info-bits")):
        k -= run.count(r"crc/size.*", "--crc-size", "crc/type", "--crc-(type|poly)")
    if not (n and k):
        if not run.rows[0][1]:
            raise ValueError("an AFF3CT curve needs its parameters N and K, or its headings")
        return 0, 0
    return n, checks.integer("K", k, 1, checks.integer("N", n, 1, MAX_N))


def _bits_per_symbol(run: _Run) -> int:
    return run.count(".*/bits per symbol", "--(mdm|mod)-bps") or 1


def _channel(run: _Run) -> tuple[str, str]:
    """Our name for the channel, and words for the label unless it is the usual one."""
    channel = run.text("channel/type", ".*/channel type", "--chn-type").upper() or "AWGN"
    modem = run.text("(modem|modulator)/type", ".*/modulation type", "--(mdm|mod)-type").upper()
    if channel in ("BEC", "BSC"):
        return channel.lower(), ""
    bits = _bits_per_symbol(run)
    words = [] if modem in ("", "BPSK", "BPSK_FAST") else [modem]
    if words and modem in ("QAM", "PSK", "PAM") and 1 < bits <= 20:
        words = [f"{2**bits}-{modem}"]
    blocks = run.count(".*/gain occ.*") > 1 or run.text(".*/block fading.*") not in ("", "NO")
    if channel == "RAYLEIGH" and not words and not blocks:
        return "rayleigh", channel  # with a gain for each bit, as ours has
    words += [] if channel in ("AWGN", "AWGN_FAST") else [channel]
    return OTHER_CHANNEL if words else "awgn", " ".join(words)


def _setting(run: _Run, index: int) -> Setting:
    (n, k), (channel, unusual) = _size(run), _channel(run)
    code = run.text(r".*/code type \(c\)", "codec/type", "-C", "--sim-cde-type").upper()
    size = f"({n},{k})" if n else "curve"
    name = run.text("title") or (size if code in ("", "POLAR", "POLAR_MK") else f"{code} {size}")
    label = plain_label(f"AFF3CT {name[:150]} {unusual}")
    list_size = run.count(r".*lists \(l\)", "-L", "--dec-lists")
    if "SCL" not in run.text("decoder/type.*", "--dec-type"):  # some list decoders do not print L
        list_size = list_size or 1
    key = "a" + digest(run.head or run.rows, index)[:16]
    return Setting(label, "polar", n, k, 0, list_size, False, channel, 0.0, key)


def _noise(run: _Run, setting: Setting, row: dict[str, str]) -> float:
    wanted = ("EP", "EB/N0") if setting.channel in ("bec", "bsc") else ("EB/N0", "SNR")
    for name in wanted:
        if name in row:
            return checks.real(name, number(row[name], "a value"), -100, 100)
    if "ES/N0" in row and setting.n:
        bits = _bits_per_symbol(run) * setting.k / setting.n
        return round(number(row["ES/N0"], "a value") - 10 * math.log10(bits), 2)
    raise ValueError(
        f"the noise is given as {checks.show(next(iter(row)))}; it must be Eb/N0, or the EP of a "
        "channel that the parameters name as BEC or BSC"
    )


def _points(run: _Run, common: Setting) -> list[Totals]:
    """A terminal holds a point's row many times, as it grows; the last one counts."""
    points: dict[float, Totals] = {}
    noises = ["EP"] if common.channel in ("bec", "bsc") else ["ES/N0", "EB/N0"]
    for line, headings, cells in run.rows:
        with at(line):
            names = headings or noises + _USUAL
            if len(cells) == len(names) - 1 and names[:2] == ["ES/N0", "EB/N0"] != noises:
                names = names[1:]
            if len(names) > len(cells) > len(noises) + 5 and _TIME.search(cells[-1]):
                names = names[: len(cells)]  # some speeds are left out, but the row has its end
            if len(cells) != len(names):
                raise ValueError(
                    f"a row has {len(names)} columns, not {len(cells)}; the file may be truncated"
                )
            row = dict(zip(names, cells, strict=True))
            if missing := [name for name in _COUNTS if name not in row]:
                raise ValueError(f"the table has no column {missing[0]}")
            counts = [number(row[name], "a value") for name in _COUNTS]
            if not any(counts):
                continue
            frames = checks.count("frames", counts[0], 1, MAX_FRAMES)
            errors = checks.count("frame errors", counts[2], 0, frames)
            bit_errors = checks.count("bit errors", counts[1], 0, frames * (common.n or MAX_N))
            setting = replace(common, noise=_noise(run, common, row))
            setting.make_channel()
            points[setting.noise] = Totals(setting, frames, errors, bit_errors)
    return list(points.values())


def _told_apart(runs: list[_Run], settings: list[Setting]) -> list[Setting]:
    """Runs that share a label get their decoder added to it, and if need be their number."""
    decoders = [
        f"{run.text('decoder/type.*', '--dec-type')} L={setting.list_size or '?'}".strip()
        for run, setting in zip(runs, settings, strict=True)
    ]
    for additions in (decoders, [f"run {index + 1}" for index in range(len(runs))]):
        uses = Counter(setting.label for setting in settings)
        settings = [
            replace(one, label=plain_label(f"{one.label} {more}")) if uses[one.label] > 1 else one
            for one, more in zip(settings, additions, strict=True)
        ]
    return settings


def loads(lines: Iterable[Line]) -> list[Totals]:
    """The points of every run in a log, whose colours are already removed."""
    runs = _runs(lines)
    settings = _told_apart(runs, [_setting(run, index) for index, run in enumerate(runs)])
    points = [point for pair in zip(runs, settings, strict=True) for point in _points(*pair)]
    if not points:
        raise ValueError("an AFF3CT curve needs at least one row with frames")
    return points
