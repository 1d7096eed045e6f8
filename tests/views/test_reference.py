"""docs/views.md agrees with the views."""

import re
from pathlib import Path

import nbformat
import pytest

ROOT = Path(__file__).parents[2]
REFERENCE = (ROOT / "docs" / "views.md").read_text(encoding="utf-8")


def views_of(notebook):
    cells = nbformat.read(ROOT / "notebooks" / notebook, as_version=4).cells
    return re.findall(r"views\.(\w+)\(\)", "\n".join(cell.source for cell in cells))


PAGES = sorted(path.name for path in ROOT.glob("notebooks/*.ipynb") if views_of(path.name))


@pytest.mark.parametrize("notebook", PAGES)
def test_link_parameters_are_listed_and_no_two_views_of_a_page_share_one(make, notebook):
    taken = ["theme", "token"]
    for name in views_of(notebook):
        (listed,) = re.findall(rf" \| `{name}` \|.*\|(.*)\|", REFERENCE)
        assert re.findall(r"`(\w+)`", listed) == list(make(name).settings)
        taken += listed.replace("`", "").split()
    assert len(set(taken)) == len(taken) > 2


@pytest.mark.parametrize(("notebook", "query"), re.findall(r"`(\w+\.ipynb)\?(\S+)`", REFERENCE))
def test_an_example_link_is_accepted(make, monkeypatch, notebook, query):
    monkeypatch.setenv("QUERY_STRING", query)
    used = set()
    for view in map(make, views_of(notebook)):
        assert view.message.kind != "error", view.message.text
        used |= {key for key, value in view.page.settings.items() if value is not None}
    assert used >= set(re.findall(r"(\w+)=", query))
