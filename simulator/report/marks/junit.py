"""Results as a JUnit XML report, which CI systems display."""

from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from simulator.grading.checking.results import CaseResult
from simulator.report.marks.faults import headline
from simulator.text.console import printable


def junit(suites: Mapping[str, Sequence[CaseResult]], by_student: bool = False) -> bytes:
    """Return the report, with a test suite for each name in ``suites``.

    Many CI systems ignore suites, so ``by_student`` also puts the suite's name in each class name.
    """
    everything = [result for results in suites.values() for result in results]
    root = Element("testsuites", _counts(everything))
    for name, results in suites.items():
        suite = SubElement(root, "testsuite", _counts(results), name=printable(name))
        for result in results:
            folder = str(result.path.parent)
            _add_case(suite, result, f"{name}: {folder}" if by_student else folder)
    indent(root)
    report: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return report + b"\n"


def _counts(results: Sequence[CaseResult]) -> dict[str, str]:
    errors = sum(result.status == "error" for result in results)
    failures = sum(not result.passed for result in results) - errors
    return {"tests": str(len(results)), "failures": str(failures), "errors": str(errors)}


def _add_case(suite: Element, result: CaseResult, class_name: str) -> None:
    case = SubElement(
        suite, "testcase", classname=printable(class_name), name=printable(result.path.name)
    )
    if result.problem is None:
        return
    message = printable(headline(result.problem))
    if result.passed:
        element = SubElement(case, "system-out")
    else:
        element = SubElement(
            case, "error" if result.status == "error" else "failure", message=message
        )
    element.text = "\n".join([message, *map(printable, result.problem.details)])
