"""Replications in full detail: the events of one, or a row for every visit of several."""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from simulator.model.model import Model
from simulator.model.runs import SingleRun
from simulator.network.behaviours.engine import BehaviourEngine
from simulator.network.event_calendar import EventCalendar
from simulator.network.events import EventLog, NetworkEvent
from simulator.network.visits import ABANDONED, BALKED, NO_ROOM, SENT_AWAY, SERVED
from simulator.replication.batch import NEVER_BEGAN, RECORD_FIELDS
from simulator.replication.draw.setup import draws_for
from simulator.replication.engine_setup import engine_for, group_shifts
from simulator.replication.engines import BatchMonitor, EngineName, run_batch
from simulator.replication.refusals import explained
from simulator.replication.tally.setup import tally_for

# The columns of a visit's row, and the words for its outcome, as the released CSV file has them.
COLUMNS = (
    "replication",
    "customer",
    "class",
    "station",
    "server",
    "joined",
    "began",
    "ended",
    "fate",
    "wait",
)
_OUTCOME_NAMES = {
    SERVED: "served",
    NO_ROOM: "no room",
    ABANDONED: "gave up",
    SENT_AWAY: "sent away",
    BALKED: "balked",
}

Rows = list[tuple[Any, ...]]


def server_names(run: SingleRun) -> list[str]:
    """Return the name of each of the engine's servers, by number.

    People count from 1 within their team, and a station's own servers have only that number. All
    the places of one person have the same name. Number 0, for unlimited servers, has an empty one.
    """
    names = [""]
    for team in run.teams:
        first = 1
        for shift in group_shifts(team):
            people = range(first, first + shift.count)
            of_shift = [f"{team.name} {n}" if team.is_named else str(n) for n in people]
            names += of_shift * team.at_once
            first += shift.count
    return names


def events_of(run: SingleRun, replication: int = 0) -> Iterator[NetworkEvent]:
    """Yield the events of one replication, in order of time.

    Changes of shift go on until the run ends, even if nobody is left to serve.
    """
    log = EventLog()
    draws, behaviour_draws = draws_for(run)
    draws.most_visits = sys.maxsize  # No visit is given back here, since Python frees them.
    engine = engine_for(run, EventCalendar(), log, behaviour_draws, draws.absence)
    draws.begin(replication)
    engine.open()
    if behaviour_draws and isinstance(engine, BehaviourEngine):
        behaviour_draws.begin(replication)
        engine.schedule_population()
    with explained(run, engine):
        while draws.more_to_come():
            visit = (behaviour_draws or draws).next_customer()
            while engine.calendar.next_time() <= visit.joined:
                engine.step()
                yield from log.take()
            engine.arrive(visit.joined, visit)
            yield from log.take()
        while engine.calendar.next_time() <= run.end or engine.present:
            engine.step()
            yield from log.take()


def each_visit(
    model: Model, replications: int, engine: EngineName, take: Callable[[Rows], None]
) -> None:
    """Give ``take`` a row of COLUMNS for every visit, a few at a time and in order of arrival.

    The visits of the warm-up are among them.
    """
    batches = [range(replications)]
    if model.week:  # All the runs of one week must come before those of the next.
        batches = [range(week, week + 1) for week in range(replications)]
    for batch in batches:
        customers = 0
        row_of = np.zeros(len(batch), np.int64)  # The tally is not read, so one row will do.
        for run in model.runs:
            tallies = [tally_for(run, day, row_of, is_pilot=False)[0] for day in run.days]
            monitor = BatchMonitor(on_records=partial(_pass_on_as_rows, run, customers, take))
            customers += run_batch(run, batch.start, tallies, engine, monitor)


def _pass_on_as_rows(
    run: SingleRun, earlier_customers: int, take: Callable[[Rows], None], records: list[float]
) -> None:
    """Turn a batch's records into rows. Customers are numbered on from the week's earlier runs."""
    stage_names = [
        (run.classes[class_number].name, run.stations[stage.station].name)
        for class_number, stage in run.stages
    ]
    servers = server_names(run)
    width = len(RECORD_FIELDS)
    rows = []
    for start in range(0, len(records), width):
        record = records[start : start + width]
        replication, customer, stage, server, joined, began, ended, outcome, wait = record
        rows.append(
            (
                int(replication),
                earlier_customers + int(customer),
                *stage_names[int(stage)],
                servers[int(server)],
                joined - run.ahead,
                "" if began == NEVER_BEGAN else began - run.ahead,
                ended - run.ahead,
                _OUTCOME_NAMES[int(outcome)],
                wait,
            )
        )
    take(rows)
