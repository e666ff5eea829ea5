"""Building the network's engine from a run's stations, teams and behaviours.

Each shift of each team becomes one group of servers. Servers are numbered from 1, group by group,
and someone who serves several customers at once has a number for each of their places. In a team
with absence, each person is a group.
"""

from collections import Counter
from math import ceil, inf
from zlib import crc32

import numpy as np
from attrs import evolve

from simulator.jit.arrays import as_list
from simulator.model import limits
from simulator.model.runs import SingleRun
from simulator.model.teams import Shift, Team
from simulator.network.absence import StationCover
from simulator.network.behaviours.balking import Balking
from simulator.network.behaviours.blocking import Blocking, ServerHold
from simulator.network.behaviours.concurrency import Concurrency
from simulator.network.behaviours.disciplines import FIRST_COME, QueueDiscipline, VisitHeap
from simulator.network.behaviours.engine import BehaviourEngine
from simulator.network.behaviours.escalation import (
    EscalationRule,
    OverflowGroup,
    StationOverflow,
    WaitThresholds,
)
from simulator.network.behaviours.jockeying import Jockeying
from simulator.network.behaviours.random_source import RandomSource
from simulator.network.behaviours.station_choice import StationChoice
from simulator.network.duty import Absentee, Attendance, ServerGroup
from simulator.network.engine import NetworkEngine
from simulator.network.event_calendar import EventCalendar
from simulator.network.limits import RunLimits
from simulator.network.lines import WORD_BITS, StationState, WaitingLine
from simulator.network.observer import Observer
from simulator.network.staff import ServerState, Staff
from simulator.network.visits import NOBODY, Visit

_Groups = list[tuple[Team, ServerGroup]]  # Each group of servers, with its team.


def shifts_of(run: SingleRun) -> list[tuple[Team, Shift]]:
    """Return the team and the shift of each of the engine's groups of servers, in order."""
    return [(team, shift) for team in run.teams for shift in group_shifts(team)]


def group_shifts(team: Team) -> list[Shift]:
    """Return the shift of each of a team's groups. With absence, each has just one person."""
    if not team.absence or not team.people:
        return list(team.shifts)
    return [evolve(shift, count=1) for shift in team.shifts for _ in range(shift.count)]


def engine_for(
    run: SingleRun,
    calendar: EventCalendar,
    observer: Observer,
    random_source: RandomSource | None = None,
    attendance: Attendance | None = None,
) -> NetworkEngine:
    """Return an engine for a run. Given a random source, it is the engine with behaviours.

    A run with absence needs an ``attendance``.
    """
    groups = _groups(run)
    if run.has_absence:
        assert attendance
        _add_absence(run, groups, attendance)
    words = sum(group.count for _, group in groups) // WORD_BITS + 1  # In a set of servers.
    stations = [_station(run, number, groups, words) for number in range(len(run.stations))]
    staff = Staff([group for _, group in groups], _servers(run, groups, stations), [0] * words)
    closes = run.end if run.sends_away else inf
    run_limits = RunLimits(limits.MAX_WAITING, run.last_shift_change)
    covers = [
        StationCover(state, [group for team, group in groups if number in team.serves])
        for number, state in enumerate(stations)
        if any(team.absence for team in run.teams_at(number))
    ]
    ends = run.end if covers else inf
    if not random_source:
        return NetworkEngine(stations, staff, closes, run_limits, calendar, observer, covers, ends)

    classes = [run.classes[class_number] for class_number, _ in run.stages]  # By stage.
    blocking = _blocking(run, stations, staff)
    concurrency = None
    if "at_once" in run.behaviours:
        concurrency = Concurrency(staff, [team.at_once for team, _ in groups])
    return BehaviourEngine(
        stations,
        staff,
        closes,
        run_limits,
        calendar,
        observer,
        covers,
        ends,
        random_source=random_source,
        balking=[Balking(list(customer_class.balk or [0.0])) for customer_class in classes],
        disciplines=[_discipline(run, number, state) for number, state in enumerate(stations)],
        jockeying=[
            Jockeying(state, staff, shortest=state.lines[0])
            for station, state in zip(run.stations, stations, strict=True)
            if station.jockey
        ],
        station_choice=StationChoice(stations, staff, blocking),
        thresholds=_thresholds(run, groups, staff),
        blocking=blocking,
        concurrency=concurrency,
        rests_owed=[0.0] * len(staff.servers),
    )


def _groups(run: SingleRun) -> _Groups:
    last_shift_ends = [run.last_shift_ends(station) for station in range(len(run.stations))]
    groups = []
    first_server = 1
    for team, shift in shifts_of(run):
        # A station's last shift stays until everyone has been served, so it never goes off duty.
        stays = any(shift.end == last_shift_ends[station] for station in team.serves)
        edges = list(shift.edges[:-1] if stays else shift.edges)
        count = shift.count * team.at_once
        group = ServerGroup(
            first_server,
            count,
            edges,
            team.period,
            team.hands_over and team.has_shifts,
            edges_per_shift=len(shift.edges),
            goes_on=not run.closes,
        )
        groups.append((team, group))
        first_server += count
    return groups


