"""Replications in full: one's events, or every visit as a row."""

import sys
from collections.abc import Callable, Iterator
from typing import Any

from simulator.core.network.agenda import Agenda
from simulator.core.network.events import EventLog, NetworkEvent
from simulator.replication.batch import RECORD
from simulator.replication.draw_setup import draws_for
from simulator.replication.engines import EngineName, Watch
from simulator.replication.refusals import explained
from simulator.replication.sample import replicate
from simulator.scenario.layout import engine_for
from simulator.scenario.scenario import Scenario

COLUMNS = (
    *("replication", "customer", "class", "station", "server"),
    *("joined", "began", "ended", "fate", "wait"),
)
_FATES = ("", "served", "no room", "gave up", "sent away")

Rows = list[tuple[Any, ...]]


def server_names(scenario: Scenario) -> list[str]:
    """By number. A station's own are plain numbers, and 0 is one of unlimited servers."""
    return [""] + [
        f"{team.name} {number}" if team.is_named else str(number)
        for team in scenario.teams
        for number in range(1, team.people + 1)
    ]


def events_of(scenario: Scenario, replication: int = 0) -> Iterator[NetworkEvent]:
    """Shifts go on until the run ends, though nobody may be left to serve."""
    log, draws = EventLog(), draws_for(scenario)
    draws.most_visits = sys.maxsize  # None is given back: Python frees them.
    engine = engine_for(scenario, Agenda(), log)
    draws.begin(replication)
    engine.open()
    with explained():
        while draws.more_to_come():
            visit = draws.next_customer()
            while engine.agenda.next_time() <= visit.joined:
                engine.step()
                yield from log.take()
            engine.arrive(visit.joined, visit)
            yield from log.take()
        while engine.agenda.next_time() <= scenario.end or engine.present:
            engine.step()
            yield from log.take()


def each_visit(
    scenario: Scenario, replications: int, engine: EngineName, take: Callable[[Rows], None]
) -> None:
    """``take`` gets a few rows at a time, in order of arrival. The warm-up's are among them."""
    stages = [
        (scenario.classes[kind].name, scenario.stations[stage.station].name)
        for kind, stage in scenario.stages
    ]
    servers = server_names(scenario)

    def as_rows(values: list[float]) -> None:
        rows = []
        for record in zip(*[iter(values)] * len(RECORD.split()), strict=True):
            day, customer, stage, server, joined, began, ended, fate, wait = record
            who = int(day), int(customer), *stages[int(stage)], servers[int(server)]
            rows.append((*who, joined, began if began >= 0 else "", ended, _FATES[int(fate)], wait))
        take(rows)

    replicate(scenario, range(replications), engine, Watch(take=as_rows))
