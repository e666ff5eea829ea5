"""Listing the shifts and the tours that a scenario's shift types allow.

A *tour* is what one person works. For a shift type with `days`, it is a shift at the same time of
day on so many days of the week. For any other type it is a single shift.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import floor
from typing import NamedTuple

from simulator.errors import InputError
from simulator.messages.message import Key, Message
from simulator.model.limits import MAX_SHIFTS
from simulator.model.model import Model
from simulator.model.shift_types import ShiftType, ShiftTypes
from simulator.model.teams import Team

STARTS_EVERY = Key("schedule.starts_every")


class CandidateShift(NamedTuple):
    """One shift that somebody could work.

    ``team`` counts among the teams that are being staffed.
    """

    team: int
    kind: ShiftType
    start: float
    weekday: int | None  # In a week, the open day that it serves.

    @property
    def end(self) -> float:
        """Return the time at which the shift ends."""
        return tidy(self.start + self.kind.length)


Tour = tuple[CandidateShift, ...]


def tidy(value: float) -> float:
    """Round away the error of a few sums, so that equal times and equal costs compare equal."""
    return float(f"{value:.12g}")


def possible_tours(
    model: Model, teams: Sequence[Team], types: ShiftTypes, cycle: float
) -> list[Tour]:
    """Return every tour that somebody who is hired for one of the teams could work.

    Shifts wrap round the ``cycle``, unless that is 0. They then lie within the opening hours.
    """
    longest = max(day.duration for day in model.days) if model.week else cycle or model.end
    _refuse_too_many_starts(model, teams, types, longest, may_repeat=not model.week and not cycle)
    tours: list[Tour] = []
    for kind in types.kinds:
        for number, team in enumerate(teams):
            if not kind.teams or team.key in kind.teams:
                shifts = shifts_of_type(model, number, kind, types.starts_every, cycle)
                tours += _tours_of_type(model, kind, shifts, longest, types.starts_every)
    with_people = {person.team for person in model.people}
    for number, team in enumerate(teams):
        if team.key not in with_people and not any(tour[0].team == number for tour in tours):
            raise InputError(
                Message(
                    "rota.no_shift_fits_team" if team.name else "rota.no_shift_fits",
                    key=Key("schedule.shifts"),
                    team=team.name,
                    time=model.clock.length(longest),
                )
            )
    return tours


def cycle_of(model: Model, teams: Sequence[Team]) -> float:
    """Return the time round which the teams' shifts wrap, or 0 if they keep to the open hours."""
    return model.duration if model.week and model.week.never_closes else teams[0].every


def has_days_off_together(worked: Sequence[int]) -> bool:
    """Say whether the days off around these weekdays form one run, in a week that repeats."""
    return sum((day + 1) % 7 not in worked for day in worked) <= 1


def _refuse_too_many_starts(
    model: Model, teams: Sequence[Team], types: ShiftTypes, longest: float, may_repeat: bool
) -> None:
    count = longest / types.starts_every
    if count * len(types.kinds) > MAX_SHIFTS:
        repeat = Message("rota.or_repeat", key=Key(f"{teams[0].key}.every"))
        raise InputError(
            Message(
                "rota.too_many_starts",
                key=STARTS_EVERY,
                step=model.clock.length(types.starts_every),
                count=count,
                time=model.clock.length(longest),
                most=MAX_SHIFTS,
                remedy=repeat if may_repeat else None,
            )
        )


def shifts_of_type(
    model: Model, team: int, kind: ShiftType, step: float, cycle: float
) -> list[CandidateShift]:
    """Return the shifts of one type that fit into the opening hours, or into the cycle."""

    def steps_from(first: float, length: float) -> list[float]:
        times = (tidy(first + number * step) for number in range(floor(length / step) + 1))
        return [time for time in times if time < tidy(first + length)]

    shifts = []
    if not model.week:
        for time in steps_from(0, cycle or model.end):
            fits = kind.length <= cycle if cycle else tidy(time + kind.length) <= tidy(model.end)
            if fits:
                shifts.append(CandidateShift(team, kind, time, None))
        return shifts
    for days in model.week.openings:
        for day in days:
            # A day that follows Sunday without a closure has times in the next week.
            offset = model.week.length if day.start >= model.week.length else 0.0
            for time in steps_from(day.start, day.duration):
                if cycle or tidy(time + kind.length) <= tidy(days[-1].end):
                    shifts.append(CandidateShift(team, kind, tidy(time - offset), day.weekday))
    return shifts


def _tours_of_type(
    model: Model, kind: ShiftType, fitting: list[CandidateShift], longest: float, step: float
) -> list[Tour]:
    """Return the tours that keep a type's rules, out of its shifts that fit the opening hours."""
    shifts = [shift for shift in fitting if kind.may_start_at(shift.start, model.clock)]
    if fitting and not shifts:
        key = Key(f"{kind.key}.starts" if kind.starts else f"{kind.key}.on")
        raise InputError(
            Message("rota.no_start", key=key, every=STARTS_EVERY, step=model.clock.length(step))
        )
    if not kind.days:
        return [(shift,) for shift in shifts]
    if not shifts:
        raise InputError(
            Message(
                "rota.shift_too_long",
                key=Key(f"{kind.key}.length"),
                length=model.clock.length(kind.length),
                longest=model.clock.length(longest),
            )
        )
    tours = list(weeks_of(model, kind, kind.days, shifts))
    if not tours and next(weeks_of(model, kind, kind.days, fitting), None):
        keys = [Key(f"{kind.key}.{name}") for name in ("starts", "on") if getattr(kind, name)]
        raise InputError(Message("rota.rules_leave_no_days", keys=keys, days=kind.days))
    if not tours:
        raise InputError(
            Message(
                "rota.no_days_together" if kind.days_off_together else "rota.no_days",
                key=Key(f"{kind.key}.days"),
                kind=kind.key,
                days=kind.days,
            )
        )
    return tours


def weeks_of(
    model: Model, kind: ShiftType, days: int, shifts: list[CandidateShift]
) -> Iterator[Tour]:
    """Yield each way to work shifts at one time of day on so many days of the week."""
    by_time_of_day: dict[float, dict[int, CandidateShift]] = {}
    for shift in shifts:
        weekday = shift.weekday or 0
        time_of_day = round(shift.start - weekday * model.clock.day, 7)
        by_time_of_day.setdefault(time_of_day, {})[weekday] = shift
    for by_weekday in by_time_of_day.values():
        for worked in combinations(sorted(by_weekday), days):
            if has_days_off_together(worked) or not kind.days_off_together:
                yield tuple(by_weekday[day] for day in worked)
