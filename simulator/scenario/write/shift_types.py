"""Writing a [schedule] table for a planner who has given only the lengths of shifts and breaks."""

from collections.abc import Mapping, Sequence
from math import ceil, floor
from typing import Any

from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.model.clock import Clock
from simulator.scenario.read.quantities import Quantities
from simulator.scenario.write.saving import Values

_FULL_TIME_HOURS = 8
_PART_TIME_HOURS = 4
_LONGEST_HOURS_WITHOUT_BREAK = 6


def with_breaks(row: Mapping[str, Any], lengths: Sequence[float], clock: Clock) -> Values:
    """Return a shift type's row with breaks of these lengths, spread evenly through the shift.

    Each break gets a window around its place, in whole quarters of an hour.
    """
    shift_length = Quantities(clock).length("length", row["length"])
    if 2 * sum(lengths) >= shift_length:
        raise InputError(Message("scenario.breaks_too_long"))
    work_between = (shift_length - sum(lengths)) / (len(lengths) + 1)
    quarter_hour = 0.25 / clock.hours(1)
    breaks = []
    for number, length in enumerate(lengths):
        start = (number + 1) * work_between + sum(lengths[:number])
        leeway = max(work_between / 4, length / 2)
        earliest = max(floor((start - leeway) / quarter_hour), 0) * quarter_hour
        latest = ceil((start + leeway) / quarter_hour) * quarter_hour
        window = {"length": length, "from": earliest, "to": latest}
        breaks.append({key: clock.written_length(time) for key, time in window.items()})
    changed = {key: value for key, value in row.items() if key not in ("break", "breaks")}
    if breaks:
        changed["breaks"] = breaks
    return changed


def usual_shift_types(day_lengths: Sequence[float], clock: Clock) -> Values:
    """Return a [schedule] to start from, with full and part time, for days of these lengths."""
    hour = 1 / clock.hours(1)

    def row(name: str, length: float, days: int) -> Values:
        keys: Values = {"name": name, "length": clock.written_length(length)}
        if clock.is_week:
            keys["days"] = min(days, len(day_lengths))
        breaks = [hour / 2] if length > _LONGEST_HOURS_WITHOUT_BREAK * hour else []
        return with_breaks(keys, breaks, clock)

    full_time = min(_FULL_TIME_HOURS * hour, max(day_lengths))
    part_time = min(_PART_TIME_HOURS * hour, *day_lengths)
    rows = [row("full time", full_time, days=5)]
    if part_time != full_time:
        # If everyone worked five days, a sixth open day would leave midweek overstaffed.
        rows.append(row("part time", part_time, days=3 if len(day_lengths) > 5 else 5))
    return {"starts_every": "30 min", "shifts": rows}
