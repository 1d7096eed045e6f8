"""The steps before the page template is filled in. Its conf.json names ``CoursePage``."""

import re
from typing import Any

from jinja2.bccache import Bucket, BytecodeCache
from nbconvert.preprocessors import Preprocessor
from traitlets import Bool

from abs_explorer.views._kit import answers
from abs_explorer.views._kit.course import glossary, outline

from .course import NEW_START_PAGE, drop_answers

_FIGURE = re.compile(r"""views\.(?:Figure\(.*?,\s*["']|(?!Task|Figure)(?=[A-Z]))(\w+)""")


class _CompiledTemplates(BytecodeCache):
    def __init__(self) -> None:
        self._compiled: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.bytecode_from_string(self._compiled.get(bucket.key, b""))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._compiled[bucket.key] = bucket.bytecode_to_string()


class ReuseTemplates(Preprocessor):
    """Voila would compile the template for every page, which is a third of the server's work."""

    _templates = _CompiledTemplates()

    def preprocess(self, nb: Any, resources: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
        exporter: Any = self.parent
        exporter.environment.bytecode_cache = self._templates
        return nb, resources


class CoursePage(Preprocessor):
    """Adds ``resources["course"]`` and each figure's name; leaves out the answers if asked to."""

    show_answers = Bool(True, help="Whether the tasks' folded answers are shown.").tag(config=True)

    def preprocess(self, nb: Any, resources: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
        if not self.show_answers:
            drop_answers(nb)
        for cell in nb.cells:
            if cell.cell_type == "code" and (found := _FIGURE.search(cell.source)):
                cell.metadata["figure"] = found[1]
        page = f"{resources['metadata']['name']}.ipynb"
        page = outline.START.page if page == NEW_START_PAGE else page
        pages = [outline.START, *outline.LESSONS]
        here = next((lesson for lesson in pages if lesson.page == page), None)
        text = "\n".join(cell.source for cell in nb.cells)
        resources["course"] = {
            "pages": pages,
            "parts": {
                part: [each for each in pages if each.part == part] for part in outline.PARTS
            },
            "here": here,
            "tasks": list(answers.all_tasks()) if here == outline.START else [],
            "terms": {
                anchor: [term.word, term.meaning, term.lesson.page, term.lesson.place]
                for anchor, term in glossary.by_anchor().items()
                if f"{outline.GLOSSARY}#{anchor}" in text
            },
        }
        return nb, resources
