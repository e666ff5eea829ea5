"""A rota that has been changed by hand, and how it stands then."""

from collections.abc import Sequence

from attrs import evolve

from simulator.errors import InputError
from simulator.model.model import Model
from simulator.model.teams import Shift, merged
from simulator.model.week import MeasuredDay
from simulator.rota.people import Duty, Person, hours_of, starts_of
from simulator.rota.schedule import ScheduleResult
from simulator.study.result import summarise
from simulator.study.staffing.teams import names_of
from simulator.study.targets.standing import standings
from simulator.study.targets.verdicts import verdict_on
from simulator.workers.runner import Runner

_VISITS = 12_000_000  # About a second's worth.


def with_hours(
    person: Person, model: Model, day: MeasuredDay, hours: tuple[float, float] | None
) -> Person:
    """``hours`` are times of day, or None for a day off. Breaks move along, if they still fit."""
    clock, weekday = model.clock, day.weekday if model.week else None
    duties = [duty for duty in person.shifts if duty.weekday != weekday]
    if hours:
        start = clock.next_at(hours[0], model.week.earliest_start(day) if model.week else 0)
        end = clock.next_at(hours[1], start, is_end=True)
        if start >= day.end or (model.week and end <= day.start):
            raise InputError(f"that is outside the open hours, {model.span(day.start, day.end)}")
        breaks = [
            (a + start - old.start, b + start - old.start)
            for old in [d for d in person.shifts if d.weekday == weekday] or person.shifts[:1]
            for a, b in old.breaks
        ]
        duties.append(Duty(start, end, tuple(b for b in breaks if b[1] < end), weekday))
    return evolve(person, shifts=tuple(sorted(duties, key=lambda duty: duty.start)))


def checked_again(
    found: ScheduleResult, people: Sequence[Person], runner: Runner
) -> ScheduleResult:
    """With these in place of its people, who meet the same customers."""
    assert found.result
    model, targets = _staffed(found.result.model, found, people), found.targets
    days = min(found.result.replications, max(int(_VISITS / model.size), 20))
    sample = runner.run(model, range(days), "Checking the changed rota")
    result, verdict = summarise(model, sample), verdict_on(sample, targets)
    hours = hours_of((p for p in people if not p.spare), model)
    working = tuple(one for one in people if one.shifts)
    return evolve(
        found,
        verdict="found" if verdict == "meets" else "undecided",
        obstacle=None,
        hours=hours,
        cost=None,
        shifts=starts_of(working),
        positions=len(working),
        result=result,
        standings=standings(result, targets),
        erlang_c=None,
        people=working,
        paid_hours=hours_of(working, model),
        is_changed_by_hand=True,
    )


def _staffed(model: Model, found: ScheduleResult, people: Sequence[Person]) -> Model:
    teams = []
    for name, key in zip(names_of(found.teams), (t.key for t in found.teams), strict=True):
        (team,) = (team for team in model.teams if team.key == key)
        duties = [d for one in people if one.team == name and not one.spare for d in one.shifts]
        if team.people and not duties:
            raise InputError("that would leave nobody on the rota")
        shifts = (Shift(d.start, d.end, 1, d.breaks, weekday=d.weekday) for d in duties)
        teams.append(evolve(team, shifts=tuple(merged(shifts, model.week)) or team.shifts))
    return model.with_teams(teams)
