"""A build replaces its own files and no others, and checks what it fetches."""

import json
import sys
from pathlib import Path

import pytest

from abs_explorer._browser import folders, packages
from abs_explorer._cli.main import main


def publish(tmp_path, folder, files):
    site = tmp_path / f"site-{len(list(tmp_path.iterdir()))}"
    for name, text in files.items():
        folders.put(site / name, text.encode())
    folders.publish(site, folder)


def contents(folder):
    found = {name: path.read_text() for name, path in folders.files_in(folder)}
    return {name: text for name, text in found.items() if name != folders.MANIFEST}


def test_a_new_build_removes_the_old_one_and_leaves_the_users_files(tmp_path):
    folder, own = tmp_path / "www", {"CNAME": "mine", ".nojekyll": "mine", "old/notes": "mine"}
    for name, text in own.items():
        folders.put(folder / name, text.encode())
    publish(tmp_path, folder, {"index.html": "1", "old/a.js": "1", "gone/deep/b.js": "1"})
    publish(tmp_path, folder, {"index.html": "2", "new/a.js": "2"})
    assert contents(folder) == own | {"index.html": "2", "new/a.js": "2"}
    assert not (folder / "gone").exists()


def test_a_file_of_the_users_is_never_replaced(tmp_path, capsys):
    folders.put(tmp_path / "index.html", b"my home page")
    assert main(["site", str(tmp_path)]) == 2
    assert "index.html was not written by this command" in capsys.readouterr().err
    assert main(["site", str(tmp_path / "index.html")]) == 2
    assert "is a file" in capsys.readouterr().err
    assert contents(tmp_path) == {"index.html": "my home page"}


def test_a_list_of_files_reaches_nothing_outside_its_folder(tmp_path):
    folder, outside = tmp_path / "www", tmp_path / "outside" / "kept"
    folders.put(outside, b"mine")
    folder.mkdir()
    (folder / "link").symlink_to(outside.parent)
    names = ["../outside/kept", str(outside), "link/kept", "link", "", "."]
    manifest = {"format": "abs-explorer site", "version": 1, "files": names}
    (folder / folders.MANIFEST).write_text(json.dumps(manifest))
    publish(tmp_path, folder, {"index.html": "1"})
    assert outside.read_text() == "mine"
    assert (folder / "link").is_symlink()


@pytest.mark.parametrize("text", ["", "[]", '{"format": "abs-explorer site", "version": 2}'])
def test_a_list_of_files_that_cannot_be_read_is_refused(tmp_path, text):
    (tmp_path / folders.MANIFEST).write_text(text)
    with pytest.raises(ValueError, match="damaged, or from a later release"):
        folders.check_target(tmp_path, ["index.html"])


def test_a_step_that_fails_leaves_nothing_for_the_next_build(tmp_path):
    def fail(folder):
        (folder / "half").touch()
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        folders.kept(tmp_path / "step", fail)
    assert list(tmp_path.iterdir()) == []
    made = folders.kept(tmp_path / "step", lambda folder: (folder / "whole").touch())
    assert folders.kept(made, fail) == made


def test_a_package_with_another_hash_is_refused(tmp_path, monkeypatch):
    def other_package(what, command):
        Path(command[-1].partition("=")[2], f"{what.replace('@', '-')}.tgz").write_text("other")

    monkeypatch.setattr(packages, "program", lambda name: sys.executable)
    monkeypatch.setattr(packages, "_fetch", other_package)
    with pytest.raises(ConnectionError, match="whose hash is not the pinned one"):
        packages.fetch_npm_packages(tmp_path)
    assert list(tmp_path.iterdir()) == []
