"""What the package takes from others is declared, and is theirs to offer."""

import ast
import importlib
import inspect
import tomllib
from importlib.metadata import packages_distributions

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.serving.installs import CHECKOUT

PACKAGE = CHECKOUT / "abs_explorer"
PROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = [lines for name, lines in PROJECT["optional-dependencies"].items() if name != "test"]
DECLARED = [Requirement(line) for lines in (PROJECT["dependencies"], *EXTRAS) for line in lines]


def distributions_of(modules):
    """The installed distributions that these modules come from."""
    known = packages_distributions()
    found = {name for module in modules for name in known.get(module.partition(".")[0], ())}
    return set(map(canonicalize_name, found)) - {"abs-explorer"}


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module


def test_every_import_is_declared():
    imported = distributions_of(
        {name for path in PACKAGE.rglob("*.py") for name in imports_of(path)}
    )
    declared = {canonicalize_name(name) for one in DECLARED for name in (one.name, *one.extras)}
    assert {"numpy", "pyzmq"} <= imported
    assert imported - declared == set()


@pytest.fixture(scope="module")
def subclasses():
    """Each class of the server that extends another package's, and those others' classes."""
    found = {}
    for path in sorted((PACKAGE / "_serving").glob("[!_]*.py")):
        module = importlib.import_module(f"abs_explorer._serving.{path.stem}")
        for kind in vars(module).values():
            if inspect.isclass(kind) and kind.__module__ == module.__name__:
                found[kind] = [base for base in kind.__mro__[:-1] if not is_ours(base)]
    assert len(found) > 10
    return found


def is_ours(kind):
    return kind.__module__.startswith("abs_explorer.")


def test_the_server_uses_only_public_members_that_its_base_classes_have(subclasses):
    for kind, bases in subclasses.items():
        theirs = {name for base in bases for name in vars(base)}
        nodes = list(ast.walk(ast.parse(inspect.getsource(kind))))
        members = [node for node in nodes if isinstance(node, ast.Attribute)]
        used = {node.attr for node in members}
        used |= {n.name for n in nodes if isinstance(n, ast.FunctionDef | ast.AsyncFunctionDef)}
        private = {name for name in used & theirs if name[0] == "_" and name[1] != "_"}
        extended = {node.attr for node in members if ast.unparse(node.value) == "super()"}
        assert (private, extended - theirs - {"__init__"}) == (set(), set()), kind


def test_a_package_whose_classes_the_server_extends_has_an_upper_bound(subclasses):
    extended = distributions_of(
        {base.__module__ for kind in subclasses for base in kind.__bases__ if not is_ours(base)}
    )
    bounded = {one.name for one in DECLARED if "<" in {each.operator for each in one.specifier}}
    assert "ipykernel" in extended
    assert extended - bounded == set()
