"""The union bound of one code, term by term."""

from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.source import erasure_design
from abs_explorer.views._kit.results import wording
from abs_explorer.views._kit.sharing.prepared import prepared_cache
from abs_explorer.views._kit.view import View

from .rival import chance

HEAVIEST = 16


@prepared_cache
def spectrum() -> dict[int, int]:
    """The lightest codewords of the (64, 32) polar code of the lesson on soft decisions."""
    code = erasure_design(64, 0.5, "polar").code(32)
    return code.weight_spectrum(HEAVIEST, workers=1)


class Union(View):
    """Count times chance, for each weight."""

    def __init__(self) -> None:
        super().__init__()
        self.ebn0 = self.setting("union_ebn0", controls.slider("Eb/N0 in dB", 2.0, 1.0, 7.0, 0.5))
        self.table, self.story = controls.html(), controls.html("story")
        self.show(controls.panel(self.ebn0), self.table, self.story)

    def draw(self) -> None:
        chances = {weight: chance(weight, self.ebn0.value) for weight in spectrum()}
        terms = {weight: count * chances[weight] for weight, count in spectrum().items()}
        self.total, lightest = sum(terms.values()), min(terms)
        rows = [
            [
                weight,
                f"{count:,}",
                f"×&nbsp;{wording.rate(chances[weight])}",
                f"= <b>{wording.rate(terms[weight])}</b>",
                _bar(terms[weight] / self.total),
            ]
            for weight, count in spectrum().items()
        ]
        head = "Weight w", "Codewords, A<sub>w</sub>", "Chance of each", "Together", "Share of sum"
        self.table.value = markup.table(head, rows)
        share = terms[lightest] / self.total
        verdict = (
            "So the lightest codewords alone all but settle the sum."
            if share > 0.8
            else "The noise is still so strong that heavier codewords, being many, matter too."
        )
        self.story.value = (
            f"These terms add up to <b>{wording.rate(self.total)}</b>, and {share:.0%} of that "
            f"comes from weight {lightest}. {verdict}"
        )


def _bar(share: float) -> str:
    look = f"width:{9 * share:.2f}vw;height:.9em;background:var(--abs-polar);display:inline-block"
    return f'<span style="{look}"></span> {share:.0%}'
