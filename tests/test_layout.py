"""The rules of the layout that import-linter cannot see."""

import ast
from collections import Counter, defaultdict
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "abs_explorer"
MODULES = [path.relative_to(PACKAGE) for path in PACKAGE.rglob("*.py")]


@pytest.fixture(scope="module")
def nodes():
    """Pairs of a module and a node of its syntax tree, by the node's type."""
    found = defaultdict(list)
    for path in MODULES:
        for node in ast.walk(ast.parse((PACKAGE / path).read_bytes())):
            found[type(node)].append((path, node))
    return found


def on_self(attribute):
    return isinstance(attribute.value, ast.Name) and attribute.value.id in ("self", "cls")


def test_no_package_uses_the_private_members_of_anothers_classes(nodes):
    owners = defaultdict(set)
    for path, definition in nodes[ast.ClassDef]:
        for node in ast.walk(definition):
            if isinstance(node, ast.FunctionDef):
                owners[node.name].add(path.parts[0])
            elif isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Name):
                owners[node.target.id].add(path.parts[0])
            elif isinstance(node, ast.Attribute) and on_self(node):
                owners[node.attr].add(path.parts[0])
    for name in ("_replace", "_asdict", "_fields"):  # public in a NamedTuple
        owners[name].clear()
    used = [(path, node.attr) for path, node in nodes[ast.Attribute] if not on_self(node)]
    used += [(path, node.arg) for path, node in nodes[ast.keyword] if node.arg]
    private = [(path, name) for path, name in used if name[0] == "_" and name[1:2] != "_"]
    assert len(private) > 10
    assert [
        (p, name) for p, name in private if owners[name] and p.parts[0] not in owners[name]
    ] == []


def test_nothing_imports_from_the_packages_own_init(nodes):
    assert [path for path, node in nodes[ast.ImportFrom] if node.module == "abs_explorer"] == []
    assert [path for path, node in nodes[ast.ImportFrom] if node.level > 1] == []


def test_folders_stay_small():
    modules = Counter(path.parent for path in MODULES if path.name != "__init__.py")
    assert modules[Path()] <= 3
    assert [folder for folder, count in modules.items() if count > 15] == []


def test_benchmarks_do_not_import_the_tests():
    for path in (ROOT / "benchmarks").glob("*.py"):
        assert "from tests" not in path.read_text(encoding="utf-8"), path.name
