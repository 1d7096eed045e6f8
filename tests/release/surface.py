"""The public surface as plain data."""

import argparse
import dataclasses
import inspect
import json
import re

import abs_explorer
from abs_explorer import BEC, construct, estimate, replay, simulate, views
from abs_explorer._cli.main import _parser
from abs_explorer._serving.course import notebooks
from abs_explorer.views._kit.job import Job
from abs_explorer.views._kit.link import to_text
from tests.views.probe import of_type


def parameters(function):
    """[name, kind, default] of each parameter. A private one ends the public part."""
    found = []
    for name, parameter in inspect.signature(function).parameters.items():
        if name.startswith("_"):
            break
        default = "required" if parameter.default is parameter.empty else repr(parameter.default)
        found.append([name, parameter.kind.name, default])
    return found


def _examples():
    """One object of each kind that a public call returns."""
    design = construct(8, BEC(0.5))
    code = design.code(4)
    trace = code.trace([1.0] * 8)
    curve = simulate(code, [0.0, 6.0], max_errors=5)
    return {
        "Design": design,
        "Layer": design.layers[-1],
        "Code": code,
        "DecodeResult": code.decode([1.0] * 8),
        "Trace": trace,
        "TraceStep": trace.steps[0],
        "Point": curve[0],
        "Estimate": estimate(code, 6.0, max_runs=2)[0],
        "Failure": curve[0].failures[0],
        "Gain": abs_explorer.gain(curve, curve, 0.02),
        "Replay": replay(code, BEC(0.5), seed=0, frame=0),
        "AWGN": abs_explorer.AWGN(1.0, 0.5),
        "BEC": BEC(0.5),
        "BSC": abs_explorer.BSC(0.1),
        "Rayleigh": abs_explorer.Rayleigh(1.0, 0.5),
        "TableChannel": abs_explorer.TableChannel([[1, 0], [0, 1]]),
    }


def python_surface():
    """{dotted name: its parameters, or None for a value}."""
    found = {name: parameters(getattr(abs_explorer, name)) for name in abs_explorer.__all__}
    for name in views.__all__:
        view = getattr(views, name)
        found[f"views.{name}"] = parameters(view.__init__ if inspect.isclass(view) else view)
    for kind, example in _examples().items():
        fields = dataclasses.fields(example) if dataclasses.is_dataclass(example) else ()
        for name in {*dir(example), *(field.name for field in fields)} - set(dir(())):
            if not name.startswith("_"):
                member = getattr(example, name)
                found[f"{kind}.{name}"] = parameters(member) if inspect.ismethod(member) else None
    return dict(sorted(found.items()))


def command_surface():
    """{"command flag": its default and choices}; a positional argument goes by its place."""
    (commands,) = (a for a in _parser()._actions if isinstance(a, argparse._SubParsersAction))
    found = {}
    for command, parser in commands.choices.items():
        places = iter(range(len(parser._actions)))
        for action in parser._actions:
            for flag in action.option_strings or [f"#{next(places)}"]:
                found[f"{command} {flag}"] = {
                    "default": None if action.default is None else str(action.default),
                    "choices": list(action.choices or []),
                    "required": action.required,
                }
    return found


def shown_views(page):
    """The views in a notebook: "Layers", "Figure", and "Figure layers hill" for each of those."""
    text = page.read_text("utf-8")
    figures = re.findall(r'views\.(Figure)\(\\"(\w+)\\", \\"(\w+)', text)
    return sorted({*re.findall(r"views\.(\w+)\(", text), *map(" ".join, figures)})


def open_view(name):
    """One of ``shown_views``, with no work left running."""
    kind, *arguments = name.split()
    view = getattr(views, kind)(*arguments)
    for job in of_type(view, Job):
        job.cancel()
    return view


def link_values(view):
    return {key: to_text(control.value) for key, control in view.settings.items()}


def surface():
    """All of it as JSON, one entry on a line."""
    pages = {path.name: shown_views(path) for path in notebooks()}
    shown = sorted({name for names in pages.values() for name in names} - {"Figure", "Task"})
    parts = {
        "python": python_surface(),
        "commands": command_surface(),
        "links": {name: link_values(open_view(name)) for name in shown},
        "pages": pages,
    }
    sections = (
        f'"{section}": {{\n'
        + ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        + "\n}"
        for section, entries in parts.items()
    )
    return "{\n" + ",\n".join(sections) + "\n}\n"
