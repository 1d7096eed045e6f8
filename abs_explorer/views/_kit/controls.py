"""Controls with whole labels, and the boxes that lay them out."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from .theme import asset


def _styled(widget: Any, *classes: str) -> Any:
    for name in classes:
        widget.add_class(f"abs-{name}")
    return widget


def _decimal(value: float) -> float:
    return round(value, 12) + 0.0  # adding 0.0 turns −0.0 into 0.0


class _DecimalSlider(widgets.FloatSlider):
    """A browser computes the value from the handle's place, and so sends 2.000000000000001 for 2.

    Python gets the decimal. The browser keeps its own spelling, since a correction would move the
    handle, which would send the value again.
    """

    _in_browser = math.nan

    @staticmethod
    def _receive(value: float, slider: "_DecimalSlider") -> float:
        slider._in_browser = value
        return _decimal(value)

    @staticmethod
    def _spell(value: float, slider: "_DecimalSlider") -> float:
        return slider._in_browser if _decimal(slider._in_browser) == value else value

    value = traitlets.CFloat().tag(sync=True, from_json=_receive, to_json=_spell)


def slider(label: str, value: float, low: float, high: float, step: float = 1) -> Any:
    """A slider, of integers if ``step`` is an int."""
    common = {"description": label, "value": value, "min": low, "max": high, "step": step}
    if isinstance(step, int):
        return _styled(widgets.IntSlider(**common), "control")
    decimals = len(f"{step:f}".rstrip("0").partition(".")[2])
    return _styled(_DecimalSlider(**common, readout_format=f".{decimals}f"), "control")


def _options(options: Mapping[Any, str] | Iterable[Any]) -> list[tuple[str, Any]]:
    if isinstance(options, Mapping):
        return [(label, value) for value, label in options.items()]
    return [(str(value), value) for value in options]


def choice(label: str, options: Mapping[Any, str] | Iterable[Any], value: Any) -> Any:
    """A drop-down of values, or of ``{value: label}``."""
    dropdown = widgets.Dropdown(description=label, options=_options(options), value=value)
    return _styled(dropdown, "control")


def choice_slider(label: str, options: Mapping[Any, str] | Iterable[Any], value: Any) -> Any:
    """A slider over a list of values, such as powers of two."""
    control = widgets.SelectionSlider(description=label, options=_options(options), value=value)
    return _styled(control, "control")


def set_options(control: Any, options: Mapping[Any, str] | Iterable[Any], fallback: Any) -> None:
    """Change what a choice offers. It keeps its value if it can, or else takes ``fallback``."""
    pairs, value = _options(options), control.value
    if list(control.options) != pairs:
        control.options = pairs
        control.value = value if value in [option for _, option in pairs] else fallback


def number_box(label: str, value: float, low: float, high: float, step: float = 1) -> Any:
    """A box for a number, an integer if ``step`` is an int."""
    kind = widgets.BoundedIntText if isinstance(step, int) else widgets.BoundedFloatText
    return _styled(kind(description=label, value=value, min=low, max=high, step=step), "control")


def text_box(label: str, value: str = "", placeholder: str = "") -> Any:
    """A line of text, which changes on Enter or on leaving the box."""
    box = widgets.Text(value, description=label, placeholder=placeholder, continuous_update=False)
    return _styled(box, "control")


def checkbox(label: str, value: bool = False) -> Any:
    """A tick box."""
    return widgets.Checkbox(value, description=label, indent=False)


def html(*classes: str) -> Any:
    """A block of HTML, hidden while empty. ``story`` keeps its height; ``note`` is small print."""
    return _styled(widgets.HTML(), *classes)


def panel(*children: Any) -> Any:
    """A shaded row of controls, which wraps."""
    return _styled(widgets.Box(children), "controls")


def row(*children: Any) -> Any:
    """A row of buttons, which wraps."""
    return _styled(widgets.Box(children), "buttons")


def columns(*children: Any) -> Any:
    """Figures side by side on a wide screen, and one under another on a narrow one."""
    return _styled(widgets.Box(children), "columns")


def stack(*children: Any) -> Any:
    """One thing under another."""
    return _styled(widgets.VBox(children), "stack")


def status(*children: Any) -> Any:
    """A job, a message and a note that share one line. The note gives way to the other two."""
    return _styled(widgets.VBox(children), "status")


def set_class(widget: Any, name: str, on: bool) -> None:
    """Give a widget one of the theme's classes, or take it away."""
    (widget.add_class if on else widget.remove_class)(f"abs-{name}")


def set_visible(widget: Any, visible: bool) -> None:
    """Show or hide a widget."""
    set_class(widget, "hidden", not visible)


class State(traitlets.HasTraits):
    """Text that belongs in a page's link but has no control of its own."""

    value = traitlets.Unicode()


class Index(traitlets.HasTraits):
    """Likewise for a whole number, which is kept from ``min`` to ``max``."""

    min = traitlets.Int(1)
    max = traitlets.Int(1)
    value = traitlets.Int(1)

    @traitlets.validate("value")
    def _clamp(self, proposal: Any) -> int:
        return max(self.min, min(self.max, proposal["value"]))

    @traitlets.observe("max")
    def _shorten(self, change: Any) -> None:
        self.value = min(self.value, self.max)


class Stepper(anywidget.AnyWidget, Index):
    """Restart, Back, Next, Play and a slider, over the steps 0 to ``max``.

    Play waits until a step is ``drawn`` before it asks for the next.
    """

    _esm = asset("stepper.js")
    min = traitlets.Int(0)
    value = traitlets.Int(0).tag(sync=True)
    max = traitlets.Int(0).tag(sync=True)
    drawn = traitlets.Int(0).tag(sync=True)
    interval = traitlets.Int(900).tag(sync=True)
    description = traitlets.Unicode("Step").tag(sync=True)
    caption = traitlets.Unicode().tag(sync=True)

    def resize(self, last: int) -> None:
        """Change the last step. A stepper that stood at its end stays at the end."""
        at_end = self.value == self.max
        self.max = last
        if at_end:
            self.value = last
