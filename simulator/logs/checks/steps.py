"""A log with a row for each step of a case, which must not pass for so many people.

It is known by its values: one column repeats across a few rows, and another then names the steps.
Customers who merely come again do not all begin with one step and go on to others.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import islice

from simulator.logs.column import Column
from simulator.logs.options import give_value
from simulator.logs.roles.choice import RoleChoice
from simulator.logs.roles.profile import ColumnProfile
from simulator.logs.table import Unclear
from simulator.logs.values.cells import is_missing, word_of
from simulator.messages.message import Message
from simulator.text.rows import shown

_CASES = 100  # So many cases are looked at, with their rows from anywhere in the file.
_MOST_ROWS = 3000
_MOST_STEPS = 50
_MOST_CANDIDATES = 4
_FEWEST_UNNAMED = 10  # Among fewer cases, most may begin alike by chance.


def refuse_steps(choice: RoleChoice) -> None:
    """Raise Unclear if the rows are the steps of cases."""
    others = [*choice.free(), *([choice["by"]] if "by" in choice else [])]
    steps = [one for one in others if _may_name_steps(one)]
    steps.sort(key=lambda one: not one.suggests("step"))
    if not steps:
        return
    for case in _candidates(choice):
        cases = _rows_of_first_cases(case.column)
        several = [rows for rows in cases if len(rows) > 1]
        if len(several) < max(3, len(cases) / 5):
            continue
        for step in steps:
            if step is not case and (names := _steps_in(step, several)):
                raise Unclear(
                    Message(
                        "reading.rows_are_steps",
                        case=case.column.name,
                        step=step.column.name,
                        steps=list(map(shown, names[:8])),
                        one_step=choice.table.selecting(step.column, names[0]),
                        remedy=give_value("--case", "none"),
                    )
                )


def _may_name_steps(profile: ColumnProfile) -> bool:
    is_named = profile.suggests("step")
    return 1 < len(profile.values) <= _MOST_STEPS and (is_named or profile.type == "words")


def _candidates(choice: RoleChoice) -> list[ColumnProfile]:
    """Return the columns that could number the cases, the likeliest first."""
    if "case" in choice.options.named:
        name = choice.options.named["case"]
        return [choice.named("case", name)] if name else []
    numbered = [
        one for one in choice.free() if one.type == "words" or one.is_whole or one.suggests("case")
    ]
    varied = [one for one in numbered if len(one.values) >= max(3, len(one.cells) / _MOST_STEPS)]
    varied.sort(key=lambda one: (not one.suggests("case"), -len(one.values)))
    return varied[:_MOST_CANDIDATES]


def _rows_of_first_cases(column: Column) -> list[list[int]]:
    """Return the rows of each of the first cases."""
    rows: dict[object, list[int]] = defaultdict(list)
    start = 0
    for cells in column.chunks():
        is_full = len(rows) >= _CASES
        if sum(map(len, rows.values())) >= _MOST_ROWS:
            break
        if not (is_full and rows.keys().isdisjoint(cells)):
            for row, cell in enumerate(cells, start):
                if cell in rows or (len(rows) < _CASES and not is_missing(cell)):
                    rows[cell].append(row)
        start += len(cells)
    return list(rows.values())


def _steps_in(step: ColumnProfile, cases: Sequence[list[int]]) -> list[str]:
    """Return the names of the steps, if this column's values go as the steps of these cases do."""
    everything = list(islice(step.column, max(rows[-1] for rows in cases) + 1))
    cells = [[str(everything[row]).strip() for row in rows] for rows in cases]
    varied = sum(len(set(map(word_of, own))) > 0.7 * len(own) for own in cells)
    same_end = max(max(Counter(own[end] for own in cells).values()) for end in (0, -1))
    is_named = step.suggests("step")
    is_in_order = same_end >= (0.6 if is_named else 0.8) * len(cells)
    if not is_named and len(cells) < _FEWEST_UNNAMED:
        is_in_order = same_end == len(cells)
    if is_in_order and varied >= (0.4 if is_named else 0.7) * len(cells):
        return list(dict.fromkeys(cell for own in cells for cell in own))
    return []
