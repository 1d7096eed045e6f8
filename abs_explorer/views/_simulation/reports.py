"""What the workbench says, derived from the curves on the page."""

from collections.abc import Sequence

from abs_explorer.views._kit import markup
from abs_explorer.views._kit.results import wording

from .collection import STORED, Curve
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
    return (
        f"Done: every curve is below the target, with at least {goal.errors} errors at each point"
        + (
            f" down to it. Further down, fewer are counted at {markup.plural(short, 'point')}."
            if short
            else "."
        )
    )


def after_estimating(curves: Sequence[Curve], fer: float, runs: int) -> str:
    """The same for the estimates of the chosen curves."""
    for curve in curves:
        if all(point.fer > fer for point in curve.points):
            return f"Done, but {curve.label} ends above the target. Choose a lower one to go on."
    return f"Done: every curve is estimated down to the target, from up to {runs} runs."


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
