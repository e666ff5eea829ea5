"""Imports go one way, and never in a circle."""

import ast
import sys
from graphlib import TopologicalSorter

import pytest

from tests.support.helpers import ROOT

# A package may import those above it, and the libraries beside it.
LAYERS = {
    "messages": "",
    "errors": "",
    "core": "",
    "theory": "",
    "text": "",
    "course": "",
    "levels": "",
    "classics": "",
    "grading": "",
    "model": "",
    "scenario": "tomlkit",
    "jit": "llvmlite numba numpy",
    "network": "",
    "replication": "llvmlite numba numpy",
    "workers": "distributed numpy",
    "stats": "numpy scipy",
    "study": "numpy scipy",
    "rota": "numpy scipy",
    "logs": "charset_normalizer numpy python_calamine scipy",
    "importing": "",
    "forecasting": "holidays numpy scipy",
    "report": "jinja2 markupsafe matplotlib numpy rich xlsxwriter",
    "library": "",
    "app": "fastapi nicegui starlette uvicorn",
    "cli": "",
}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for folder in ("simulator", "levels")
    for path in (ROOT / folder).rglob("*.py")
}
del MODULES["simulator"], MODULES["simulator.__main__"]  # The front doors, which load on demand.


def imported_by(module):
    """Inside functions and for type checking too."""
    for node in ast.walk(ast.parse(MODULES[module].read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                inner = f"{node.module}.{alias.name}"
                yield inner if inner in MODULES else node.module


def package_of(module):
    return module.removeprefix("simulator.").split(".")[0]


def test_every_package_has_a_layer():
    assert set(map(package_of, MODULES)) == set(LAYERS)


@pytest.mark.parametrize("package", LAYERS)
def test_package_imports_only_what_it_may(package):
    own = [module for module in MODULES if package_of(module) == package]
    used = {package_of(name) for module in own for name in imported_by(module)}
    above = list(LAYERS)[: list(LAYERS).index(package) + 1]
    assert used - sys.stdlib_module_names <= {
        "attrs",
        "simulator",
        *above,
        *LAYERS[package].split(),
    }


def test_no_files_import_each_other_in_a_circle():
    graph = {module: set(imported_by(module)) & set(MODULES) for module in MODULES}
    assert set(TopologicalSorter(graph).static_order()) == set(MODULES)
