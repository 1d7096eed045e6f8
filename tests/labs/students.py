"""Students' work, made by editing the solutions."""

import json
from functools import cache

from abs_explorer._labs.notebooks import labs


def lab_of(question):
    return next(lab for lab in labs().values() if question in [one.name for one in lab.questions])


@cache
def _compiled(source):
    return compile(source, "<cell>", "exec")


def functions(lab, old="", new="", solutions=True):
    """What the lab's cells define, after one edit."""
    parts = [part for part in lab.parts if part.role in ("setup", "answer", "own")]
    source = "\n".join(part.text(solutions) for part in parts if solutions or part.role != "own")
    assert not old or source.count(old) == 1, old
    names = {}
    exec(_compiled(source.replace(old, new) if old else source), names)
    return names


def hand_in(folder, lab, *edits, extra=(), name=None):
    """A solved copy with each (old, new) replaced, and ``extra`` cells at its top."""
    notebook = labs()[lab].notebook()
    for cell, part in zip(notebook["cells"], labs()[lab].parts, strict=True):
        if part.role in ("answer", "own"):
            cell["source"] = part.source
    for old, new in edits:
        (cell,) = [cell for cell in notebook["cells"] if old in cell["source"]]
        cell["source"] = cell["source"].replace(old, new)
    notebook["cells"][:0] = [{"cell_type": "code", "source": source} for source in extra]
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / (name or f"{lab}.ipynb")
    path.write_text(json.dumps(notebook), encoding="utf-8")
    return path
