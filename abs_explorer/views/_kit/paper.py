"""A view for printing. It is sent ahead, since a browser prints without waiting for Python."""

from collections.abc import Container, Iterator
from typing import Any

import ipywidgets as widgets

from . import markup
from .controls import Stepper


def in_words(widget: Any, settings: Container[Any]) -> Iterator[str]:
    """The label and value of each of ``settings`` that ``widget`` has on offer."""
    if "abs-hidden" in widget._dom_classes or getattr(widget, "disabled", False):
        return
    for child in getattr(widget, "children", ()):
        yield from in_words(child, settings)
    if widget not in settings or isinstance(widget, Stepper) or widget.value == "":
        return
    if isinstance(widget, widgets.Checkbox):
        yield from [f"✓ {widget.description}"] * widget.value
    else:
        value = widget.options[widget.index][0] if hasattr(widget, "options") else widget.value
        yield f"{widget.description}: {value:{getattr(widget, 'readout_format', '')}}"


def still(widget: Any) -> str:
    """The text and pictures in ``widget``, laid out by the same classes. Controls are left out."""
    classes = list(widget._dom_classes)
    if "abs-hidden" in classes:
        return ""
    if isinstance(widget, Stepper):
        classes, content = ["abs-stepper"], f"<output>{markup.escape(widget.caption)}</output>"
    elif isinstance(widget, widgets.Box):
        classes += ["widget-box", *["widget-vbox"] * isinstance(widget, widgets.VBox)]
        content = "".join(map(still, widget.children))
    elif isinstance(widget, widgets.HTML):
        content = widget.value
    elif "abs-picture" in classes:
        content = f'{widget.head}<div class="abs-canvas">{widget.svg}</div>'
    else:
        return ""
    return content and f'<div class="jupyter-widgets {" ".join(classes)}">{content}</div>'
