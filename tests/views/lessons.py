"""Read the notebooks, and check a lesson's text and tasks. Each lesson's own tests call these."""

import ast
import functools
import re

import nbformat

from abs_explorer import views
from abs_explorer._serving.course import course_folder
from abs_explorer.views._kit.answers import tasks_of
from abs_explorer.views._kit.course import outline

PAGES = {
    name: page
    for name, page in [
        *((lesson.name, lesson.page) for lesson in (outline.START, *outline.LESSONS)),
        ("glossary", outline.GLOSSARY),
    ]
    if (course_folder() / page).exists()
}


@functools.cache
def cells(lesson):
    return nbformat.read(course_folder() / PAGES[lesson], as_version=4).cells


def markdown(lesson):
    """A lesson's Markdown on one line."""
    return " ".join(" ".join(c.source.split()) for c in cells(lesson) if c.cell_type == "markdown")


def prose(lesson):
    """The same, with each link reduced to its words."""
    return re.sub(r"\[([^\[\]]*)\]\([^\s)]*\)", r"\1", markdown(lesson))


def calls(lesson):
    """(name, arguments...) of each view on a lesson's page, such as ("Figure", "layers", "sum")."""
    shown = [
        cell.source
        for cell in cells(lesson)
        if cell.cell_type == "code" and "worksheet" not in cell.metadata.get("tags", [])
    ]
    return [
        (node.func.attr, *map(ast.literal_eval, [*node.args, *(k.value for k in node.keywords)]))
        for source in shown
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Call) and ast.unparse(node.func).startswith("views.")
    ]


def check_prose(lesson, claims, settings=(), quoted=()):
    """Each computed claim is in the text word for word, and no other number is.

    ``settings`` are numbers that a task or a definition chooses, and ``quoted`` are phrases that
    the lesson gives as someone else's. Whole numbers below 100 are not looked for.
    """
    rest = text = prose(lesson)
    for claim in sorted([*claims, *quoted], key=len, reverse=True):
        assert claim in text, claim
        rest = rest.replace(claim, " ")
    unchecked = set(re.findall(r"\d+\.\d+|\d{3,}", rest)) - set(settings)
    assert not unchecked, unchecked


def verdict(lesson, name, answer):
    """The message under a task's box after this answer."""
    task = views.Task(lesson, name)
    task.answer.value = answer
    task.check.click()
    return task.message


def check_answers(lesson, answers):
    """``answers`` is {task: (right answers, wrong answers)}, for every task of the lesson.

    The wrong ones may be a dict, from each answer to words that its hint must have.
    """
    assert set(answers) == set(tasks_of(lesson))
    for name, (right, wrong) in answers.items():
        assert right and wrong
        for answer in [*right, *wrong]:
            message = verdict(lesson, name, answer)
            expected = "success" if answer in right else "info"
            assert message.kind == expected, (name, answer, message.text)
            if isinstance(wrong, dict):
                assert wrong.get(answer, "") in message.text, (name, answer)
