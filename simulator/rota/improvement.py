"""Starting from the people whom a scenario lists: what may change, and what has been gained."""

from collections.abc import Sequence
from math import isfinite

from attrs import evolve

from simulator.errors import InputError
from simulator.messages.message import Key, Message, Option
from simulator.model.model import Model
from simulator.model.shift_types import ShiftTypes
from simulator.model.teams import Team
from simulator.network.limits import Deadlock
from simulator.rota.confirmation import RotaTrial
from simulator.rota.people import Person, duties_of
from simulator.rota.result import ChangedWeek
from simulator.rota.shifts.candidates import Candidates, Roster
from simulator.rota.shifts.contracts import Contracts
from simulator.rota.shifts.placing import present_rota
from simulator.rota.shifts.tours import tidy
from simulator.study.targets.target import Target
from simulator.study.targets.verdicts import verdict_on
from simulator.workers.runner import Runner

_NO_HIRING, _MOST_CHANGES = Option("--no-hiring"), Option("--most-changes")
_ROTA = Option("--rota")


def check_limits(model: Model, no_hiring: bool, most_changes: int | None) -> None:
    """Refuse a limit on hiring or on changes that is malformed, or has nobody to apply to."""
    if no_hiring and not model.people:
        raise InputError(
            Message("improving.needs_people", option=_NO_HIRING, key=Key("people"), rota=_ROTA)
        )
    if most_changes is None:
        return
    if isinstance(most_changes, bool) or not isinstance(most_changes, int) or most_changes < 0:
        raise InputError(Message("improving.bad_changes", option=_MOST_CHANGES, value=most_changes))
    if not any(person.works for person in model.people):
        key = Key("people.works")
        raise InputError(
            Message("improving.needs_present", option=_MOST_CHANGES, key=key, rota=_ROTA)
        )


def roster_of(
    model: Model,
    teams: Sequence[Team],
    types: ShiftTypes,
    no_hiring: bool,
    most_changes: int | None,
) -> Roster:
    """Return the listed people's tours with the limits on changes, and refuse what contradicts."""
    members = Contracts(model, teams, types).members()
    for kind in types.kinds:
        count = sum(member.kind == kind for member in members)
        if kind.most and count > kind.most:
            key = Key(f"{kind.key}.most")
            raise InputError(
                Message("improving.over_most", count=count, name=kind.name, key=key, most=kind.most)
            )
    forced = [member.person.name for member in members if member.must_move]
    if most_changes is not None and len(forced) > most_changes:
        raise InputError(
            Message("improving.must_move", option=_MOST_CHANGES, most=most_changes, names=forced)
        )
    may_hire = bool(types.kinds) and not no_hiring
    if not may_hire and all(member.person.spare for member in members):
        raise InputError(Message("improving.nobody_works"))
    return Roster(members, may_hire, () if may_hire else types.kinds, most_changes)


def present_beside(
    candidates: Candidates, trial: RotaTrial, targets: Sequence[Target], runner: Runner
) -> RotaTrial | None:
    """Return a trial of the present rota on the same customers as another, if there is one.

    Its ``rota`` is empty if the people may not all keep their present weeks.
    """
    staffed = {team.key for team in candidates.teams}
    if not any(one.works and one.team in staffed and not one.spare for one in trial.model.people):
        return None
    rota = present_rota(candidates) or ()
    if rota == trial.rota:
        return trial
    model = evolve(candidates.staffed_as_at_present(), seed=trial.model.seed)
    if model.unstaffed_opening:
        return None
    label = str(Message("improving.checking_present"))
    try:
        sample = runner.run(model, range(trial.sample.replications), label)
    except Deadlock:
        return None
    return RotaTrial(rota, candidates.cost(rota), model, sample, verdict_on(sample, targets))


def unstaffed_closes(candidates: Candidates, present: Model) -> Message | None:
    """Return a note if the present rota has nobody at some close, which flatters its figures."""
    staffed = {team.key: team for team in present.teams}
    week = present.week.length if present.week else 0.0
    closes = [
        present.clock.at(rule.time, present.clock.is_week)
        for rule in candidates.closings
        if isfinite(rule.time)
        and not any(
            tidy(shift.start + offset) < tidy(rule.time) <= tidy(shift.end + offset)
            for team in rule.teams
            for shift in staffed[candidates.teams[team].key].shifts
            for offset in (0.0, week)
            if shift.count
        )
    ]
    if not closes:
        return None
    return Message("improving.unstaffed_closes", closes=list(dict.fromkeys(closes)))


def moves_of(model: Model, people: Sequence[Person]) -> tuple[ChangedWeek, ...]:
    """Return each listed person whose week is not their present one. ``people`` begins with them.

    Somebody whose present week shows no breaks does not move by being given some.
    """
    moves = []
    for listed, person in zip(model.people, people, strict=False):
        before, after = duties_of(listed.works), person.shifts
        has_breaks = any(duty.breaks for duty in before)
        times = [[duty.times(has_breaks) for duty in week] for week in (before, after)]
        if before and times[0] != times[1]:
            moves.append(ChangedWeek(person.name, before, after))
    return tuple(moves)
