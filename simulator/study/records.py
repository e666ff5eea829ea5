"""Replications in full: one's events, or every visit as a row."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from simulator.core.network.engine import NetworkEvent
from simulator.replication.engines import EngineName
from simulator.replication.event_engine import Book
from simulator.replication.job import Watch, prepare
from simulator.replication.sample import replicate
from simulator.replication.tally_tables import with_room
from simulator.replication.visits import OPEN, SERVED, Ring, stops_of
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
    job = prepare(scenario)
    tally = with_room(job.tally, np.zeros(1, np.int64), looks=False)
    return Book(job._replace(tally=tally), Watch()).events(replication)


def each_visit(
    scenario: Scenario, replications: int, engine: EngineName, take: Callable[[Rows], None]
) -> None:
    """``take`` gets a few rows at a time, in order of arrival. The warm-up's are among them."""
    stops = [
        (scenario.classes[kind].name, scenario.stations[stop.station].name)
        for kind, stop in stops_of(scenario)
    ]
    servers = server_names(scenario)
    taken, day, customer = 0, 0, 0

    def tell(ring: Ring) -> None:
        nonlocal taken, day, customer
        cursor = ring.cursor[0]
        fresh = ring.visits[np.arange(taken, cursor["tallied"]) % len(ring.visits)]
        if cursor["day"] != day:
            day, customer = int(cursor["day"]), 0
        taken, rows = int(cursor["tallied"]), []
        names = "first stop server joined until ended fate interrupted since began waited"
        for values in zip(*(fresh[name].tolist() for name in names.split()), strict=True):
            first, stop, server, joined, until, ended, fate, cut, since, began, waited = values
            customer += first
            if not cut:
                since, began, waited = joined, until if fate == SERVED else "", 0.0
            if fate != OPEN:
                who = day + 1, customer, *stops[stop], servers[server]
                rows.append((*who, joined, began, ended, _FATES[fate], waited + (until - since)))
        take(rows)

    replicate(prepare(scenario), range(replications), engine, Watch(tell, every_visit=True))
