"""The results of `check` as a JUnit XML report, which CI systems display."""

from collections.abc import Mapping
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from simulator.grading.comparing.explanation import Problem
from simulator.text.console import printable


def junit(problems: Mapping[Path, Problem | None]) -> bytes:
    """Return the report. ``problems`` has every case, with None for one that passed."""
    failures = sum(problem is not None for problem in problems.values())
    counts = {"tests": str(len(problems)), "failures": str(failures)}
    root = Element("testsuites", counts)
    suite = SubElement(root, "testsuite", counts, name="waitline check", errors="0")
    for path, problem in problems.items():
        case = SubElement(
            suite, "testcase", classname=printable(str(path.parent)), name=printable(path.name)
        )
        if problem:
            failure = SubElement(case, "failure", message=printable(problem.headline))
            failure.text = "\n".join(map(printable, [problem.headline, *problem.details]))
    indent(root)
    report: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return report + b"\n"
