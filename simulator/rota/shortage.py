"""Targets that the limits on people put out of reach, and how many more people would meet them."""

from collections import Counter
from collections.abc import Mapping, Sequence

from attrs import evolve

from simulator.messages.message import Key, Message
from simulator.model.shift_types import ShiftType
from simulator.rota.confirmation import RotaTrial
from simulator.rota.obstacles import first_miss
from simulator.rota.result import Shortage
from simulator.rota.search import RotaSearch
from simulator.rota.shifts.candidates import Candidates, Rota
from simulator.study.staffing.shrinkage import positions_for
from simulator.study.targets.target import Target

_MOST_ON_DUTY = Key("schedule.most")
# Somebody beyond a limit costs so many times the dearest tour, so that the search hires few such.
_COST_BEYOND_A_LIMIT = 100


def too_few_hours(candidates: Candidates) -> Message | None:
    """Return a sentence that says so, if everyone on offer together has less time than the work."""
    model, teams = candidates.model, candidates.teams
    stations = tuple(sorted({station for team in teams for station in team.serves}))
    if any(team not in teams for station in stations for team in model.teams_at(station)):
        return None  # Others share the work.
    pace = max(team.speed * team.at_once for team in teams)
    work = sum(
        model.offered_load(stations, day.start, day.end).work * day.duration for day in model.days
    )
    on_offer = _most_time_on_duty(candidates)
    if on_offer >= work / pace:
        return None
    return Message(
        "rota.too_few_hours" if model.clock.seconds else "rota.too_little_time",
        on_offer=model.clock.hours(on_offer),
        work=model.clock.hours(work / pace),
    )


def _most_time_on_duty(candidates: Candidates) -> float:
    """Return the most time on duty that the limits allow within the measured time."""
    model, periods = candidates.model, candidates.periods
    for_hire = candidates.tours[sum(map(len, candidates.tours_of_members)) :]
    shifts_in_a_tour = {tour[0].kind: len(tour) for tour in for_hire}
    by_kinds = 0.0
    for member in candidates.members:
        if not member.person.spare:
            by_kinds += max(sum(_on_duty(one.kind) for one in tour) for tour in member.tours)
    for kind, shifts in shifts_in_a_tour.items():
        on_duty = shifts * _on_duty(kind)
        by_kinds += on_duty * candidates.most_by_kind.get(kind, float("inf"))
    if periods.cycle and not model.week:
        by_kinds *= model.duration / periods.cycle  # The rota repeats so often.
    return min(by_kinds, candidates.most_on_duty * model.open_time)


def _on_duty(kind: ShiftType) -> float:
    """Return the length of a shift without its breaks."""
    return kind.length - sum(pause.length for pause in kind.breaks)


def binding_limits(candidates: Candidates, rota: Rota) -> list[Message]:
    """Return a phrase for each limit on people that a rota has reached."""
    counts = candidates.head_counts(rota)
    limits = []
    if not candidates.roster.may_hire:
        limits.append(Message("improving.only_the_listed", count=len(candidates.model.people)))
    for kind, most in candidates.most_by_kind.items():
        if candidates.roster.may_hire and counts[kind] >= most:
            left = most + candidates.listed_on(kind)
            code = "rota.type_limit" if left == kind.most else "rota.type_limit_after_shrinkage"
            limits.append(Message(code, name=kind.name, most=kind.most, left=left))
    if _is_at_most_on_duty(candidates, rota):
        limits.append(Message("rota.duty_limit", key=_MOST_ON_DUTY, most=candidates.types.most))
    return limits


def _is_at_most_on_duty(candidates: Candidates, rota: Rota) -> bool:
    return candidates.peak_on_duty(rota) == candidates.types.most


def shortage_of(search: RotaSearch, closest: RotaTrial) -> Shortage:
    """Return the closest rota's shortfall, and the fewest more people who are confirmed to end it.

    It runs a second search, which may go beyond the limits at a high cost. Should that find a rota
    within them after all, the first search is given it.
    """
    candidates, shortfall = search.candidates, search.shortfall(closest)
    if not candidates.types.kinds:
        return Shortage(shortfall)
    wider = search.widened(_without_limits(candidates, closest.rota), start=closest.rota)
    wider.descend()
    wider.remove_people()
    if not wider.best:
        return Shortage(shortfall)
    rota = wider.best.rota
    counts = Counter(
        wider.candidates.kind_of(person).key for person in wider.candidates.hired(rota)
    )
    more_people = {
        kind.name: _beyond_limit(candidates, kind, counts[kind.key])
        for kind, most in candidates.most_by_kind.items()
        if counts[kind.key] > most
    }
    peak = wider.candidates.peak_on_duty(rota)
    return Shortage(shortfall, more_people, peak if peak > candidates.most_on_duty else None)


def _beyond_limit(candidates: Candidates, kind: ShiftType, hired: int) -> int:
    """Return how many more must be employed on a shift type, for so many hired to be at work."""
    if not candidates.roster.may_hire:
        return positions_for(hired, candidates.shrinkage)
    listed = sum(member.kind == kind and not member.person.spare for member in candidates.members)
    employed = max(
        positions_for(listed + hired, candidates.shrinkage), candidates.listed_on(kind) + hired
    )
    return employed - (kind.most or 0)


def _without_limits(candidates: Candidates, closest: Rota) -> Candidates:
    """Return the same candidates in the same order, and then a dear copy of each limited type.

    The copies have no limit. The limit on those on duty is lifted only if ``closest`` reaches it.
    """
    types = candidates.types
    dear = _COST_BEYOND_A_LIMIT * float(candidates.costs.max())
    beyond = tuple(
        evolve(kind, most=None, cost=dear / (kind.days or 1)) for kind in candidates.most_by_kind
    )
    most = None if _is_at_most_on_duty(candidates, closest) else types.most
    wider = evolve(types, kinds=types.kinds + beyond, most=most)
    return Candidates(
        candidates.model, candidates.teams, wider, candidates.shrinkage, candidates.roster
    )


def why_shrinkage_is_short(lacking: Mapping[str, int]) -> Message:
    """Return sentences on listed people who meet the targets, but leave too few to be spare."""
    changes = [Message("rota.more_of_type", count=n, name=name) for name, n in lacking.items()]
    remedy = Message("improving.would_cover", changes=changes) if changes else None
    return Message("report.sentences", sentences=[Message("improving.shrinkage_uncovered"), remedy])


def why_short(
    candidates: Candidates, targets: Sequence[Target], closest: RotaTrial, shortage: Shortage | None
) -> Message:
    """Return sentences on where the closest rota misses, and what would meet the targets."""
    finding = Message(
        "rota.missed_at_best",
        limits=binding_limits(candidates, closest.rota),
        miss=first_miss(candidates.model, targets, closest.sample),
    )
    if not candidates.roster.may_hire:
        finding = Message("improving.missed", miss=finding.values["miss"])
    changes = []
    if shortage:
        changes = [
            Message("rota.more_of_type", count=count, name=name)
            for name, count in shortage.more_people.items()
        ]
        if shortage.most_on_duty:
            changes.append(
                Message("rota.more_on_duty", key=_MOST_ON_DUTY, most=shortage.most_on_duty)
            )
    remedy: Message | None = Message("rota.raise_limits", key=Key("most"))
    if not candidates.roster.may_hire:
        remedy = Message("improving.hiring_would_meet", changes=changes) if changes else None
    elif changes:
        remedy = Message("rota.would_meet", changes=changes)
    return Message("report.sentences", sentences=[finding, too_few_hours(candidates), remedy])
