"""The manual's shell examples run, and what it points to exists. Python examples are doctests."""

import re
import shlex
from pathlib import Path

import pytest

import abs_explorer
from abs_explorer._cli.main import main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.mark.slow
def test_the_command_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = re.findall(r"^abs-explorer (.*)", read("docs/commands.md"), re.MULTILINE)
    assert {main(shlex.split(line)) for line in lines} == {0}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    outside_code = re.sub(r"`[^`\n]+`", "code", read(page))
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", outside_code):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", read(target), re.MULTILINE)
            words = [re.sub(r"[^\w -]", "", heading.lower()) for heading in headings]
            assert anchor in [text.replace(" ", "-") for text in words]


def test_the_code_map_names_real_files_and_functions():
    entries = re.findall(r"`([\w/]+\.py)`(?:: ((?:`\w+`(?:, )?)+))?", read("docs/code-map.md"))
    assert len(entries) > 20
    for file, names in entries:
        source = read(f"abs_explorer/{file}")
        for name in re.findall(r"\w+", names):
            assert re.search(rf"^(def |class )?{name}\b", source, re.MULTILINE), name


def test_the_code_map_names_every_folder_and_only_real_ones():
    page, package = read("docs/code-map.md"), ROOT / "abs_explorer"
    folders = {path.parent for path in package.rglob("*.py")} - {package}
    shared = [one for one in folders if one.parent != package / "views"]  # lessons go unnamed
    assert [one for one in shared if f"{one.name}/" not in page] == []
    for name in re.findall(r"`([\w/]+/)`", page):
        assert "NAME" in name or (package / name).is_dir() or (ROOT / name).is_dir(), name


def test_the_api_page_names_everything_public():
    page = read("docs/api.md")
    assert [name for name in abs_explorer.__all__ if f"`{name}" not in page] == []
