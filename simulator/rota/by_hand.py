"""Changing a rota by hand, and simulating it again to see how it stands then."""

from collections.abc import Sequence

from attrs import evolve

from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.model.model import Model
from simulator.model.teams import Shift, merged
from simulator.model.week import MeasuredDay
from simulator.rota.confirmation import FEWEST_REPLICATIONS
from simulator.rota.people import Duty, Person, hours_of, starts_of
from simulator.rota.result import ScheduleResult
from simulator.study.result import summarise
from simulator.study.staffing.teams import names_of
from simulator.study.targets.standing import standings
from simulator.study.targets.verdicts import verdict_on
from simulator.workers.runner import Runner

_MOST_VISITS = 12_000_000  # About a second's worth, as somebody is waiting for the answer.


def with_hours(
    person: Person, model: Model, day: MeasuredDay, hours: tuple[float, float] | None
) -> Person:
    """Return a person with other ``hours`` on one day: two times of day, or None for a day off.

    Their breaks move along with the start, and those that no longer fit are dropped.
    """
    clock, weekday = model.clock, day.weekday if model.week else None
    duties = [duty for duty in person.shifts if duty.weekday != weekday]
    if hours:
        start = clock.next_at(hours[0], model.week.earliest_start(day) if model.week else 0)
        end = clock.next_at(hours[1], start, is_end=True)
        if start >= day.end or (model.week and end <= day.start):
            raise InputError(Message("rota.outside_hours", hours=model.span(day.start, day.end)))
        # On what was a day off, the breaks are those of their first shift.
        replaced = [duty for duty in person.shifts if duty.weekday == weekday]
        moved = [
            (began + start - old.start, ended + start - old.start)
            for old in replaced or person.shifts[:1]
            for began, ended in old.breaks
        ]
        duties.append(Duty(start, end, tuple(span for span in moved if span[1] < end), weekday))
    return evolve(person, shifts=tuple(sorted(duties, key=lambda duty: duty.start)))


def checked_again(
    found: ScheduleResult, people: Sequence[Person], runner: Runner
) -> ScheduleResult:
    """Return a rota's result with other ``people``, simulated on the same random numbers."""
    assert found.result
    model = _staffed(found.result.model, found, people)
    affordable = max(int(_MOST_VISITS / model.size), FEWEST_REPLICATIONS)
    replications = range(min(found.result.replications, affordable))
    sample = runner.run(model, replications, str(Message("rota.checking_change")))
    result = summarise(model, sample)
    working = tuple(person for person in people if person.shifts)
    return evolve(
        found,
        verdict="found" if verdict_on(sample, found.targets) == "meets" else "undecided",
        obstacle=None,
        hours=hours_of((person for person in people if not person.spare), model),
        cost=None,
        shifts=starts_of(working),
        positions=len(working),
        result=result,
        standings=standings(result, found.targets),
        erlang_c=None,
        people=working,
        paid_hours=hours_of(working, model),
        paid_cost=None,
        shortage=None,
        present=None,
        moves=(),
        is_changed_by_hand=True,
    )


def _staffed(model: Model, found: ScheduleResult, people: Sequence[Person]) -> Model:
    """Return the model with these people's shifts, for each team that the rota staffs."""
    by_key, teams = {team.key: team for team in model.teams}, []
    for name, staffed in zip(names_of(found.teams), found.teams, strict=True):
        team = by_key[staffed.key]
        duties = [
            duty
            for person in people
            if person.team == name and not person.spare
            for duty in person.shifts
        ]
        if team.people and not duties:
            raise InputError(Message("rota.nobody_left"))
        shifts = (Shift(one.start, one.end, 1, one.breaks, weekday=one.weekday) for one in duties)
        teams.append(evolve(team, shifts=tuple(merged(shifts, model.week)) or team.shifts))
    return model.with_teams(teams)
