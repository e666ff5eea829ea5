"""A class's marks as a CSV file for a gradebook."""

from simulator.grading.marking.marks import ClassMarks, StudentMarks
from simulator.report.marks.faults import reason_for
from simulator.report.outputs.csv_text import csv_with_header


def gradebook(marks: ClassMarks) -> bytes:
    """Return the file. A submission that was not graded has a row without a mark.

    Excel needs a byte-order mark to show letters beyond ASCII, so the file has one only then.
    """
    rows = [_row(student) for student in marks.students]
    rows += [{"name": name, "reason": "not graded"} for name in marks.not_graded]
    text = csv_with_header(rows)
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _row(student: StudentMarks) -> dict[str, object]:
    row: dict[str, object] = {
        "name": student.name,
        "mark": student.mark,
        "passed": student.passed,
        "total": len(student.results),
        "unspecified": student.unspecified,
        "reason": reason_for(student),
    }
    folders = dict.fromkeys(result.path.parent for result in student.results)
    if len(folders) > 1:
        for folder in folders:
            within = [result for result in student.results if result.path.parent == folder]
            row[f"passed in {folder.as_posix()}"] = sum(result.passed for result in within)
    return row
