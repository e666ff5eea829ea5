"""A scenario's events as moves, and its stations laid out along their routes."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import accumulate, count
from math import isclose, remainder
from typing import Any

from attrs import evolve

from simulator.core.events import ServerBack, ServerRest
from simulator.errors import InputError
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


def recording_of(
    model: Model, replication: int, start: float, end: float | None, events: int, servers: int
) -> Recording:
    """``events`` and ``servers`` are the most that it may hold. Of a week, it is one opening."""
    run, ahead = model.runs[0], 0.0
    if model.week:
        run, start, end = _opening_at(model, start, end)
        ahead = run.ahead
    else:
        check_servers(sum(team.places * len(team.serves) for team in run.teams), servers)
    floor = _floor_of(run)
    moves = (
        m._replace(time=m.time - ahead) if ahead else m
        for m in _moves_of(run, floor, events_of(run, replication))
    )
    recording = record(floor, moves, start, end, events, run.end - ahead)
    if model.week:
        recording = evolve(recording, floor=_without_the_absent(recording))
        lanes = (lane for place in recording.floor.places for lane in place.lanes)
        check_servers(sum(len(lane.servers) for lane in lanes), servers)
    return recording


def _opening_at(
    model: Model, start: float, end: float | None
) -> tuple[SingleRun, float, float | None]:
    """With the times to show. Without an end, that is the rest of the day."""
    at = partial(model.clock.at, with_day=True)
    if not (day := next((day for day in model.days if start < day.end), None)):
        raise InputError(f"--from must be before the week's last close, {at(model.days[-1].end)}")
    if end is not None and end <= day.start:
        raise InputError(f"the desk is closed then; it next opens at {at(day.start)}")
    (run,) = (run for run in model.runs if day.weekday in (d.weekday for d in run.days))
    (own,) = (one for one in run.days if one.weekday == day.weekday)
    run = evolve(run, ahead=own.start - day.start)
    following = next((d for d in model.days if d.start > day.start + run.end - own.start), None)
    if end is not None and following and end > following.start:
        raise InputError(
            f"the desk closes at {at(run.end)} and starts afresh, so end --to before "
            f"{at(following.start)}, and show that day on its own"
        )
    closes = own.end >= run.end and model.closes
    return run, max(start, day.start), day.end if end is None and not closes else end


def _without_the_absent(recording: Recording) -> Floor:
    """A week has many servers who are not there at the time shown."""
    floor, moves = recording.floor, recording.moves
    crews = {move.place for move in moves if move.step in (Step.ON_DUTY, Step.BREAK)}
    seen = {move.place for move in moves if move.step in (Step.SERVE, *NOT_SERVING, Step.BACK)}
    kept = {
        s for s in floor.servers if s in seen or s not in floor.crews or floor.crews[s] in crews
    }
    if any(
        lane.servers and kept.isdisjoint(lane.servers) for p in floor.places for lane in p.lanes
    ):
        kept |= {lane.servers[0] for place in floor.places for lane in place.lanes if lane.servers}
    places = (
        evolve(
            p,
            lanes=tuple(
                Lane(lane.line, tuple(s for s in lane.servers if s in kept)) for lane in p.lanes
            ),
        )
        for p in floor.places
    )
    servers, crew_of = (
        {s: v for s, v in own.items() if s in kept} for own in (floor.servers, floor.crews)
    )
    return evolve(floor, places=tuple(places), servers=servers, crews=crew_of)  # type: ignore[arg-type]


def _floor_of(run: SingleRun) -> Floor:
    staff = [
        (crew, team)
        for crew, (team, s) in enumerate(shifts_of(run))
        for _ in range(s.count * team.at_once)
    ]
    people = server_names(run)
    names = {
        n: people[n] if team.is_named else f"{team.name or 'server'} {people[n]}"
        for n, (_, team) in enumerate(staff, 1)
    }
    onward, lines = run.onward, count(1)
    places = []
    for (number, station), column in zip(enumerate(run.stations), columns_of(run), strict=True):
        servers = tuple(n for n, (_, team) in enumerate(staff, 1) if number in team.serves)
        groups = [(server,) for server in servers] if station.separate else [servers]
        lanes = tuple(Lane(next(lines), group) for group in groups)
        places.append(Place(station.name, lanes, column, tuple(onward[number])))
    return Floor(
        tuple(places),
        names,
        tuple(kind.name or "customer" for kind in run.classes),
        tuple(kind.priority for kind in run.classes),
        {n: crew for n, (crew, team) in enumerate(staff, 1) if team.has_shifts},
        run.clock,
    )


def _moves_of(run: SingleRun, floor: Floor, events: Iterable[NetworkEvent]) -> Iterator[Move]:
    lines_before = list(accumulate((len(place.lanes) for place in floor.places), initial=0))
    shifts = shifts_of(run)
    event: Any
    for event in events:
        if isinstance(event, DutyChange):
            yield from _duties(event, *shifts[event.crew])
        elif isinstance(event, ServerRest | ServerBack):
            yield Move(event.time, STEP_OF[type(event)], event.server)
        elif (step := STEP_OF.get(type(event))) is not None:
            visit = event.customer
            place = getattr(event, "server", visit.station)
            place = lines_before[visit.station] + event.line if step == Step.WAIT else place
            step = Step.MOVE_ON if step == Step.DONE and visit.goes_on else step
            yield Move(event.time, step, place, visit.number, run.stages[visit.stage][0])


def _duties(change: DutyChange, team: Team, shift: Shift) -> Iterator[Move]:
    if team.has_shifts:
        since = (change.time - start for start, _ in shift.breaks)
        pauses = any(
            isclose(remainder(t, team.every) if team.every else t, 0, abs_tol=1e-6) for t in since
        )
        step = Step.ON_DUTY if change.on_duty else Step.BREAK if pauses else Step.OFF_DUTY
        yield Move(change.time, step, change.crew)
