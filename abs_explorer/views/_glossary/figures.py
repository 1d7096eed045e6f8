"""The list of terms, with a search box."""

from abs_explorer.views._kit import controls
from abs_explorer.views._kit.course import glossary
from abs_explorer.views._kit.markup import escape
from abs_explorer.views._kit.view import View


def _entry(anchor: str, term: glossary.Term) -> str:
    lesson = term.lesson
    return (
        f'<div id="{anchor}"><dt>{escape(term.word)}</dt>'
        f'<dd>{escape(term.meaning)} <a href="{lesson.page}">{lesson.place}</a></dd></div>'
    )


class Terms(View):
    """Every term in alphabetical order, with the lesson that introduces it."""

    tools = False

    def __init__(self) -> None:
        super().__init__()
        self.add_class("abs-glossary")
        self.terms = dict(sorted(glossary.by_anchor().items()))
        self.search = controls.text_box("Find a word", placeholder="such as frozen")
        self.search.continuous_update = True
        self.watch(self.search)
        self.entries = controls.html()
        self.show(controls.panel(self.search), self.entries)

    def draw(self) -> None:
        wanted = self.search.value.strip().casefold()
        found = "".join(
            _entry(anchor, term)
            for anchor, term in self.terms.items()
            if wanted in f"{term.word} {term.meaning}".casefold()
        )
        self.entries.value = f"<dl>{found}</dl>" if found else "<p>No term has these letters.</p>"


FIGURES = {"terms": Terms}
