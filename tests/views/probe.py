"""Read what a view has plotted, and check that it is sound."""

import re
from html import unescape
from unittest import mock
from xml.etree import ElementTree

import ipywidgets
import numpy as np

from abs_explorer.views._kit.chart import Chart
from abs_explorer.views._kit.picture import Picture


def parts(picture, name):
    """The ``data-value`` of each element of a picture that is marked as this part."""
    elements = ElementTree.fromstring(picture.svg).iterfind(f".//*[@data-part='{name}']")
    return [element.get("data-value") for element in elements]


def numbers(picture, name):
    return np.array(parts(picture, name), float)


def points(picture, name):
    """The (x, y) of every vertex in the paths of this part."""
    elements = ElementTree.fromstring(picture.svg).iterfind(f".//*[@data-part='{name}']")
    path = "".join(element.get("d") for element in elements)
    return np.array(re.findall(r"[ML](\S+) ([-\d.]+)", path), float).reshape(-1, 2)


def curves(picture):
    """The heights of each curve of a plot, by its part."""
    paths = ElementTree.fromstring(picture.svg).iterfind(".//path[@data-part][@data-value]")
    return {one.get("data-part"): np.array(one.get("data-value").split(), float) for one in paths}


def keys(picture):
    return re.findall(r'data-key="([^"]*)"', picture.svg)


def text(widget):
    """The words of an HTML widget, with cells and tiles set apart by one space."""
    spaced = re.sub(r"</?(td|th|div|p|br|h4)\b[^>]*>|<b>", " ", widget.value)
    return " ".join(unescape(re.sub(r"<[^>]*>", "", spaced)).split())


def heights(mark):
    """The heights of a chart's bars, each of which is an outline of four points."""
    return mark.y[1::4]


def descendants(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from descendants(child)


def of_type(view, kind):
    return [widget for widget in descendants(view) if isinstance(widget, kind)]


def assert_sound(view):
    assert view.message.kind != "bug", view.message.text
    markup = [picture.svg for picture in of_type(view, Picture)]
    markup += [html.value for html in of_type(view, ipywidgets.HTML)]
    assert not re.search(r"\b(nan|None)\b(?! of)|(?<!=\")(?<!=\"-)\binf\b|np\.", "".join(markup))
    for picture in of_type(view, Picture):
        assert keys(picture) or not picture.svg or "Click" not in picture.hint, picture.hint
    for chart in of_type(view, Chart):
        for mark in chart.figure.marks:
            assert len(mark.x) == len(mark.y) <= 1100
            assert np.isfinite([mark.x, mark.y]).all()


def extremes(control):
    if hasattr(control, "options"):
        return [control.options[0][1], control.options[-1][1]]
    if isinstance(control.value, bool):
        return [False, True]
    return [control.min, control.max] if hasattr(control, "max") else [control.value]


def failed_frames(simulation):
    """The query of each link from the table of counts into the list decoder."""
    found = re.findall(r'href="05_list_decoding.ipynb\?([^"#]*)', simulation.counts.value)
    return list(map(unescape, found))


def download(view, format):
    """The (name, content) that Download hands to the browser, or None."""
    with mock.patch.object(view.page, "send") as send:
        view.files.format.value = format
        view.files.download.click()
    if not send.called:
        return None
    message, (content,) = send.call_args.args
    return message["download"], content
