"""The interactive figures of the course. Each also works in your own notebook.

>>> from abs_explorer import BEC, construct, views
>>> views.Layers(construct(32, BEC(0.3), family="abs"))
<Layers view>
"""

from importlib import import_module
from typing import Any

# A view is imported on first use, so that a page loads only the libraries it needs.
_MODULES = {
    "Overview": "_overview",
    "Polarization": "_polarization",
    "Erasures": "_erasures",
    "InformationSet": "_information_set",
    "Layers": "_layers",
    "SwapGame": "_swap_game",
    "SwapScores": "_swap_scores",
    "SwapSelection": "_swap_selection",
    "Formulas": "_formulas",
    "Scaling": "_scaling",
    "Encoder": "_encoder",
    "RowWeights": "_row_weights",
    "ListDecoder": "_list_decoder",
    "Quantization": "_quantization",
    "Construction": "_construction",
    "Simulation": "_simulation",
    "Task": "_task",
}

__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"there is no view {name!r}; the views are {', '.join(__all__)}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
