"""Imports go one way."""

import ast
import sys

import pytest

from tests.helpers import ROOT

MAY_IMPORT = {
    "simulator/core": "attrs",
    "simulator/java": "",
    "simulator/text": "attrs core java",
    "levels": "core java text",
    "simulator/theory": "attrs",
    "simulator/models": "attrs core theory",
    "simulator/report": "attrs core grading study text simulator "
    "jinja2 markupsafe matplotlib numpy rich",
    "simulator/study": "attrs core text theory simulator distributed numba numpy openpyxl scipy",
    "simulator/grading": "attrs core java text hypothesis",
}


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            modules = [node.module] if hasattr(node, "module") else [a.name for a in node.names]
            yield from (module.removeprefix("simulator.").split(".")[0] for module in modules)


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_package_imports_only_what_it_may(package):
    paths = list((ROOT / package).rglob("*.py"))
    used = {name for path in paths for name in imported_by(path)} - sys.stdlib_module_names
    assert paths
    assert used <= {*MAY_IMPORT[package].split(), package.split("/")[-1]}
