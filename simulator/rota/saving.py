"""Saving a rota as a whole plan, which is what `schedule --save` writes."""

from itertools import count

from attrs import evolve

from simulator.errors import InputError
from simulator.messages.message import Key, Message
from simulator.model.people import Employee
from simulator.model.teams import Shift
from simulator.rota.people import Person
from simulator.rota.result import ScheduleResult
from simulator.scenario.read.loading import ScenarioFile
from simulator.scenario.write.plans import with_plan
from simulator.study.staffing.teams import names_of


def plan_text(file: ScenarioFile, rota: ScheduleResult) -> str:
    """Return a scenario's file with a rota's people, and with the question that it answers."""
    if not rota.result:
        raise InputError(Message("plan.no_rota_to_save"))
    model = rota.result.model
    offered = file.model.shift_types.kinds if file.model.shift_types else ()
    listed = {person.name: person for person in rota.people if person.name}
    people = [evolve(one, works=_shifts_of(listed.get(one.name))) for one in model.people]

    taken = {one.name.casefold() for one in people}
    names = (f"Agent {number}" for number in count(1))
    free_names = (name for name in names if name.casefold() not in taken)
    teams = dict(zip(names_of(rota.teams), rota.teams, strict=True))
    for person in rota.people:
        if person.name:
            continue
        team = teams[person.team].key
        kinds = (kind for kind in offered if team in (kind.teams or [team]))
        kind = next((kind for kind in kinds if kind.name == person.kind), None)
        key = Key(f"people[{len(people) + 1}]")
        works = _shifts_of(person)
        people.append(Employee(key, next(free_names), team, kind, works=works, spare=person.spare))
    return with_plan(file, evolve(model, people=tuple(people)), [team.key for team in rota.teams])


def _shifts_of(person: Person | None) -> tuple[Shift, ...]:
    duties = person.shifts if person else ()
    return tuple(Shift(one.start, one.end, 1, one.breaks, weekday=one.weekday) for one in duties)
