"""The paper's printed DBEC formulas, checked against sympy's derivation."""

import numpy as np

from abs_explorer._codes.design import Design
from abs_explorer._theory.transforms import PLAIN, STAGES, SWAP
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.given import check_design, erasure_channel
from abs_explorer.views._kit.inputs.source import erasure_design
from abs_explorer.views._kit.view import View

from .deduction import PLACES
from .pairs import SYMBOLS
from .polynomials import CHIPS, formula


class Formulas(View):
    """Printed beside derived, tried on a pair of BEC(0.5) or of your own ``design`` for a BEC."""

    def __init__(self, design: Design | None = None) -> None:
        own = erasure_design(256, 0.5, "abs") if design is None else check_design(design)
        erasure_channel(own)
        super().__init__()
        pairs = own.layers[min(1, len(own.layers) - 1)].dbec
        assert pairs is not None  # the channel is a BEC
        self.example = pairs[np.argmax(pairs[:, 3] * abs(pairs[:, 2] - pairs[:, 4]))]
        options = {
            (kind, stage): f"{SYMBOLS[kind][stage]} {PLACES[stage]} child{', swapped' * kind}"
            for kind in (PLAIN, SWAP)
            for stage in STAGES
        }
        self.transform = self.setting("formula", controls.choice("Child", options, (1, 1)))
        opened = controls.checkbox("Unfold the check of the paper's formulas", design is not None)
        self.opened = self.setting("appendix", opened)
        self.table, self.story = controls.html(), controls.html("story")
        self.fold = controls.stack(controls.panel(self.transform), self.table, self.story)
        self.show(self.opened, self.fold)

    def open_link(self, query: str) -> bool:
        """A link to a formula unfolds the view, unless it says otherwise."""
        unfolds = "formula=" in query and "appendix=" not in query
        return super().open_link(query + "&appendix=1" * unfolds)

    def draw(self) -> None:
        controls.set_visible(self.fold, self.opened.value)
        if not self.opened.value:
            self.table.value = self.story.value = ""
            return
        from abs_explorer._construction import symbolic  # sympy is slow to import

        both = symbolic.PRINTED[self.transform.value], symbolic.derive(*self.transform.value)
        agree = list(map(symbolic.same_on_simplex, *both))
        verdicts = [
            markup.span("good", "✓ same") if same else markup.span("bad", "✗ differs")
            for same in agree
        ]
        rows = zip(CHIPS, *(map(formula, each) for each in both), verdicts, strict=True)
        head = "", "Printed in the paper", "Derived by sympy", "Given p + q + r + s + t = 1"
        self.table.value = markup.table(head, rows, np.flatnonzero(~np.array(agree)).tolist())
        values = dict(zip(symbolic.PARAMETERS, self.example.tolist(), strict=True))
        printed, derived = (float(sum(term.subs(values) for term in each)) for each in both)
        self.story.value = (
            f"For a parent with the values ({', '.join(map(markup.number, self.example))}), the "
            f"printed five add up to <b>{printed:.4f}</b> and the derived five to "
            f"<b>{derived:.4f}</b>."
        )
