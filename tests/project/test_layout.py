"""The tree is as docs/internals/contributing.md says."""

import ast
from collections import Counter

import pytest

from tests.support import ROOT

# The modules that are not named here lie below all of these.
LAYERS = [
    "mcuf",
    "morphology",
    "oracle",
    "engines",
    "lookup",
    "language",
    "workbench",
    "api",
    "cli",
]
TOP = ("__init__", "__main__")


@pytest.fixture(scope="module")
def modules():
    return {
        path.relative_to(ROOT).with_suffix("").parts: ast.parse(path.read_text("utf-8"))
        for path in sorted((ROOT / "dpm").rglob("*.py"))
    }


def imported(tree):
    """The parts of dpm that a module imports, wherever it does so."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert not getattr(node, "level", 0), "imports are absolute"
            start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            names = ((start + alias.name).split(".") for alias in node.names)
            yield from (name[1] for name in names if name[0] == "dpm" and name[1:])


def height(name):
    return LAYERS.index(name) if name in LAYERS else -1


def test_imports_run_one_way(modules):
    upwards = [
        f"{'.'.join(parts)} imports {name}"
        for parts, tree in modules.items()
        for name in imported(tree)
        if parts[1] not in TOP and height(name) > height(parts[1])
    ]
    assert not upwards
    assert "lookup" in set(imported(modules["dpm", "api"]))


def test_no_folder_is_crowded(modules):
    counts = Counter(parts[:-1] for parts in modules if parts[-1] not in TOP)
    assert not [folder for folder, count in counts.items() if count > 22]


def test_each_class_has_its_own_name(modules):
    """But for the terms of the syntax tree, which keep their names when they are resolved."""
    counts = Counter(
        node.name
        for parts, tree in modules.items()
        for node in tree.body
        if isinstance(node, ast.ClassDef) and parts != ("dpm", "mcuf", "ast")
    )
    assert not [name for name, count in counts.items() if count > 1 and name[0] != "_"]
