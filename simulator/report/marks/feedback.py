"""A student's feedback page: their mark, their first failure explained, and every case's result."""

import re
from collections.abc import Iterable, Mapping
from html import escape
from itertools import count
from pathlib import Path

from simulator.grading.checking.cases import LoadedCase
from simulator.grading.checking.results import CaseResult
from simulator.grading.comparing.differences import log_lines
from simulator.grading.marking.marks import StudentMarks
from simulator.report.marks.faults import fault_of, headline
from simulator.text.console import printable

_MOST_INPUT_LINES = 60
_LONGEST_FILE_NAME = 200  # In bytes, which leaves room for a number and the suffix.
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com[0-9]|lpt[0-9])(\..*)?", re.IGNORECASE)

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff;
       max-width: 56rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h2 { margin-top: 2rem }
th { white-space: nowrap }
pre { background: #f3f5f8; padding: 1rem; border-radius: 6px; overflow-x: auto; font-size: 14px }
table { border-collapse: collapse; width: 100% }
th, td { text-align: left; vertical-align: top; padding: .3rem 1rem .3rem 0;
         border-bottom: 1px solid #dde2e9 }
.passed { color: #17663a; white-space: nowrap }
.failed { color: #a3241b; white-space: nowrap; font-weight: 600 }
"""


def page_names(names: Iterable[str]) -> dict[str, str]:
    """Return a file name for each student's page, which is safe and distinct on every system."""
    files = {}
    taken = set()
    for name in names:
        stem = re.sub(r'[<>:"/\\|?*]', "_", name)
        stem = stem.encode()[:_LONGEST_FILE_NAME].decode(errors="ignore")
        if _WINDOWS_DEVICE.fullmatch(stem):
            stem = f"_{stem}"
        numbers = count(2)
        unique = stem
        while unique.casefold() in taken:
            unique = f"{stem}-{next(numbers)}"
        taken.add(unique.casefold())
        files[name] = f"{unique}.html"
    return files


def feedback_page(student: StudentMarks, cases: Mapping[Path, LoadedCase]) -> str:
    """Return the HTML of a student's page. It shows no input but that of the first failure."""
    name = _text(student.name)
    parts = [
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>Feedback for {name}</title>\n<style>{_STYLE}</style>",
        f"<h1>Feedback for {name}</h1>",
        f"<p>Your program passed <b>{student.passed} of {len(student.results)}</b> cases, "
        f"for a mark of <b>{student.mark:g}</b> out of 100.</p>",
    ]
    if failure := student.first_failure:
        parts += _explanation(failure, cases[failure.path])
    if any(result.status != "error" for result in student.results):
        parts += [
            "<h2>Every case</h2>\n<table>\n<tr><th>Case<th>Result<th>Reason",
            *map(_row, student.results),
            "</table>",
        ]
    return "\n".join([*parts, "</html>\n"])


def _explanation(failure: CaseResult, case: LoadedCase) -> list[str]:
    """Return the section that explains a failure, as `check` does, and shows its input."""
    assert failure.problem
    words = _text(headline(failure.problem))
    details = [_block(failure.problem.details)] if failure.problem.details else []
    if failure.status == "error":
        return [
            "<h2>Your program did not run</h2>",
            f"<p>{words[:1].upper()}{words[1:]}</p>",
            *details,
        ]
    lines = log_lines(case.data)
    if len(lines) > _MOST_INPUT_LINES:
        lines = [*lines[:_MOST_INPUT_LINES], f"... and {len(lines) - _MOST_INPUT_LINES:,} more"]
    return [
        "<h2>The first failure</h2>",
        f"<p><b>{_case_name(failure)}</b>: {words}.</p>",
        *details,
        "<h2>Its input</h2>",
        _block(lines),
    ]


def _row(result: CaseResult) -> str:
    verdict = "passed" if result.passed else "failed"
    reason = ""
    if result.problem:
        reason = (
            headline(result.problem) if result.problem.unspecified else fault_of(result.problem)
        )
    return f'<tr><td>{_case_name(result)}<td class="{verdict}">{verdict}<td>{_text(reason)}'


def _case_name(result: CaseResult) -> str:
    """Return a case's name with its folder's, and none of the grader's other folders."""
    return _text(Path(result.path.parent.name, result.path.name).as_posix())


def _block(lines: Iterable[str]) -> str:
    return "<pre>" + "\n".join(_text(line.expandtabs()) for line in lines) + "</pre>"


def _text(text: str) -> str:
    return escape(printable(text))
