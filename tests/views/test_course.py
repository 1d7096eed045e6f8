"""What holds for the course as a whole: the shape of its pages, their links and their terms."""

import re
from collections import Counter
from urllib.parse import unquote

import pytest

from abs_explorer._serving.course import notebooks
from abs_explorer.views._kit.answers import all_tasks, tasks_of
from abs_explorer.views._kit.course import glossary, outline
from abs_explorer.views._kit.course.figures import figures_of
from tests.views.lessons import PAGES, calls, cells, markdown

LESSONS = [lesson.name for lesson in outline.LESSONS if lesson.name in PAGES]
SHOWN = [call for lesson in PAGES for call in calls(lesson)]


def test_the_outline_has_every_notebook():
    assert {path.name for path in notebooks()} == set(PAGES.values())


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_lesson_has_the_shape_of_the_course(lesson):
    tags = {tag for cell in cells(lesson) for tag in cell.metadata.get("tags", [])}
    source = "\n".join(cell.source for cell in cells(lesson))
    assert {"goals", "remember", "worksheet"} <= tags
    assert source.count("<details") >= 3
    assert "views.Task(" in source
    assert any(cell.get("outputs") for cell in cells(lesson)), "nothing for nbval to compare"
    assert not re.search(r"abs_explorer\._", source), "a worksheet uses only the public API"


@pytest.mark.parametrize("lesson", PAGES)
def test_links_lead_to_pages_and_to_terms_already_introduced(lesson):
    terms, order = glossary.by_anchor(), list(PAGES)
    for page, anchor in re.findall(r"\]\((\w+\.ipynb)[^#)]*#?([^)]*)\)", markdown(lesson)):
        assert page in PAGES.values()
        if page == outline.GLOSSARY and anchor:
            term = terms[unquote(anchor)]
            # The start page looks ahead on purpose.
            assert lesson == "start" or order.index(term.lesson.name) <= order.index(lesson), anchor


def test_each_term_is_defined_once_and_briefly():
    terms = glossary.all_terms()
    counts = Counter(glossary.anchor(term.word) for term in terms)
    assert [anchor for anchor, count in counts.items() if count > 1] == []
    assert [term.word for term in terms if not 10 < len(term.meaning) <= 360] == []
    assert [term.word for term in terms if "$" in term.meaning] == [], "plain text, not TeX"


def test_every_figure_is_on_a_page():
    listed = {(each, name) for each in outline.offering("figures") for name in figures_of(each)}
    assert {call[1:] for call in SHOWN if call[0] == "Figure"} == listed


def test_every_task_is_on_a_page():
    asked = [(*call[1:], *tasks_of(call[1]))[:2] for call in SHOWN if call[0] == "Task"]
    assert {"/".join(task) for task in asked} == set(all_tasks())


@pytest.mark.slow
@pytest.mark.parametrize("lesson", PAGES)
def test_no_two_views_of_a_page_share_a_link_parameter(make, lesson):
    counts = Counter(key for call in calls(lesson) for key in make(*call).settings)
    assert [key for key, count in counts.items() if count > 1] == []
    assert not counts.keys() & {"figure", "present", "theme", "token"}, "these belong to the page"
