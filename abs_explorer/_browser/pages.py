"""The site's pages: the notebooks in the course's template, around widgets that were recorded."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
from jupyter_core.paths import jupyter_path
from jupyter_core.utils import run_sync
from traitlets.config import Config
from voila.exporter import VoilaExporter

from abs_explorer._serving.environment import TEMPLATE_FOLDER
from abs_explorer._serving.page import CoursePage, ReuseTemplates
from abs_explorer.views._kit.theme import asset

from .python import SCRIPTS, node

_WIDGET = "application/vnd.jupyter.widget-view+json"
_NOTEBOOK_LINK = re.compile(r"""(href="[\w-]+|"\d\d_\w+|"index)\.ipynb""")


def _is_run(cell: Any) -> bool:
    skipped = "worksheet" in cell.metadata.get("tags", [])
    return cell.cell_type == "code" and not skipped and bool(cell.source.strip())


def _code(notebook: Any) -> list[str]:
    return [cell.source for cell in notebook.cells if _is_run(cell)]


def _as_opening(text: str) -> str:
    """HTML or CSS for views, made into that for the plain HTML which shows until they are drawn.

    It has a class of its own, since scripts take an ``abs-view`` for something that works.
    """
    return text.replace("abs-view", "abs-opening")


def record(path: Path, engine: Path) -> Any:
    """Run a notebook with the site's engine, which keeps its widgets. Returns it with outputs."""
    notebook = nbformat.read(path, as_version=4)
    shown = json.loads(node("record.mjs", engine, path.stem, given=json.dumps(_code(notebook))))
    for cell, result in zip(filter(_is_run, notebook.cells), shown, strict=True):
        cell.outputs = []
        if result:
            view = {"model_id": result["widget"], "version_major": 2, "version_minor": 0}
            cell.outputs.append(nbformat.v4.new_output("display_data", {_WIDGET: view}))
            cell.metadata["still"] = _as_opening(result["still"])
    return notebook


def _exporter(answers: bool) -> VoilaExporter:
    folders = [SCRIPTS, TEMPLATE_FOLDER, *jupyter_path("voila", "templates", "base")]
    folders += jupyter_path("nbconvert", "templates", "lab")  # for the themes' colours
    config = Config(
        Exporter={"preprocessors": [ReuseTemplates, CoursePage]},
        CoursePage={"show_answers": answers},
    )
    paths = list(map(str, folders))
    return VoilaExporter(config=config, template_paths=paths, template_file="site.html.j2")


def render(name: str, notebook: Any, assets: str, extensions: list[Any], answers: bool) -> bytes:
    """A recorded notebook as a page whose addresses are all relative."""

    def cells(prepared: Any, _: str) -> Iterator[Any]:
        yield from prepared.cells

    async def parts() -> list[str]:
        generated = _exporter(answers).generate_from_notebook_node(
            notebook,
            resources={"base_url": f"./{assets}", "theme": "light", "metadata": {"name": name}},
            extra_context={
                "site": {"name": name, "assets": assets, "cells": _code(notebook)},
                "still_style": _as_opening(asset("theme.css")),
                "kernel_start": lambda _: "site",
                "cell_generator": cells,
                "main_js": "voila.js",
            },
            page_config={
                "appUrl": "voila/",
                "themesUrl": "voila/api/themes",
                "fullStaticUrl": f"./{assets}voila/static",
                "fullLabextensionsUrl": f"./{assets}voila/labextensions",
                "federated_extensions": extensions,
            },
        )
        return [part async for part, _ in generated]

    return _NOTEBOOK_LINK.sub(r"\1.html", "".join(run_sync(parts)())).encode()
