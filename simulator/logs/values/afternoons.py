"""Times from a 12-hour clock that lack am and pm, so that 1:00 comes after 12:00."""

import re

import numpy as np

from simulator.jit.arrays import Floats
from simulator.logs.column import Mask
from simulator.logs.table import LogTable
from simulator.logs.values.times import Ordinals, Times
from simulator.messages.message import Message
from simulator.text.times import HOUR

_HALF_DAY = 12 * HOUR
_LATE_MORNING = 10 * HOUR  # A clock that comes round goes from this time or later...
_EARLY_AFTERNOON = 5 * HOUR  # ...to before this one.
_HALF_OF_DAY_MARK = re.compile(r"[0-9]\s*[ap]\.?\s?m", re.IGNORECASE).search


def move_afternoons(table: LogTable, times: dict[str, Times], day: Ordinals) -> None:
    """Add 12 hours to the times that the order of the rows shows to be in the afternoon."""
    if not times or not _could_be_twelve_hour(table, times):
        return
    first, *later = (one.seconds for one in times.values())
    moved = _after_noon(first, day)
    first[moved] += _HALF_DAY
    for seconds in later:
        # A start or an end that seems to be hours before the arrival has passed noon itself.
        is_behind = (seconds > 0) & (seconds < first - _HALF_DAY / 2)
        seconds[is_behind] += _HALF_DAY
        moved |= is_behind
    table.remark(moved, lambda rows: Message("reading.in_the_afternoon", rows=rows))
    hours = np.unique(first[np.isfinite(first)] // HOUR)
    if hours.tolist() == list(range(1, 13)):
        table.notes.append(Message("reading.maybe_twelve_hours"))


def _could_be_twelve_hour(table: LogTable, times: dict[str, Times]) -> bool:
    """Return whether every time lies from 1:00 to 12:59, and no cell says am or pm."""
    for role, column in times.items():
        known = column.seconds[np.isfinite(column.seconds)]
        if role != next(iter(times)):
            known = known[known > 0]  # 0:00:00 stands for what never happened.
        if len(known) and (known.min() < HOUR or known.max() >= _HALF_DAY + HOUR):
            return False
        if any(_HALF_OF_DAY_MARK(str(cell)) for cell in table.columns[role].sample()):
            return False
    return True


def _after_noon(seconds: Floats, day: Ordinals) -> Mask:
    """Return the rows whose times come after the clock has come round, on most such days."""
    moved = np.zeros(len(seconds), np.bool_)
    rows = np.flatnonzero(np.isfinite(seconds))
    rows = rows[np.argsort(day[rows], kind="stable")]
    steps = np.diff(seconds[rows])
    if (steps < 0).sum() > 2 * (steps > 0).sum():  # The newest rows come first.
        rows = rows[::-1]
    times = seconds[rows]
    same_day = np.diff(day[rows]) == 0
    comes_round = same_day & (times[:-1] >= _LATE_MORNING) & (times[1:] < _EARLY_AFTERNOON)
    if not comes_round.any():
        return moved
    day_index = np.concatenate([[0], np.cumsum(~same_day)])
    openings = times[np.concatenate([[True], ~same_day])]
    # Rows that begin in the small hours and come round have only gone on to another day or desk.
    opens_in_morning = openings[np.unique(day_index[1:][comes_round])] >= _EARLY_AFTERNOON
    if opens_in_morning.mean() <= 0.5:
        return moved
    turns = np.concatenate([[0], np.cumsum(comes_round)])
    turns_today = turns - turns[np.searchsorted(day_index, day_index)]
    before_noon = times[(turns_today == 0) & (times >= _EARLY_AFTERNOON)]
    moved[rows] = times < before_noon.min()
    if turns_today.max() == 1:  # Then an evening that is later than the opening shows too.
        goes_back = np.diff(times, prepend=times[0]) < -HOUR
        after_turn = (turns_today == 1) & (times < _LATE_MORNING + HOUR)
        is_steady = not (goes_back[1:] & same_day & ~comes_round).any()
        moved[rows] |= after_turn & is_steady & _fills_the_clock(times)
    return moved


def _fills_the_clock(times: Floats) -> bool:
    """Return whether no hour is empty between the early afternoon and the morning's opening."""
    return len(np.unique(times // HOUR)) == 12
