"""One program's results as `check` prints them."""

from simulator.grading.checking.results import CaseResult
from simulator.report.marks.faults import headline
from simulator.text.console import printable


def case_text(result: CaseResult, compared: bool) -> str:
    """Return the lines on one case. ``compared`` is false if there was no log to compare with."""
    if result.problem is None:
        remark = "" if compared else " (it runs; there is no .out to compare)"
        return printable(f"ok    {result.path}{remark}")
    label = "FAIL"
    if result.status == "unspecified":
        label = "ok  " if result.passed else "DIFF"
    lines = [f"{label}  {result.path}: {headline(result.problem)}"]
    if not result.passed:
        lines += [f"    {line}" for line in result.problem.details]
    return "\n".join(map(printable, lines))


def check_summary(results: list[CaseResult], allow_unspecified: bool) -> str:
    """Return the counts of the cases, with those that may be unspecified apart from the rest."""
    statuses = [result.status for result in results]
    summary = f"{statuses.count('passed')} passed, {statuses.count('failed')} failed"
    if unspecified := statuses.count("unspecified"):
        verdict = "allowed" if allow_unspecified else "--allow-unspecified passes these"
        summary += f", {unspecified} unspecified ({verdict})"
    return summary
