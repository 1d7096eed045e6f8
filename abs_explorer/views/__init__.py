"""The interactive figures of the course. Each also works in your own notebook.

>>> from abs_explorer import BEC, construct, views
>>> views.Layers(construct(32, BEC(0.3), family="abs"))
<Layers view>
"""

from importlib import import_module
from typing import Any

# A view is imported on first use, so that a page loads only the libraries it needs.
_MODULES = {
    "Overview": "_start.overview",
    "Polarization": "_polarization.polarization",
    "Erasures": "_polarization.erasures",
    "InformationSet": "_polarization.information_set",
    "Layers": "_layers.layers",
    "SwapGame": "_layers.swap_game",
    "SwapScores": "_swap_scores.swap_scores",
    "SwapSelection": "_swap_scores.swap_selection",
    "Formulas": "_swap_scores.formulas",
    "Scaling": "_scaling.scaling",
    "Encoder": "_encoding.encoder",
    "RowWeights": "_distance.row_weights",
    "ListDecoder": "_list_decoding.list_decoder",
    "Quantization": "_construction.quantization",
    "Construction": "_construction.construction",
    "Simulation": "_simulation.workbench.simulation",
    "Figure": "_kit.course.figures",
    "Task": "_kit.task",
}

__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"there is no view {name!r}; the views are {', '.join(__all__)}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
