"""Testing that service times and arrivals make sense together."""

from typing import Any

import numpy as np

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.logs.options import give_value, option_value
from simulator.logs.table import LogTable
from simulator.logs.values.lengths import stated_unit
from simulator.logs.values.numbers import decimals_or_thousands, is_numeric, may_have_thousands
from simulator.messages.message import Message
from simulator.model.clock import Clock
from simulator.text.times import MINUTE

_SHORTEST_SERVICE = 20  # Seconds. Plain numbers below this are more likely minutes.
_DOUBTFUL_SERVICE = 100  # Below this, they are minutes too if the desk would be all but idle.
_IDLE = 0.05  # Servers kept busy.
_FEWEST_TO_JUDGE = 20


def refuse_unlikely_service(
    table: LogTable, unit: str | None, mean: float, longest: float, rate: float | None
) -> None:
    """Ask for the unit if plain numbers, as seconds, make services absurdly long or short.

    ``longest`` is the most that ``mean`` may be. ``rate`` is the arrivals a second when the desk is
    busy, or None if the times are plain numbers themselves, whose unit then does not matter.
    """
    role = next((one for one in ("service", "stay", "end") if one in table), "")
    if not role or not is_numeric(table, role) or (role == "end" and rate is not None):
        return
    column = table.columns[role]
    if mean < _SHORTEST_SERVICE and rate is not None and may_have_thousands(column, table):
        raise decimals_or_thousands(column)
    if unit:
        return
    stated = stated_unit(table, role)
    length = Clock("seconds").length
    if stated is None and rate is None and 0 < mean < _SHORTEST_SERVICE:
        # Such a log is consistent in any unit, so only the labels of the results can be wrong.
        remedy = give_value("--unit", "minutes")
        table.notes.append(Message("reading.short_services", seconds=length(mean), remedy=remedy))
    if role == "end":
        return
    if mean > longest and stated in (None, "seconds"):
        likely, in_likely = "milliseconds", mean / 1000
    elif stated is None and rate is not None and _is_too_short(mean, rate, len(table.lines)):
        likely, in_likely = "minutes", mean * MINUTE
    else:
        return
    raise InputError(
        Message(
            "reading.unlikely_service",
            header=column.name,
            seconds=length(mean),
            unit=likely,
            in_unit=length(in_likely),
            if_not=give_value("--unit", likely),
            if_so=option_value("--unit", "seconds"),
        )
    )


def _is_too_short(mean: float, rate: float, rows: int) -> bool:
    is_idle = mean < _DOUBTFUL_SERVICE and mean * rate < _IDLE and rows >= _FEWEST_TO_JUDGE
    return 0 < mean < _SHORTEST_SERVICE or is_idle


def refuse_running_totals(table: LogTable, day: Any, start: Floats, count: Floats) -> None:
    """Refuse counts that rise all through every day, as running totals do."""
    order = np.lexsort((start, day))
    steps = np.diff(count[order])[np.diff(day[order]) == 0]
    is_each_once = (np.diff(start[order])[np.diff(day[order]) == 0] > 0).all()
    days = len(np.unique(day))
    is_long = days >= 3 and len(steps) >= 6 * days
    if is_long and is_each_once and (steps >= 0).all() and (steps > 0).mean() > 0.5:
        first_day = steps[: len(steps) // days]
        if not np.array_equal(steps[: len(first_day) * days], np.tile(first_day, days)):
            raise InputError(Message("reading.running_totals", header=table.columns["count"].name))


def refuse_lost_thousands(table: LogTable, count: Floats) -> None:
    """Refuse a workbook's counts such as 946 and 1.25, where 1.250 was taken for a decimal."""
    whole = count[(count % 1 == 0) & (count >= 10)]
    broken = count[count % 1 > 0]
    if len(broken) and len(whole) and broken.max() < 10 and np.median(whole) >= 300:
        row = int(np.flatnonzero(count % 1 > 0)[0])
        raise table.fault("count", row, Message("reading.expected_whole_count"))
