"""Voila's scripts and the widgets' own, and the licences of all that the site ships."""

import html
import json
import re
import tarfile
import zipfile
from pathlib import Path
from typing import Any

from .folders import put

_EXTENSIONS = (
    "@jupyter-widgets/jupyterlab-manager",
    "@voila-dashboards/widgets-manager8",
    "anywidget",
    "bqplot",
    "bqscales",
)
# Where a wheel's shared files go, by their place under share/jupyter.
_PLACES = {
    "voila/templates/base/static/": "voila/static/",
    "voila/themes/": "voila/api/themes/",
    **{f"labextensions/{name}/": f"voila/labextensions/{name}/" for name in _EXTENSIONS},
    **{f"voila/labextensions/{name}/": f"voila/labextensions/{name}/" for name in _EXTENSIONS},
}
_UNUSED = re.compile(r".*(\.(eot|ttf|svg|map|orig)|/(reveal|treepage)\.js)")
_LICENCE = re.compile(r"[^/]+\.dist-info/(.*/)?[^/]*(LICEN[CS]E|COPYING|AUTHORS)[^/]*", re.I)
_PYODIDE = (
    "Pyodide (https://github.com/pyodide/pyodide, where its source is) is under MPL-2.0. It holds "
    "CPython, copyright the Python Software Foundation, under Python-2.0.1, and the runtime of "
    "Emscripten, copyright its authors, under MIT."
)


def write_scripts(wheels: dict[str, Path], assets: Path) -> list[dict[str, Any]]:
    """Write what a Voila server would serve. Returns the extensions, as its pages list them."""
    for wheel in wheels.values():
        with zipfile.ZipFile(wheel) as content:
            for member in content.namelist():
                shared = member.partition(".data/data/share/jupyter/")[2]
                for source, target in _PLACES.items():
                    if shared.startswith(source) and not _UNUSED.fullmatch(shared):
                        put(assets / target / shared.removeprefix(source), content.read(member))
    folder = assets / "voila" / "labextensions"
    described = {
        one: json.loads((folder / one / "package.json").read_bytes()) for one in _EXTENSIONS
    }
    return [{"name": name, **about["jupyterlab"]["_build"]} for name, about in described.items()]


def _licences(wheels: dict[str, Path], spdx: Path) -> dict[str, str]:
    with tarfile.open(spdx) as content:
        names = ("MPL-2.0", "Python-2.0.1", "MIT")
        members = [content.extractfile(f"package/licenses/{name}.json") for name in names]
        texts = [json.load(member)["licenseText"] for member in members if member]
    found = {"Pyodide": "\n\n".join([_PYODIDE, *texts])}
    for wheel in wheels.values():
        with zipfile.ZipFile(wheel) as archive:
            files = filter(_LICENCE.fullmatch, archive.namelist())
            parts = [f"{name}\n\n{archive.read(name).decode(errors='replace')}" for name in files]
        found[" ".join(wheel.name.split("-")[:2])] = "\n\n".join(parts)
    return found


def licences_page(wheels: dict[str, Path], spdx: Path, own: str, assets: Path) -> bytes:
    """A page with every package's licence, and links to those of the scripts' own libraries."""
    sections = [
        f"<details><summary>{html.escape(name)}</summary><pre>{html.escape(text)}</pre></details>"
        for name, text in ({"abs-explorer": own} | _licences(wheels, spdx)).items()
    ]
    notices = [*assets.rglob("third-party-licenses.json"), *assets.rglob("*.LICENSE.txt")]
    names = sorted(path.relative_to(assets).as_posix() for path in notices)
    links = [f'<li><a href="{html.escape(name)}">{html.escape(name)}</a></li>' for name in names]
    return "\n".join([
        '<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>Licences</title>',
        "<style>body { font-family: system-ui } pre { white-space: pre-wrap }</style>",
        "<h1>The software in this site, and its licences</h1>",
        *sections,
        "<h2>Libraries inside the scripts</h2><ul>",
        *links,
        "</ul></html>",
    ]).encode()  # fmt: skip
