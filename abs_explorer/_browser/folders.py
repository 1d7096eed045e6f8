"""Copying files, keeping results for the next build, and writing into the user's folder."""

import json
import shutil
import tempfile
from collections.abc import Callable, Collection, Iterator
from pathlib import Path

from abs_explorer._formats.text import write_atomically

MANIFEST = ".abs-explorer-site.json"
"""Lists the files that the last build wrote. No others are replaced or deleted."""

_NO_JEKYLL = ".nojekyll"
"""Has GitHub Pages serve the files as they are. The user's own copy does that as well."""
_FORMAT = {"format": "abs-explorer site", "version": 1}


def files_in(folder: Path) -> Iterator[tuple[str, Path]]:
    """The files under ``folder``, in a fixed order, each with its name in an address."""
    for path in sorted(filter(Path.is_file, folder.rglob("*"))):
        yield path.relative_to(folder).as_posix(), path


def put(path: Path, content: bytes) -> None:
    """Write a file, and the folders that it needs."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


def copy_files(source: Path, target: Path, leaving_out: Collection[str] = ()) -> None:
    """Copy contents only: the permissions of a read-only package must not come along."""
    for name, path in files_in(source):
        if not any(part in leaving_out for part in name.split("/")):
            put(target / name, path.read_bytes())


def kept(folder: Path, make: Callable[[Path], None]) -> Path:
    """``folder``, filled by ``make`` unless an earlier build did that. It is never half full."""
    if not folder.is_dir():
        with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
            new = Path(scratch, "new")
            new.mkdir()
            make(new)
            new.rename(folder)
    return folder


def _own_files(folder: Path) -> set[str]:
    """The files of an earlier build. A link, or a file that is reached through one, is not ours."""
    manifest = folder / MANIFEST
    if not manifest.exists():
        return set()
    try:
        content = json.loads(manifest.read_bytes())
        names = set(content["files"]) if _FORMAT.items() <= content.items() else None
    except (ValueError, TypeError, KeyError, AttributeError):
        names = None
    if names is None or not all(isinstance(name, str) for name in names):
        raise ValueError(f"{manifest} is damaged, or from a later release; build into a new folder")
    inside = folder.resolve()
    return {
        name
        for name in names
        if (inside / name).resolve() == inside / name and inside in (inside / name).parents
    }


def check_target(folder: Path, names: Collection[str]) -> None:
    """Refuse a folder in which writing these files would replace one of the user's."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file, but the site needs a folder")
    own = _own_files(folder)
    for path in (folder / name for name in sorted(set(names) - own)):
        if (path.exists() or path.is_symlink()) and path.name != _NO_JEKYLL:
            raise ValueError(
                f"{path} was not written by this command, and the site needs that name. "
                "Move it away, or name another folder"
            )


def _write_manifest(folder: Path, names: Collection[str]) -> None:
    content = json.dumps(_FORMAT | {"files": sorted(names)}, indent=1) + "\n"
    write_atomically(folder / MANIFEST, content.encode())


def publish(site: Path, folder: Path) -> None:
    """Copy a finished site into ``folder``, and remove what is left of the build before it."""
    (site / _NO_JEKYLL).touch()
    files = dict(files_in(site))
    check_target(folder, files)
    own = _own_files(folder)
    if _NO_JEKYLL not in own and (folder / _NO_JEKYLL).exists():
        files.pop(_NO_JEKYLL, None)
    folder.mkdir(parents=True, exist_ok=True)
    _write_manifest(folder, own | files.keys())  # so that a build that is cut short owns its files
    for name in sorted(files, key=lambda name: "/" not in name):  # the pages after what they need
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(files[name], folder / name)
    for name in own - files.keys():
        (folder / name).unlink(missing_ok=True)
        for parent in Path(name).parents[:-1]:
            if (folder / parent).is_dir() and not any((folder / parent).iterdir()):
                (folder / parent).rmdir()
    _write_manifest(folder, files)
