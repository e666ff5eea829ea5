"""A class's marks as the terminal shows them: a table, and then the commonest faults."""

from statistics import fmean, median

from simulator.grading.marking.marks import ClassMarks, StudentMarks
from simulator.messages.phrases import counted
from simulator.report.marks.faults import reason_for, tally_faults
from simulator.text.columns import columns
from simulator.text.console import printable

_MOST_FAULTS = 10


def marks_text(marks: ClassMarks, allow_unspecified: bool) -> str:
    """Return the table, a summary, the commonest faults and any points that may be unspecified."""
    sections = [_table(marks), _summary(marks)]
    if faults := tally_faults(marks.students, unspecified=False):
        sections.append(_listed("The commonest faults, by submissions:", faults[:_MOST_FAULTS]))
    if points := tally_faults(marks.students, unspecified=True):
        if allow_unspecified:
            verdict = "These cases count as passed."
        else:
            verdict = "These cases count as failed. --allow-unspecified passes them."
        title = "Differences only on points that the course's text may leave unspecified:"
        sections.append(f"{_listed(title, points)}\n{verdict}")
    if marks.not_graded:
        unmarked = counted(len(marks.not_graded), "submission")
        sections.append(f"Stopped early, with {unmarked} not graded: {', '.join(marks.not_graded)}")
    return "\n\n".join(sections)


def _table(marks: ClassMarks) -> str:
    has_unspecified = any(student.unspecified for student in marks.students)
    header = ["submission", "passed", "mark"]
    if has_unspecified:
        header.append("unspecified")
    rows = [header, *(_figures(student, has_unspecified) for student in marks.students)]
    reasons = ["" if marks.all_passed else "first failure", *map(reason_for, marks.students)]
    lines = zip(columns(rows).split("\n"), reasons, strict=True)
    return "\n".join(f"{line}   {printable(reason)}".rstrip() for line, reason in lines)


def _figures(student: StudentMarks, has_unspecified: bool) -> list[str]:
    cells = [student.name, f"{student.passed}/{len(student.results)}", f"{student.mark:.2f}"]
    if has_unspecified:
        cells.append(str(student.unspecified))
    return cells


def _summary(marks: ClassMarks) -> str:
    values = [student.exact_mark for student in marks.students]
    perfect = sum(student.first_failure is None for student in marks.students)
    return (
        f"{perfect} of {counted(len(values), 'submission')} passed every case. "
        f"The mean mark is {fmean(values):.2f}, and the median is {median(values):.2f}."
    )


def _listed(title: str, tally: list[tuple[str, list[str]]]) -> str:
    return "\n".join([title, *(f"{len(names):5}  {printable(fault)}" for fault, names in tally)])
