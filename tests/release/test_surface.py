"""What a release made public is still there. Additions are free; nothing may go or change."""

import json
from pathlib import Path
from urllib.parse import urlencode

import pytest

from abs_explorer._serving.course import RENAMED, course_folder
from abs_explorer._serving.moved import new_address
from tests.release.surface import (
    command_surface,
    link_values,
    open_view,
    python_surface,
    shown_views,
)

RELEASES = {
    path.parent.name: json.loads(path.read_text(encoding="utf-8"))
    for path in Path(__file__).parent.glob("*/surface.json")
}


@pytest.fixture(params=RELEASES)
def released(request):
    return RELEASES[request.param]


def accepts(today, then):
    """Whether every call that fitted the parameters ``then`` means the same today."""
    by_name = {name: (place, kind, default) for place, (name, kind, default) in enumerate(today)}
    for place, (name, kind, default) in enumerate(then):
        if name not in by_name or default not in ("required", by_name[name][2]):
            return False
        if kind != "KEYWORD_ONLY" and by_name[name][:2] != (place, kind):
            return False
    old = {name for name, _, _ in then}
    return all(d != "required" or kind.startswith("VAR") for n, kind, d in today if n not in old)


def test_a_changed_signature_is_noticed():
    a, b = ["a", "POSITIONAL_OR_KEYWORD", "required"], ["b", "POSITIONAL_OR_KEYWORD", "1"]
    assert accepts([a, b], [a])
    assert not any([accepts([b, a], [a, b]), accepts([b, a], [b]), accepts([a], [a, b])])
    assert not accepts([a, ["b", b[1], "2"]], [a, b])


def test_names_and_arguments(released):
    today = python_surface()
    assert set(released["python"]) - set(today) == set()
    calls = {name: then for name, then in released["python"].items() if then is not None}
    assert [name for name, then in calls.items() if not accepts(today[name], then)] == []


def test_commands_and_flags(released):
    today = command_surface()
    for flag, then in released["commands"].items():
        now = today[flag]
        assert now["default"] == then["default"], flag
        assert not now["choices"] or set(then["choices"]) <= set(now["choices"]), flag
        assert now["required"] <= then["required"], flag
    commands = {flag.split()[0] for flag in released["commands"]}
    added = [flag for flag in today.keys() - released["commands"] if flag.split()[0] in commands]
    assert [flag for flag in added if today[flag]["required"]] == []


def test_a_link_to_a_released_page_leads_to_its_view(released):
    for page, shown in released["pages"].items():
        for name in shown:
            query = urlencode(released["links"].get(name, {}))
            address = new_address(page, query) if page in RENAMED else f"{page}?{query}"
            today, _, kept = address.partition("?")
            assert kept == query
            assert name in shown_views(course_folder() / today), (page, name)


@pytest.mark.slow
def test_a_link_with_every_parameter_opens(released, monkeypatch):
    for name, values in released["links"].items():
        monkeypatch.setenv("QUERY_STRING", urlencode(values))
        view = open_view(name)
        assert view.message.kind != "error", (name, view.message.text)
        assert link_values(view).items() >= values.items(), name
