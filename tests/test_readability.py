"""Rules that keep each file of the source readable by itself."""

import ast
from collections import Counter

from tests.support.helpers import ROOT

SOURCES = {
    path.relative_to(ROOT).as_posix(): ast.parse(path.read_text("utf-8"))
    for folder in ("simulator", "levels")
    for path in (ROOT / folder).rglob("*.py")
}
DEFINITIONS = ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef


def public_definitions(scope):
    for node in scope.body:
        if isinstance(node, DEFINITIONS) and not node.name.startswith("_"):
            yield node
            if isinstance(node, ast.ClassDef):
                yield from public_definitions(node)


def is_overload(node):
    return any(getattr(one, "id", None) == "overload" for one in node.decorator_list)


def test_every_module_and_public_name_has_a_docstring():
    faults = []
    for path, tree in SOURCES.items():
        if not ast.get_docstring(tree):
            faults.append(path)
        for node in public_definitions(tree):
            if not ast.get_docstring(node) and not is_overload(node):
                faults.append(f"{path}: {node.name}")
    assert faults == []


def test_no_two_public_classes_share_a_name():
    names = Counter(
        node.name
        for tree in SOURCES.values()
        for node in tree.body
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_")
    )
    assert [name for name, count in names.items() if count > 1] == []


def test_no_text_or_list_is_multiplied_by_a_condition():
    def is_sequence(node):
        is_text = isinstance(node, ast.Constant) and isinstance(node.value, str)
        return is_text or isinstance(node, ast.JoinedStr | ast.List | ast.Tuple)

    def is_condition(node):
        is_call_of_bool = isinstance(node, ast.Call) and getattr(node.func, "id", None) == "bool"
        is_negation = isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not)
        return is_call_of_bool or is_negation or isinstance(node, ast.Compare | ast.BoolOp)

    faults = [
        f"{path}:{node.lineno}"
        for path, tree in SOURCES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.BinOp)
        and isinstance(node.op, ast.Mult)
        and is_sequence(node.left)
        and is_condition(node.right)
    ]
    assert faults == []
