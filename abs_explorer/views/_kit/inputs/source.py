"""Where a view's design comes from: the user's own, or the controls of a BEC."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any

from abs_explorer._codes.design import Design
from abs_explorer._construction.build import construct
from abs_explorer._theory.channels import BEC
from abs_explorer._theory.structure import FAMILY_NAMES
from abs_explorer.views._kit import controls
from abs_explorer.views._kit.view import View

ERASURE_LABEL = "Erasure probability ε"


@lru_cache(maxsize=8)
def erasure_design(n: int, erasure: float, family: str) -> Design:
    """A design for a BEC, kept so that stepping through it computes nothing."""
    return construct(n, BEC(erasure), family)


class Source:
    """Adds ε, and n if there is a choice of ``lengths``, unless the user brought a design.

    ``prefix`` keeps the link keys of several views on one page apart.
    """

    def __init__(
        self,
        view: View,
        design: Design | None,
        n: int,
        lengths: Iterable[int] = (),
        prefix: str = "",
        changed: Callable[[], None] | None = None,
    ) -> None:
        self.given, self._n = design, n
        self.erasure = controls.slider(ERASURE_LABEL, 0.5, 0.0, 1.0, 0.01)
        self.length = controls.choice("Length n", lengths, n) if lengths else None
        self.controls: list[Any] = []
        if design is None:
            if self.length:
                self.controls.append(view.setting(f"{prefix}n", self.length, changed))
            self.controls.append(view.setting(f"{prefix}eps", self.erasure))

    @property
    def n(self) -> int:
        """The code length."""
        if self.given:
            return self.given.n
        return self.length.value if self.length else self._n

    def design(self, family: str) -> Design:
        """The user's design, or else the one of this family for the controls."""
        return self.given or erasure_design(self.n, round(self.erasure.value, 12), family)


def layer_choice(design: Design | None, size: int) -> Any:
    """A drop-down of the layers that have swaps to score and few enough to click on."""
    sizes = [2**depth for depth in range(2, 9) if design is None or 2**depth <= design.n]
    if not sizes:
        raise ValueError("this view needs a design with n of at least 4, not 2")
    return controls.choice("Layer size", sizes, min(size, sizes[-1]))


def family_choice() -> Any:
    """A drop-down of the three families."""
    return controls.choice("Family", FAMILY_NAMES, "abs")


def message_bits(k: int, n: int) -> Any:
    """A slider for k."""
    return controls.slider("Message bits k", k, 1, n)


def keep_rate(k: Any, largest: int) -> None:
    """Give the slider ``k`` a new end, keeping its handle about where it is."""
    value = round(k.value / k.max * largest)
    k.max = largest
    k.value = value
