"""Every message that the source builds has a template, and gives it the values that it needs."""

import ast
from string import Formatter

from simulator.messages.english import TEMPLATES
from tests.support.helpers import ROOT

SOURCES = {
    path.relative_to(ROOT).as_posix(): ast.parse(path.read_text("utf-8"))
    for folder in ("simulator", "levels")
    for path in (ROOT / folder).rglob("*.py")
    if "english" not in path.parts
}


def calls_to(name):
    for path, tree in SOURCES.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and getattr(node.func, "id", None) == name:
                yield f"{path}:{node.lineno}", node


def placeholders(template):
    fields = (field for _, field, _, _ in Formatter().parse(template) if field)
    return {field.partition(".")[0].partition("[")[0] for field in fields}


def codes_in(call):
    """The code is a literal, or a choice between literals. Otherwise there are none to check."""
    code = call.args[0]
    choices = [code.body, code.orelse] if isinstance(code, ast.IfExp) else [code]
    return [choice.value for choice in choices if isinstance(choice, ast.Constant)]


def test_every_message_has_a_template_and_all_of_its_values():
    faults = []
    for place, call in calls_to("Message"):
        given = {keyword.arg for keyword in call.keywords}
        for code in codes_in(call):
            if code not in TEMPLATES:
                faults.append(f"{place}: {code} has no template")
            elif None not in given and (missing := placeholders(TEMPLATES[code]) - given):
                faults.append(f"{place}: {code} lacks {missing}")
    assert faults == []


def test_every_template_is_used():
    constants = {
        node.value
        for tree in SOURCES.values()
        for node in ast.walk(tree)
        if isinstance(node, ast.Constant)
    }
    assert sorted(TEMPLATES.keys() - constants) == []


def test_no_error_is_raised_with_a_sentence():
    sentences = (ast.Constant, ast.JoinedStr, ast.BinOp)
    faults = [
        place for place, call in calls_to("InputError") if isinstance(call.args[0], sentences)
    ]
    assert faults == []
