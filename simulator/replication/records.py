"""Replications in full: one's events, or every visit as a row."""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate
from typing import Any

import numpy as np

from simulator.model.model import Model
from simulator.model.runs import SingleRun
from simulator.network.behaviours.engine import BehaviourEngine
from simulator.network.event_calendar import EventCalendar
from simulator.network.events import EventLog, NetworkEvent
from simulator.replication.batch import RECORD
from simulator.replication.draw.setup import draws_for
from simulator.replication.engine_setup import engine_for
from simulator.replication.engines import BatchMonitor, EngineName, run_batch
from simulator.replication.refusals import explained
from simulator.replication.tally.setup import tally_for

COLUMNS = (
    *("replication", "customer", "class", "station", "server"),
    *("joined", "began", "ended", "fate", "wait"),
)
_FATES = ("", "served", "no room", "gave up", "sent away", "balked")

Rows = list[tuple[Any, ...]]


def server_names(run: SingleRun) -> list[str]:
    """By number. A station's own are plain numbers, and 0 is one of unlimited servers."""
    return [""] + [
        f"{team.name} {number}" if team.is_named else str(number)
        for team in run.teams
        for shift, first in zip(
            team.shifts, accumulate((s.count for s in team.shifts), initial=1), strict=False
        )
        for number in [*range(first, first + shift.count)] * team.at_once
    ]


def events_of(run: SingleRun, replication: int = 0) -> Iterator[NetworkEvent]:
    """Shifts go on until the run ends, though nobody may be left to serve."""
    log, (draws, later) = EventLog(), draws_for(run)
    draws.most_visits = sys.maxsize  # None is given back: Python frees them.
    engine = engine_for(run, EventCalendar(), log, later)
    draws.begin(replication)
    engine.open()
    if later and isinstance(engine, BehaviourEngine):
        later.begin(replication)
        engine.expect_population()
    with explained(run, engine):
        while draws.more_to_come():
            visit = (later or draws).next_customer()
            while engine.agenda.next_time() <= visit.joined:
                engine.step()
                yield from log.take()
            engine.arrive(visit.joined, visit)
            yield from log.take()
        while engine.agenda.next_time() <= run.end or engine.present:
            engine.step()
            yield from log.take()


def each_visit(
    model: Model, replications: int, engine: EngineName, take: Callable[[Rows], None]
) -> None:
    """``take`` gets a few rows at a time, in order of arrival. The warm-up's are among them."""
    for days in (
        [range(n, n + 1) for n in range(replications)] if model.week else [range(replications)]
    ):
        customers = 0
        row_of = np.zeros(len(days), np.int64)  # The tally is not read, so one row will do.
        for run in model.runs:
            tallies = [tally_for(run, day, row_of, False)[0] for day in run.days]
            monitor = BatchMonitor(take=partial(_as_rows, run, customers, take))
            customers += run_batch(run, days.start, tallies, engine, monitor)


def _as_rows(
    run: SingleRun, earlier: int, take: Callable[[Rows], None], values: list[float]
) -> None:
    """``earlier`` customers came in the week's other runs."""
    stages = [
        (run.classes[kind].name, run.stations[stage.station].name) for kind, stage in run.stages
    ]
    servers, ahead, rows = server_names(run), run.ahead, []
    for record in zip(*[iter(values)] * len(RECORD.split()), strict=True):
        day, customer, stage, server, joined, began, ended, fate, wait = record
        who = int(day), earlier + int(customer), *stages[int(stage)], servers[int(server)]
        times = joined - ahead, began - ahead if began >= 0 else "", ended - ahead
        rows.append((*who, *times, _FATES[int(fate)], wait))
    take(rows)
