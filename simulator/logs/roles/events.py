"""Event logs, which have one row for the start of each step and another for its completion.

Such a log has a single column of times, a column that names the event, and one that names the case.
It may also name the step. The rows of one case and step are joined into one visit.
"""

import re
from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from simulator.logs.column import Column
from simulator.logs.headers import suggests
from simulator.logs.roles.choice import RoleChoice
from simulator.logs.roles.profile import ColumnProfile
from simulator.logs.roles.relations import NEARLY_ALL
from simulator.logs.table import LogTable, Unclear
from simulator.logs.values.cells import is_missing, word_of
from simulator.logs.values.times import moments_in
from simulator.messages.message import Message
from simulator.text.rows import shown
from simulator.text.times import DAY, HOUR

_MOST_EVENTS = 12
_MOST_STEPS = 200
_MOST_TRIED = 4  # Columns, for the case and for the step.
_FEWEST_PAIRS = 3
_MOSTLY = 0.8

_HEADERS = {"arrival": "Arrival", "start": "Start", "end": "End"}
_EVENT_WORDS = {
    "arrival": re.compile("arriv|enter|enqueue|schedul|join|request").search,
    "start": re.compile("^(?!.*(dis|re))(.*[ _])?(start|begin|connect)").search,
    "end": re.compile("^(?!in)(.*[ _])?(complet|finish|end|stop|abandon)").search,
}


class _Events(NamedTuple):
    """The columns of an event log, and the role in a visit of each event's word."""

    time: ColumnProfile
    event: ColumnProfile
    roles: dict[str, str]
    case: Column
    step: Column | None


def visits_of_events(choice: RoleChoice) -> LogTable | None:
    """Return a table with a row for each visit, or None if this one is no event log."""
    times = [choice[role] for role in ("arrival", "start", "end") if role in choice]
    if len(times) != 1 or times[0].type not in ("stamp", "clock"):
        return None
    words = [one for one in choice.free(["words", "flag"]) if 1 < len(one.values) <= _MOST_EVENTS]
    known = [(one, roles) for one in words if (roles := _roles_by_words(one))]
    unknown: list[tuple[ColumnProfile, dict[str, str]]] = [
        (one, {}) for one in words if len(one.values) == 2
    ]
    for event, roles in known or unknown:
        if found := _keyed(choice, times[0], event, roles):
            return _joined(choice, found)
    if known:
        raise choice.question("case", [])
    return None


def _roles_by_words(event: ColumnProfile) -> dict[str, str] | None:
    """Return the role of each event's word, if some of them say start and some complete."""
    roles = {}
    for word in map(word_of, event.values):
        for role, search in _EVENT_WORDS.items():
            if search(word) or suggests(word, role):
                roles[word] = role
    return roles if {"start", "end"} <= set(roles.values()) else None


def _keyed(
    choice: RoleChoice, time: ColumnProfile, event: ColumnProfile, roles: dict[str, str]
) -> _Events | None:
    """Find the case, and any step, within which nearly every start is followed by its end."""
    if name := choice.options.named.get("case"):
        cases = [choice.named("case", name)]
    else:
        cases = [one for one in choice.free(["number", "words"]) if one is not event]
        cases = [one for one in cases if len(one.values) > max(2, len(one.cells) / 100)]
        cases.sort(key=lambda one: (not one.suggests("case"), -len(one.values)))
    names = [
        one
        for one in (*choice.free(["words"]), choice.chosen.get("by"))
        if one and one is not event
    ]
    steps = [one for one in names if 1 < len(one.values) <= _MOST_STEPS]
    steps.sort(key=lambda one: (not one.suggests("step"), one.suggests("person")))
    codes, cells = event.column.labels()
    words = list(map(word_of, cells))
    first, second = map(word_of, event.values[:2])
    readings = (
        [roles] if roles else [{first: "start", second: "end"}, {second: "start", first: "end"}]
    )
    in_order = np.argsort(_instants(time), kind="stable")
    for step in [None, *steps[:_MOST_TRIED]]:
        found = []
        finer = [one for one in cases if not step or len(one.values) > len(step.values)]
        for case, reading in product(finer[:_MOST_TRIED], readings):
            keys = case.column.labels()[0].astype(np.int64)
            if step:
                step_codes = step.column.labels()[0]
                keys = keys * (step_codes.max() + 1) + step_codes
            own_roles = np.array([reading.get(word, "") for word in words])[codes]
            share = _share_completed(keys[in_order], own_roles[in_order])
            found.append(
                (share, _Events(time, event, reading, case.column, step.column if step else None))
            )
        share, best = max(found, key=lambda pair: pair[0], default=(0.0, None))
        if share >= (_MOSTLY if roles else NEARLY_ALL):
            return best
    return None


