"""Read what a view has plotted."""

import re
from html import unescape
from xml.etree import ElementTree

import numpy as np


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
