"""The arguments of serve, lab and notebooks, and copies that never overwrite."""

import errno
import io
import os
import re
import socket
from pathlib import Path

import nbformat
import pytest

from abs_explorer._cli.main import main
from abs_explorer._serving import course

CHECKOUT = Path(__file__).resolve().parents[2]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.ipynb")}


@pytest.mark.parametrize("command", [[], ["serve"], ["lab", "unused"]], ids=str)
def test_a_taken_port_is_named(command, capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        assert main([*command, "--no-browser", "--port", str(port)]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert f"port {port} on 127.0.0.1 is already in use" in line
    assert "--port" in line
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--port", "70000"], "from 0 to 65535, not 70000"),
        (["--port", "-1"], "from 0 to 65535, not -1"),
        (["--host", ""], "--host is empty"),
        (["--token", ""], "--no-token"),
        (["--token", "π"], "ASCII"),
        (["--max-pages", "0"], "at least 1"),
    ],
    ids=str,
)
def test_bad_options_are_refused(options, words, capsys):
    assert main(["serve", "--no-browser", *options]) == 2
    assert words in capsys.readouterr().err


def test_a_checkout_serves_its_own_notebooks():
    assert course.course_folder() == CHECKOUT / "notebooks"


def test_notebooks_copies_the_course(tmp_path, capsys):
    folder = tmp_path / "week 1" / "café"
    assert main(["notebooks", str(folder)]) == 0
    assert contents(folder) == contents(CHECKOUT / "notebooks")
    assert all(os.access(path, os.W_OK) for path in folder.iterdir())
    assert str(folder) in capsys.readouterr().out


def test_a_second_copy_keeps_edits_and_restores_what_is_missing(tmp_path, capsys):
    main(["notebooks", str(tmp_path)])
    (tmp_path / "index.ipynb").write_text("my work")
    (tmp_path / "mine.ipynb").write_text("more work")
    expected = contents(tmp_path)
    (tmp_path / "02_polarization.ipynb").unlink()
    capsys.readouterr()
    assert main(["notebooks", str(tmp_path)]) == 0
    assert contents(tmp_path) == expected
    printed = capsys.readouterr().out
    assert "Copied 1 notebook to" in printed
    assert "Kept your version of index.ipynb\n" in printed


def test_a_folder_from_before_the_renumbering_gets_the_new_course_beside_its_own(tmp_path, capsys):
    own = {"index.ipynb": "2. [Layers](2_layers.ipynb)", "2_layers.ipynb": "my work"}
    for name, text in own.items():
        (tmp_path / name).write_text(text)
    assert main(["notebooks", str(tmp_path)]) == 0
    assert {name: (tmp_path / name).read_text() for name in own} == own
    for name, source in {"00_start": "index", "06_layers": "06_layers"}.items():
        expected = (CHECKOUT / "notebooks" / f"{source}.ipynb").read_bytes()
        assert (tmp_path / f"{name}.ipynb").read_bytes() == expected
    printed = capsys.readouterr().out
    assert "2_layers.ipynb is now 06_layers.ipynb" in printed
    assert "starts at 00_start.ipynb" in printed


def test_a_copy_without_answers_lacks_those_and_nothing_else(tmp_path):
    assert main(["notebooks", str(tmp_path), "--no-answers"]) == 0
    for path in tmp_path.iterdir():
        copy, whole = (nbformat.read(p, 4) for p in (path, CHECKOUT / "notebooks" / path.name))
        nbformat.validate(copy)
        left, before = ("\n".join(cell.source for cell in each.cells) for each in (copy, whole))
        assert not re.search(r'<summary>Answer|class="answer"', left)
        assert left.count("<details") == left.count("</details>")
        outside = re.split(r"<details.*?</details>", before, flags=re.DOTALL)
        assert all(line in left for part in outside for line in part.splitlines())


def test_nothing_is_written_through_a_link(tmp_path):
    try:
        (tmp_path / "index.ipynb").symlink_to(tmp_path / "elsewhere")
    except OSError:
        pytest.skip("this user cannot make symbolic links")
    assert course.copy_course(tmp_path)[1] == ["index.ipynb"]
    assert not (tmp_path / "elsewhere").exists()


def test_a_file_is_not_taken_for_the_folder(tmp_path, capsys):
    file = tmp_path / "notes"
    file.write_text("my work")
    assert main(["notebooks", str(file)]) == 2
    assert "is a file" in capsys.readouterr().err
    assert file.read_text() == "my work"


def test_a_full_disk_leaves_no_half_notebook(tmp_path, monkeypatch, capsys):
    class FullDisk(io.FileIO):
        def write(self, content):
            super().write(content[:10])
            raise OSError(errno.ENOSPC, "No space left on device")

    def open_on_full_disk(path, mode="r", *options, original=Path.open, **named):
        return FullDisk(path, "x") if mode == "xb" else original(path, mode, *options, **named)

    monkeypatch.setattr(Path, "open", open_on_full_disk)
    assert main(["notebooks", str(tmp_path)]) == 1
    assert "No space left on device" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []
