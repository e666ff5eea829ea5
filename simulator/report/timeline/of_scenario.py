"""Recording one replication of a scenario: its events as moves, and its stations as a floor."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import accumulate, count
from math import isclose, remainder
from typing import Any

from attrs import evolve

from simulator.core.events import ServerBack, ServerRest
from simulator.errors import InputError
from simulator.messages.message import Message, Option
from simulator.model.model import Model
from simulator.model.runs import SingleRun
from simulator.model.teams import Shift, Team
from simulator.network.events import DutyChange, NetworkEvent
from simulator.replication.engine_setup import shifts_of
from simulator.replication.records import events_of, server_names
from simulator.report.station_order import columns_of
from simulator.report.timeline.recording import (
    NOT_SERVING,
    STEP_OF,
    Floor,
    Lane,
    Move,
    Place,
    Recording,
    Step,
    check_servers,
    record,
)

_SAME_TIME = 1e-6


def recording_of(
    model: Model,
    replication: int,
    start: float,
    end: float | None,
    most_events: int,
    most_servers: int,
) -> Recording:
    """Simulate one replication, and record it between two times.

    For a week, both times must lie within one stretch from an opening to the next closure.
    """
    if not model.week:
        (run,) = model.runs
        check_servers(sum(team.places * len(team.serves) for team in run.teams), most_servers)
        return _record_run(run, replication, start, end, most_events)
    run, start, end = _opening_at(model, start, end)
    recording = _record_run(run, replication, start, end, most_events)
    floor = _without_absent_servers(recording)
    check_servers(sum(len(lane.servers) for lane in floor.lanes), most_servers)
    return evolve(recording, floor=floor)


def _record_run(
    run: SingleRun, replication: int, start: float, end: float | None, most_events: int
) -> Recording:
    """Record a run, with its times moved back to those of the week if it is ahead of that."""
    floor = _floor_of(run)
    moves = _moves_of(run, floor, events_of(run, replication))
    if run.ahead:
        moves = (move._replace(time=move.time - run.ahead) for move in moves)
    return record(floor, moves, start, end, most_events, closes=run.end - run.ahead)


def _opening_at(
    model: Model, start: float, end: float | None
) -> tuple[SingleRun, float, float | None]:
    """Return the week's run that is open at ``start`` or opens next, and the times to show of it.

    Without an ``end``, that is the rest of the day.
    """
    at = partial(model.clock.at, with_day=True)
    day = next((day for day in model.days if start < day.end), None)
    if not day:
        close = at(model.days[-1].end)
        raise InputError(Message("report.starts_after_week", option=Option("--from"), close=close))
    if end is not None and end <= day.start:
        raise InputError(Message("report.closed_then", opens=at(day.start)))
    run, day_in_run = next(
        (run, own) for run in model.runs for own in run.days if own.weekday == day.weekday
    )
    run = evolve(run, ahead=day_in_run.start - day.start)
    run_ends = day.start + run.end - day_in_run.start
    reopens = next((later.start for later in model.days if later.start > run_ends), None)
    if end is not None and reopens is not None and end > reopens:
        raise InputError(
            Message(
                "report.spans_closure", closes=at(run.end), option=Option("--to"), opens=at(reopens)
            )
        )
    closes_that_day = day_in_run.end >= run.end and model.closes
    if end is None and not closes_that_day:
        end = day.end
    return run, max(start, day.start), end


def _without_absent_servers(recording: Recording) -> Floor:
    """Return the floor without those of a week's many servers who are not there at the time."""
    floor, moves = recording.floor, recording.moves
    crews_there = {move.place for move in moves if move.step in (Step.ON_DUTY, Step.BREAK)}
    at_work = {move.place for move in moves if move.step in (Step.SERVE, *NOT_SERVING, Step.BACK)}
    kept = {
        server
        for server in floor.servers
        if server in at_work or server not in floor.crews or floor.crews[server] in crews_there
    }
    # A lane with no servers would be drawn as one where they are unlimited.
    staffed_lanes = [lane for lane in floor.lanes if lane.servers]
    if any(kept.isdisjoint(lane.servers) for lane in staffed_lanes):
        kept.update(lane.servers[0] for lane in staffed_lanes)

    def thinned(lane: Lane) -> Lane:
        return Lane(lane.line, tuple(server for server in lane.servers if server in kept))

    return evolve(
        floor,
        places=tuple(
            evolve(place, lanes=tuple(map(thinned, place.lanes))) for place in floor.places
        ),
        servers={server: name for server, name in floor.servers.items() if server in kept},
        crews={server: crew for server, crew in floor.crews.items() if server in kept},
    )


def _floor_of(run: SingleRun) -> Floor:
    """Return a run's stations and servers, numbered as the engine's events number them."""
    team_of: dict[int, Team] = {}
    crew_of: dict[int, int] = {}
    for crew, (team, shift) in enumerate(shifts_of(run)):
        for _ in range(shift.count * team.at_once):
            server = len(team_of) + 1
            team_of[server] = team
            if team.has_shifts or team.absence:
                crew_of[server] = crew
    labels = server_names(run)
    names = {
        server: labels[server] if team.is_named else f"{team.name or 'server'} {labels[server]}"
        for server, team in team_of.items()
    }
    line_numbers = count(1)
    columns = columns_of(run)
    places = []
    for number, station in enumerate(run.stations):
        servers = tuple(server for server, team in team_of.items() if number in team.serves)
        by_line = [(server,) for server in servers] if station.separate else [servers]
        lanes = tuple(Lane(next(line_numbers), own) for own in by_line)
        places.append(Place(station.name, lanes, columns[number], tuple(run.onward[number])))
    return Floor(
        tuple(places),
        names,
        kinds=tuple(one.name or "customer" for one in run.classes),
        priorities=tuple(one.priority for one in run.classes),
        crews=crew_of,
        clock=run.clock,
    )


def _moves_of(run: SingleRun, floor: Floor, events: Iterable[NetworkEvent]) -> Iterator[Move]:
    # An event numbers the lines within its station, and a move those of the whole floor.
    lines_before = list(accumulate((len(place.lanes) for place in floor.places), initial=0))
    crews = shifts_of(run)
    event: Any
    for event in events:
        if isinstance(event, DutyChange):
            team, shift = crews[event.crew]
            if team.has_shifts or team.absence:
                yield Move(event.time, _duty_step(event, team, shift), event.crew)
        elif isinstance(event, ServerRest | ServerBack):
            yield Move(event.time, STEP_OF[type(event)], event.server)
        elif (step := STEP_OF.get(type(event))) is not None:
            visit = event.customer
            if step == Step.WAIT:
                place = lines_before[visit.station] + event.line
            else:
                place = getattr(event, "server", visit.station)
            if step == Step.DONE and visit.goes_on:
                step = Step.MOVE_ON
            class_number, _ = run.stages[visit.stage]
            yield Move(event.time, step, place, visit.number, class_number)


def _duty_step(change: DutyChange, team: Team, shift: Shift) -> Step:
    """Return whether a crew comes on duty, begins a break or ends its shift."""
    if change.on_duty:
        return Step.ON_DUTY
    for break_start, _ in shift.breaks:
        since = change.time - break_start
        if isclose(remainder(since, team.every) if team.every else since, 0, abs_tol=_SAME_TIME):
            return Step.BREAK
    return Step.OFF_DUTY
