"""A scenario's stations and shifts, as the engine takes them."""

from array import array
from itertools import accumulate
from math import inf
from typing import cast

from simulator.model import limits
from simulator.model.runs import SingleRun
from simulator.model.teams import Shift, Team
from simulator.network.behaviours.balking import Balking
from simulator.network.behaviours.blocking import Hold, Keeping
from simulator.network.behaviours.concurrency import Sharing
from simulator.network.behaviours.disciplines import Heap, Ordering
from simulator.network.behaviours.engine import BehaviourEngine
from simulator.network.behaviours.escalation import Escalation, Overflow, Overflows, Ripening
from simulator.network.behaviours.jockeying import Jockeying
from simulator.network.behaviours.random_source import Chances
from simulator.network.behaviours.station_choice import Choosing
from simulator.network.duty import Crew
from simulator.network.engine import NetworkEngine
from simulator.network.event_calendar import EventCalendar
from simulator.network.limits import Limits
from simulator.network.lines import Line, Station
from simulator.network.observer import Observer
from simulator.network.staff import Server, Staff
from simulator.network.visits import NOBODY, Visit


def shifts_of(run: SingleRun) -> list[tuple[Team, Shift]]:
    """One for each of the engine's crews."""
    return [(team, shift) for team in run.teams for shift in team.shifts]


def engine_for(
    run: SingleRun, agenda: EventCalendar, observer: Observer, chances: Chances | None = None
) -> NetworkEngine:
    """``chances`` are for a scenario with habits."""
    crews = _crews(run)
    words = sum(crew.count for crew in crews) // 64 + 1
    stations = [_station(run, n, crews, words) for n in range(len(run.stations))]
    servers = [Server(NOBODY, Crew(NOBODY, 1, [], 0.0, False), 1.0, [])]
    for (team, _), crew in zip(shifts_of(run), crews, strict=True):
        lines = [line for station in team.serves for line in stations[station].lines]
        separate = run.stations[team.serves[0]].separate
        servers += [
            Server(crew.first_server + n, crew, team.speed, [lines[n]] if separate else lines)
            for n in range(crew.count)
        ]
    engine = NetworkEngine(
        stations,
        Staff(crews, servers, [0] * words),
        run.end if run.sends_away else inf,
        Limits(limits.MAX_WAITING, run.last_shift_change),
        agenda,
        observer,
    )
    return _with_habits(run, engine, chances) if chances else engine


def _crews(run: SingleRun) -> list[Crew]:
    last = [run.last_shift_ends(station) for station in range(len(run.stations))]
    shifts, crews = shifts_of(run), []
    firsts = accumulate((shift.count * team.at_once for team, shift in shifts), initial=1)
    for (team, shift), first in zip(shifts, firsts, strict=False):
        stays = any(shift.end == last[station] for station in team.serves)
        edges = list(shift.edges[:-1] if stays else shift.edges)
        crews.append(Crew(first, shift.count * team.at_once, edges, team.period, team.hands_over))
    return crews


def _station(run: SingleRun, number: int, crews: list[Crew], words: int) -> Station:
    station = run.stations[number]
    pairs = zip(shifts_of(run), crews, strict=True)
    own = [(team, crew) for (team, _), crew in pairs if number in team.serves]
    # An overflow team is never asked as somebody arrives.
    bits = sum((1 << c.count) - 1 << c.first_server for team, c in own if not team.after_at(number))
    return Station(
        [
            Line(line + 1, [Visit() for _ in run.priorities])
            for line in range(own[0][1].count if station.separate else 1)
        ],
        capacity=limits.MAX_WAITING + 1 if station.capacity is None else station.capacity,
        preempt=station.preempt,
        unlimited=not own,
        first_server=own[0][1].first_server if own else 1,
        last_server=max((c.first_server + c.count - 1 for _, c in own), default=0),
        servers=[bits >> 64 * word & 2**64 - 1 for word in range(words)],
    )


def _with_habits(run: SingleRun, plain: NetworkEngine, chances: Chances) -> BehaviourEngine:
    stations, staff, count = plain.stations, plain.staff, len(plain.stations)
    crews = [(team, crew) for (team, _), crew in zip(shifts_of(run), staff.crews, strict=True)]
    kinds, priorities = [run.classes[kind] for kind, _ in run.stages], run.priorities
    keeping = Keeping(
        stations,
        staff,
        [other in one.held_through for one in run.stations for other in range(count)],
        [one.blocks for one in run.stations],
        [Line(1, [Visit()]) for _ in stations],
        cast(list[float], memoryview(array("d", [inf] * count))),  # The kernel writes to it too.
        [False] * count,
        [Hold() for _ in staff.servers],
    )
    overflows = [
        Overflows(
            [
                Overflow(t.after_at(n), c.first_server, c.first_server + c.count - 1)
                for t, c in crews
                if n in t.serves and t.after_at(n)
            ]
        )
        for n in range(count)
    ]
    escalations = [
        Escalation(e.after, priorities.index(e.priority))
        if (e := kind.escalate)
        else Escalation(inf, 0)
        for kind in kinds
    ]
    pairs = list(zip(run.stations, stations, strict=True))
    return BehaviourEngine(
        *(stations, staff, plain.closes, plain.limits, plain.agenda, plain.observer),
        chances=chances,
        balking=[Balking(list(kind.balk or [0.0])) for kind in kinds],
        orderings=[
            Ordering(
                len(priorities),
                [Heap(one.order) for _ in own.lines for _ in priorities if one.order],
            )
            for one, own in pairs
        ],
        jockeying=[Jockeying(own, staff, own.lines[0]) for one, own in pairs if one.jockey],
        choosing=Choosing(stations, staff, keeping),
        ripening=Ripening(staff, escalations, overflows),
        keeping=keeping,
        sharing=Sharing(staff, [team.at_once for team, _ in crews])
        if "at_once" in run.behaviours
        else None,
        rests=[0.0] * len(staff.servers),
    )