def _add_absence(run: SingleRun, groups: _Groups, attendance: Attendance) -> None:
    """Let each person in a team with absence miss their shifts, or their days of a count."""
    starters: Counter[str] = Counter()  # How many so far have the same team and start.
    for (team, shift), (_, group) in zip(shifts_of(run), groups, strict=True):
        if not team.absence or not shift.count:
            continue
        start = f"{team.key}\0{run.days[0].weekday}\0{shift.start:.6f}"
        starters[start] += 1
        key = crc32(f"{start}\0{starters[start]}".encode(errors="replace"))
        paid_until = inf if team.period else shift.end
        group.absentee = Absentee(attendance, key, team.absence, paid_until)
        if not team.has_shifts:
            group.edges, group.period = _days_of_a_count(run)


def _days_of_a_count(run: SingleRun) -> tuple[list[float], float]:
    """Return the edges and the period that make each day of a fixed head count a shift.

    The days of a week begin as it opens. A plain run begins another every 24 hours.
    """
    if run.is_of_week:
        later_starts = [day.start for day in run.days[1:]]
    elif run.clock.seconds:
        later_starts = [day * run.clock.day for day in range(1, ceil(run.end / run.clock.day))]
    else:
        later_starts = []
    if later_starts and not run.closes:
        first = later_starts[0] % run.clock.day
        return [first, first + run.clock.day], run.clock.day
    edges = [0.0]
    for start in later_starts:
        edges += [start, start]  # One day ends as the next begins.
    return edges, 0.0


def _station(run: SingleRun, number: int, groups: _Groups, words: int) -> StationState:
    station = run.stations[number]
    own_groups = [group for team, group in groups if number in team.serves]
    servers = 0  # A bit for each who may take a customer on arrival. An overflow team may not.
    for team, group in groups:
        if number in team.serves and not team.after_at(number):
            servers |= ((1 << group.count) - 1) << group.first_server
    line_count = own_groups[0].count if station.separate else 1
    return StationState(
        lines=[
            WaitingLine(line_number, sentinels=[Visit() for _ in run.priorities])
            for line_number in range(1, line_count + 1)
        ],
        capacity=limits.MAX_WAITING + 1 if station.capacity is None else station.capacity,
        preempt=station.preempt,
        unlimited=not own_groups,
        first_server=own_groups[0].first_server if own_groups else 1,
        last_server=max(map(_last_server, own_groups), default=0),
        servers=[(servers >> (WORD_BITS * word)) % (1 << WORD_BITS) for word in range(words)],
    )


def _last_server(group: ServerGroup) -> int:
    return group.first_server + group.count - 1


def _servers(run: SingleRun, groups: _Groups, stations: list[StationState]) -> list[ServerState]:
    never_on_duty = ServerGroup(NOBODY, count=1, edges=[], period=0.0, hands_over=False)
    servers = [ServerState(NOBODY, never_on_duty, speed=1.0, lines=[])]
    for team, group in groups:
        all_lines = [line for station in team.serves for line in stations[station].lines]
        has_own_line = run.stations[team.serves[0]].separate
        for index in range(group.count):
            lines = [all_lines[index]] if has_own_line else all_lines
            servers.append(ServerState(group.first_server + index, group, team.speed, lines))
    return servers


def _blocking(run: SingleRun, stations: list[StationState], staff: Staff) -> Blocking:
    count = len(stations)
    return Blocking(
        stations,
        staff,
        held_through=[
            later in station.held_through for station in run.stations for later in range(count)
        ],
        blocks=[station.blocks for station in run.stations],
        blocked=[WaitingLine(1, sentinels=[Visit()]) for _ in stations],
        deadlocked_since=as_list(np.full(count, inf)),  # An array, so that the kernel shares it.
        known_to_move=[False] * count,
        holds=[ServerHold() for _ in staff.servers],
    )


def _discipline(run: SingleRun, number: int, state: StationState) -> QueueDiscipline:
    discipline = run.stations[number].order
    heaps = []
    if discipline != FIRST_COME:
        heaps = [VisitHeap(discipline) for _ in state.lines for _ in run.priorities]
    return QueueDiscipline(len(run.priorities), heaps)


def _thresholds(run: SingleRun, groups: _Groups, staff: Staff) -> WaitThresholds:
    escalations = []
    for class_number, _ in run.stages:
        if rule := run.classes[class_number].escalate:
            escalations.append(EscalationRule(rule.after, run.priorities.index(rule.priority)))
        else:
            escalations.append(EscalationRule(after=inf, priority=0))
    overflows = []
    for station in range(len(run.stations)):
        overflow_groups = [
            OverflowGroup(team.after_at(station), group.first_server, _last_server(group))
            for team, group in groups
            if station in team.serves and team.after_at(station)
        ]
        overflows.append(StationOverflow(overflow_groups))
    return WaitThresholds(staff, escalations, overflows)
