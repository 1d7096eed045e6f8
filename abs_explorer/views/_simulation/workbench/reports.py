"""What the workbench says, derived from the curves on the page."""

from collections.abc import Callable, Sequence

from abs_explorer._formats.result_records import Setting
from abs_explorer._simulation.point import setting_of
from abs_explorer.views._kit import markup
from abs_explorer.views._kit.results import wording

from .collection import FILE, STORED, Curve
from .gains import why_no_crossing
from .growth import Goal


def _reach(curve: Curve, fer: float) -> int:
    """How many points lead down to the first at or below ``fer``; all, if none is so low."""
    low = (index + 1 for index, point in enumerate(curve.points) if point.fer <= fer)
    return next(low, len(curve.points))


def after_counting(curves: Sequence[Curve], goal: Goal) -> str:
    """How far the chosen curves meet the goal of a run that has ended by itself. Plain text."""
    for curve in curves:
        for point in curve.points[: _reach(curve, goal.fer)]:
            if point.frame_errors < goal.errors:
                return (
                    f"Done, but {curve.label} reached the frame limit at {point.ebn0_db:g} dB, "
                    f"with {point.frame_errors} of {goal.errors} errors."
                )
    beyond = (point for curve in curves for point in curve.points[_reach(curve, goal.fer) :])
    short = sum(point.frame_errors < goal.errors for point in beyond)
    said = f"Done: every chosen curve is below the target, with at least {goal.errors} errors"
    if not short:
        return f"{said} at each point."
    fewer = markup.plural(short, "point")
    return f"{said} at each point down to it. Further down, fewer are counted at {fewer}."


def after_estimating(curves: Sequence[Curve], fer: float, runs: int) -> str:
    """The same for the estimates of the chosen curves."""
    for curve in curves:
        if all(point.fer > fer for point in curve.points):
            return f"Done, but {curve.label} ends above the target. Choose a lower one to go on."
    return f"Done: every chosen curve is estimated down to the target, from up to {runs} runs."


def not_resumed(curves: Sequence[Curve], differences: Callable[[Setting], str]) -> list[str]:
    """What keeps Run from going on from the curves of opened files. Plain text."""
    reasons: dict[str, list[str]] = {}
    for curve in curves:
        if curve.ours and curve.code is None and FILE in curve.origin:
            reasons.setdefault(differences(setting_of(curve.points[0])), []).append(curve.label)
    return [
        f"The chosen settings do not go on from {first}{f' and {len(rest)} more' * bool(rest)}, "
        f"measured with {differs}."
        for differs, (first, *rest) in reasons.items()
        if differs
    ]


def advice(curves: Sequence[Curve], fer: float) -> str:
    """What to do next, as HTML."""
    chosen = [curve for curve in curves if curve.code and curve.points]
    if not chosen:
        what = "Nothing is measured yet"
        if any(curve.points for curve in curves):
            what = "The chosen codes are not on the figure yet"
        return f"{what}. <b>Press Run</b> to build and measure."
    if all(why_no_crossing(curve, fer).startswith("ends above") for curve in chosen):
        return (
            f"The chosen curves end above {wording.rate(fer)}, where the gain is to be read. "
            "<b>Read it at a higher FER</b>, below the figure, or go further down."
        )
    if all(curve.origin == STORED for curve in curves if curve.points):
        return "These curves are stored. Run counts more frames, and Estimate uses splitting."
    return "Run and Estimate go on from the chosen curves. Download keeps them all."
