"""A rota that has been changed by hand, and how it stands then."""

from collections.abc import Sequence

from attrs import evolve

from simulator.errors import InputError
from simulator.model.model import Model
from simulator.model.teams import Shift, merged
from simulator.model.week import MeasuredDay
from simulator.rota.obstacles import when
from simulator.rota.people import Duty, Person, hours_of, starts_of
from simulator.rota.schedule import Schedule
from simulator.study.result import summarise
from simulator.study.sizing import names_of
from simulator.study.standing import caveats, may_be_chance, miss_words, misses_of, standings
from simulator.study.targets import verdict_on, wanted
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


def checked_again(found: Schedule, people: Sequence[Person], runner: Runner) -> Schedule:
    """With these in place of its people, who meet the same customers."""
    assert found.result
    model, targets = _staffed(found.result.model, found, people), found.targets
    days = min(found.result.replications, max(int(_VISITS / model.size), 20))
    sample = runner.run(model, range(days), "Checking the changed rota")
    result, verdict = summarise(model, sample), verdict_on(sample, targets)
    hours, goal = hours_of((p for p in people if not p.spare), model), wanted(targets, model)
    rota, missed = f"The changed rota of {hours:,.6g} hours", misses_of(result, targets)
    if missed:
        said = [f"{rota} {miss_words(result, targets)}{may_be_chance(result, targets)}."]
        said += [f"It misses {when(model, missed)}.", f"The target is to keep {goal}."]
    elif verdict == "meets":
        said = [f"{rota} keeps {goal}."]
    else:
        said = [f"{rota} seems to keep {goal}, but it is too close to be sure."]
    said += caveats(result, targets)
    working = tuple(one for one in people if one.shifts)
    return evolve(
        found,
        verdict="found" if verdict == "meets" else "undecided",
        message=" ".join(said),
        hours=hours,
        cost=None,
        shifts=starts_of(working),
        positions=len(working),
        result=result,
        standings=standings(result, targets),
        erlang_c=None,
        people=working,
        paid_hours=hours_of(working, model),
        sentences=tuple(said),
    )


def _staffed(model: Model, found: Schedule, people: Sequence[Person]) -> Model:
    teams = []
    for name, key in zip(names_of(found.teams), (t.key for t in found.teams), strict=True):
        (team,) = (team for team in model.teams if team.key == key)
        duties = [d for one in people if one.team == name and not one.spare for d in one.shifts]
        if team.people and not duties:
            raise InputError("that would leave nobody on the rota")
        shifts = (Shift(d.start, d.end, 1, d.breaks, weekday=d.weekday) for d in duties)
        teams.append(evolve(team, shifts=tuple(merged(shifts, model.week)) or team.shifts))
    return model.with_teams(teams)
