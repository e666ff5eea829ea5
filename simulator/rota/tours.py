"""Everyone who could be taken on: a team, a kind of shift, and when they would start it."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import floor
from typing import NamedTuple

from simulator.errors import InputError
from simulator.model.limits import MAX_SHIFTS
from simulator.model.model import Model
from simulator.model.shift_types import ShiftType, ShiftTypes
from simulator.model.teams import Team


class Start(NamedTuple):
    time: float
    weekday: int | None


class Tour(NamedTuple):
    """One person's week, or one shift. ``team`` counts among those being staffed."""

    team: int
    kind: ShiftType
    starts: tuple[Start, ...]


def tidy(value: float) -> float:
    return float(f"{value:.12g}")


def hires_on_offer(
    model: Model, teams: Sequence[Team], offer: ShiftTypes, cycle: float
) -> list[Tour]:
    """Shifts wrap round the ``cycle``, if that is not 0."""
    length = model.clock.length
    longest = max(day.duration for day in model.days) if model.week else cycle or model.end
    if (count := longest / offer.starts_every) * len(offer.kinds) > MAX_SHIFTS:
        raise InputError(
            f"schedule.starts_every is {length(offer.starts_every)}, which gives {count:,.0f} "
            f"starts in {length(longest)} for each kind of shift, over the limit of "
            f"{MAX_SHIFTS:,} in all. Make it longer"
            + f", or let the shifts repeat with {teams[0].key}.every"
            * (not model.week and not cycle)
        )
    hires = []
    for kind in offer.kinds:
        starts = list(_starts(model, kind, offer.starts_every, cycle))
        weeks = list(_weeks(model, kind, starts)) if kind.days else [(one,) for one in starts]
        if not weeks and kind.days:
            raise InputError(
                f"{kind.key} fits on no {kind.days} open days at one time of day"
                + ', with the days off together. Change its days, or give days_off = "any"'
                * kind.days_off_together
            )
        able = [n for n, team in enumerate(teams) if team.key in kind.teams or not kind.teams]
        hires += [Tour(team, kind, week) for team in able for week in weeks]
    for number, team in enumerate(teams):
        if not any(hire.team == number for hire in hires):
            whose = f" for {team.name}" * bool(team.name)
            raise InputError(
                f"no shift of schedule.shifts{whose} fits into {length(longest)}, the time to cover"
            )
    return hires


def _starts(model: Model, kind: ShiftType, step: float, cycle: float) -> Iterator[Start]:
    def within(first: float, length: float) -> list[float]:
        times = (tidy(first + n * step) for n in range(floor(length / step) + 1))
        return [time for time in times if time < tidy(first + length)]

    if not (week := model.week):
        times = within(0, cycle or model.end)
        fitting = (
            t
            for t in times
            if (kind.length <= cycle if cycle else tidy(t + kind.length) <= tidy(model.end))
        )
        yield from (Start(time, None) for time in fitting)
        return
    for days in week.openings:
        for day in days:
            back = week.length * (day.start >= week.length)
            for time in within(day.start, day.duration):
                if cycle or tidy(time + kind.length) <= tidy(days[-1].end):
                    yield Start(tidy(time - back), day.weekday)


def _weeks(model: Model, kind: ShiftType, starts: list[Start]) -> Iterator[tuple[Start, ...]]:
    assert kind.days
    by_clock: dict[float, dict[int, Start]] = {}
    for start in starts:
        weekday = start.weekday or 0
        by_clock.setdefault(round(start.time - weekday * model.clock.day, 7), {})[weekday] = start
    for own in by_clock.values():
        for days in combinations(sorted(own), kind.days):
            if not kind.days_off_together or sum((day + 1) % 7 not in days for day in days) <= 1:
                yield tuple(own[day] for day in days)