def _share_completed(keys: Any, roles: Any) -> float:
    """Return the share of the starts after which the next event of the same key is an end."""
    rows = np.flatnonzero((roles == "start") | (roles == "end"))
    rows = rows[np.argsort(keys[rows], kind="stable")]
    is_start = roles[rows] == "start"
    completed = (is_start[:-1] & ~is_start[1:] & (np.diff(keys[rows]) == 0)).sum()
    return float(completed / is_start.sum()) if completed >= _FEWEST_PAIRS else 0.0


def _instants(time: ColumnProfile) -> Any:
    """Return each row's time in seconds, which is enough to put the rows of one case in order."""
    times = moments_in(time.column)
    days = times.days[int((times.days[0] == 0).sum() > (times.days[1] == 0).sum())]
    seconds = np.nan_to_num(times.seconds, posinf=0, neginf=0)
    if 10 * HOUR <= seconds.max() < 13 * HOUR:  # On a 12-hour clock, 1:00 comes after 12:00.
        seconds = np.where(seconds < 6 * HOUR, seconds + 12 * HOUR, seconds)
    return days * float(DAY) + seconds


def _joined(choice: RoleChoice, events: _Events) -> LogTable:
    """Return the table of visits. Refuse a log of several steps, which are several queues."""
    table = choice.table
    if events.step and choice.options.named.get("case", "") is not None:
        steps = [cell for cell in events.step.labels()[1] if not is_missing(cell)]
        raise Unclear(
            Message(
                "reading.events_of_steps",
                step=events.step.name,
                steps=[shown(str(step)) for step in steps[:8]],
                one_step=table.selecting(events.step, steps[0]),
            )
        )
    visits = _visits(events)
    rows = [min(visit.values()) for visit in visits]
    times = list(events.time.column)
    roles = [role for role in _HEADERS if role in events.roles.values()]
    left_out = events.time.column, events.event.column
    columns = [_picked(column, rows) for column in table.all_columns if column not in left_out]
    for role in roles:
        cells = [times[visit[role]] if role in visit else "" for visit in visits]
        columns.append(events.time.column.with_cells(cells, _HEADERS[role]))
    for position, column in enumerate(columns, 1):
        column.position = position
    ends = [int(np.searchsorted(rows, end)) for end in table.sheet_ends]
    widths = np.full(len(rows), len(columns), np.int32)
    joined = LogTable(columns, table.delimiter, table.sheet_names, ends, table.lines[rows], widths)
    uses = [
        Message("reading.use", role=role, column=shown(word)) for word, role in events.roles.items()
    ]
    joined.notes = [
        *table.notes,
        Message(
            "reading.joined_events",
            case=events.case.name,
            event=events.event.column.name,
            time=events.time.column.name,
            uses=uses,
        ),
    ]
    return joined


def _picked(column: Column, rows: Sequence[int]) -> Column:
    cells = list(column)
    return column.with_cells([cells[row] for row in rows], column.header or column.name)


def _visits(events: _Events) -> list[dict[str, int]]:
    """Return the row of each visit's events, by role. A case may come again, as a new visit."""
    steps = events.step.labels()[0].tolist() if events.step else None
    cases = events.case.labels()[0].tolist()
    roles = events.event.column.mapped(lambda cell: events.roles.get(word_of(cell), ""), object)
    instants = _instants(events.time)
    visits: list[dict[str, int]] = []
    latest: dict[tuple[int, int], dict[str, int]] = {}
    for row in np.argsort(instants, kind="stable").tolist():
        if role := roles[row]:
            key = cases[row], steps[row] if steps else 0
            visit = latest.get(key)
            if (
                visit is None
                or role in visit
                or ("end" in visit and instants[visit["end"]] < instants[row])
            ):
                visit = latest[key] = {}
                visits.append(visit)
            visit[role] = row
    return sorted(visits, key=lambda visit: min(visit.values()))
