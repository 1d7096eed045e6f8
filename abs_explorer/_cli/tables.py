"""Points as lines of text."""

import math

from abs_explorer._formats.estimate_records import FAILED_LISTING
from abs_explorer._simulation.point import Point, is_uncounted, setting_of
from abs_explorer._simulation.rare.point import Estimate

_SHAPE = "{:>8} {:>13} {:>7} {:>9} {:>21} {:>9} {:>10} {:>6}  {}"
_ESTIMATE_SHAPE = "{:>8} {:>14} {:>21} {:>5} {:>18}  {}"
_ENDINGS = {
    None: "",
    "errors": "",
    "precision": "",
    "runs": "ended on the run limit",
    "frames": "ended on the frame limit",
    "time": "ended on the time limit",
}


def heading(point: Point) -> str:
    """The curve's name and the column titles."""
    if point.estimated:
        columns = "Eb/N0", "estimated FER", "95% interval", "runs", "from light words", ""
        return f"{point.label}\n{_ESTIMATE_SHAPE.format(*columns).rstrip()}"
    noise = "noise" if point.ebn0_db is None else "Eb/N0"
    titles = noise, "frames", "errors", "FER", "95% interval", "BER", "undetected", "ML", ""
    decoding = ", adaptive" if point.adaptive else ""
    if point.decoder != "fast" and point.decoder not in point.label:
        decoding += f", {point.decoder}"
    name = f"{point.label}{decoding}; {setting_of(point).noise_name}"
    return f"{name}\n{_SHAPE.format(*titles).rstrip()}"


def _floor(point: Estimate) -> str:
    """The floor's share, and how far the listing went: heavier words may have been missed."""
    if point.listed_weight == FAILED_LISTING:
        return "missed: run again"
    return f"{point.floor / point.fer:.0%} to weight {point.listed_weight}" if point.fer else "-"


def row(point: Point) -> str:
    """One point."""
    low, high = point.fer_interval
    if isinstance(point, Estimate):
        rate = f"{point.ebn0_db:g}", f"{point.fer:.2e}", f"{low:.2e} to {high:.2e}", point.runs
        return _ESTIMATE_SHAPE.format(*rate, _floor(point), _ENDINGS[point.stopped_by]).rstrip()
    noise, ber = (
        f"{setting_of(point).noise:g}",
        "-" if math.isnan(point.ber) else f"{point.ber:.3e}",
    )
    if is_uncounted(point):
        return _SHAPE.format(noise, "-", "-", f"{point.fer:.3e}", "-", ber, "-", "-", "").rstrip()
    if not point.frames:
        return _SHAPE.format(noise, 0, *"------", "no frame finished")
    rates = f"{point.fer:.3e}", f"{low:.2e} to {high:.2e}", ber
    kinds = (
        "-" if count is None else count for count in (point.undetected_errors, point.ml_errors)
    )
    counts = noise, point.frames, point.frame_errors
    return _SHAPE.format(*counts, *rates, *kinds, _ENDINGS[point.stopped_by]).rstrip()


def latest(points: list[Estimate]) -> str:
    """A few words on an estimate under way."""
    if not points:
        return "Starting"
    return f"{points[-1].ebn0_db:g} dB: about {points[-1].fer:.1e} after {points[-1].runs} runs"
