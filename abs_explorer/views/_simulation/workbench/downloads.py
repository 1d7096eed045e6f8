"""The files that the workbench gives, and the limits on the curves that it takes."""

from collections.abc import Sequence
from importlib.util import find_spec

from abs_explorer._files import figure
from abs_explorer._files.curves import rows_of
from abs_explorer._formats import curves_zip
from abs_explorer._simulation.point import Point, has_rate
from abs_explorer.views._kit.inputs.files import MAX_UPLOAD
from abs_explorer.views._kit.markup import plural
from abs_explorer.views._kit.picture import Picture

from .collection import Collection, Curve

MAX_CURVES, MAX_POINTS = 48, 1200
"""Every curve is drawn again several times a second while a run goes on."""

FORMATS = {"zip": "All curves (ZIP)", "csv": "Counts (CSV)", "estimates": "Estimates (CSV)"} | {
    name: f"Figure ({name.upper()})" for name in figure.FORMATS
}
_NAMES = {"zip": "curves.zip", "csv": "results.csv", "estimates": "estimates.csv"}


def _fits(curves: Sequence[Curve]) -> bool:
    return len(curves) <= MAX_CURVES and sum(len(one.points) for one in curves) <= MAX_POINTS


def check_opened(points: Sequence[Point], collection: Collection) -> None:
    """Raise unless the page can draw a file's points beside those that it has."""
    if not any(map(has_rate, points)):
        raise ValueError("the file holds no error rate to draw")
    if any(point.ebn0_db is None for point in points):
        raise ValueError("this page draws curves against Eb/N0, for AWGN or fading, and no others")
    joined = collection.only()
    joined.add(points[: MAX_POINTS + 1])
    if len(points) > MAX_POINTS or not _fits(list(joined.curves().values())):
        raise ValueError(
            f"with this file the page would have more than {MAX_CURVES} curves or {MAX_POINTS:,} "
            "points; remove some curves, or use abs-explorer plot"
        )


def _format_of(curve: Curve) -> str:
    """The narrowest format that holds the curve."""
    return "zip" if not curve.ours else "estimates" if curve.key.estimated else "csv"


def _nothing(format: str) -> ValueError:
    button = "Estimate" if format == "estimates" else "Run"
    return ValueError(f"There is nothing to download as “{FORMATS[format]}”. Press {button} first.")


def _as_shown(shown: Picture, format: str) -> tuple[str, bytes, str]:
    """A browser has no matplotlib, and can only give the page's own picture."""
    if format != "svg":
        raise ValueError(
            f"A {format.upper()} figure cannot be made in the browser. Download "
            f"“{FORMATS['svg']}”, or download “{FORMATS['zip']}” and draw them with the command "
            "abs-explorer plot on a computer where abs-explorer is installed."
        )
    return "curves.svg", shown.as_file(), "curves.svg holds only the picture."


def _picture(drawn: Sequence[Curve], shown: Picture, format: str) -> tuple[str, bytes, str]:
    """A saved figure has one channel on its axis, so it takes that of the first curve."""
    curves = [curve for curve in drawn if curve.points]
    if not curves:
        raise _nothing(format)
    if not find_spec("matplotlib"):
        return _as_shown(shown, format)
    first = next((curve.key.channel for curve in curves if curve.points[0].channel), None)
    held = [one for one in curves if one.key.channel == first or not one.points[0].channel]
    name, lacking = f"curves.{format}", len(curves) - len(held)
    content = figure.render(figure.plot(point for one in held for point in one.points), format)
    without = f", without {plural(lacking, 'curve')} on the other channel" * bool(lacking)
    return name, content, f"{name} holds only the picture{without}."


def write(
    everything: Collection, drawn: Sequence[Curve], shown: Picture, format: str
) -> tuple[str, bytes, str]:
    """A file's name and content, and a sentence on what it holds and what it lacks."""
    if format not in _NAMES:
        return _picture(drawn, shown, format)
    curves = list(everything.curves().values())
    held = [curve for curve in curves if format in ("zip", _format_of(curve))]
    if not held:
        raise _nothing(format)
    name, rows = _NAMES[format], rows_of([point for curve in held for point in curve.points])
    content = curves_zip.dumps(rows) if format == "zip" else curves_zip.members(rows)[name]
    said = f"{name} holds {plural(len(held), 'curve')}"
    if lacking := len(curves) - len(held):
        said += f", and lacks {lacking} of another kind. “{FORMATS['zip']}” holds them all."
    else:
        said += ": all that the page has."
    if len(content) > MAX_UPLOAD or not _fits(held):
        said += " It is too large for a page to open again; load() in a notebook opens it."
    return name, content, said
