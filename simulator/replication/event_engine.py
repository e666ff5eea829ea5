"""Replications on the event engine. This is the definition that the kernel must match."""

from collections.abc import Iterator
from typing import Any

from simulator.core.events import Abandon, Arrive, Done, Leave, Serve, Wait
from simulator.core.network.engine import NetworkEngine, NetworkEvent, SendAway
from simulator.core.network.staff import Interrupt
from simulator.core.network.visits import Visit
from simulator.core.statistics import watch as handled
from simulator.replication.arrays import Record
from simulator.replication.counting import tally_settled
from simulator.replication.draws import begin_day, draw_block
from simulator.replication.job import Job, Watch
from simulator.replication.tally import end_day
from simulator.replication.time_averages import note_interruption
from simulator.replication.visits import (
    GAVE_UP,
    NO_ROOM,
    SENT_AWAY,
    SERVED,
    at,
    is_crowded,
    new_ring,
    stops_of,
    too_many_waiting,
    widened,
)
from simulator.scenario import limits
from simulator.scenario.layout import layout_of

_FATES = {Leave: NO_ROOM, Abandon: GAVE_UP, SendAway: SENT_AWAY}


def run(job: Job, replications: range, watch: Watch) -> int:
    """Fills the job's tally, and returns the number of customers."""
    book = Book(job, watch)
    for replication in replications:
        for _ in book.events(replication):
            pass
    return int(book.ring.cursor[0]["customers"])


class Book:
    """Hands the customers that are drawn to the engine, and notes its events on their visits."""

    def __init__(self, job: Job, watch: Watch) -> None:
        self.ring = new_ring()
        self._draws, self._tally, self._watch = job.draws._replace(streams=[]), job.tally, watch
        self._layout = layout_of(job.scenario)
        classes = job.scenario.classes
        self._stops = [(stop.station, classes[k].priority, k) for k, stop in stops_of(job.scenario)]
        self._waiting: set[int] = set()

    def events(self, replication: int) -> Iterator[NetworkEvent]:
        cursor = self.ring.cursor[0]
        cursor["all_drawn"] = False
        begin_day(self._draws, replication)
        handlers = {Arrive: self._arrive, Wait: self._wait, Serve: self._serve, Done: self._done}
        handlers |= {Interrupt: self._interrupt, **dict.fromkeys(_FATES, self._go)}
        yield from handled(NetworkEngine(self._layout, self._customers()).events(), handlers)
        tally_settled(self._tally, self.ring)
        end_day(self._tally, cursor["day"])
        self._watch.tell(self.ring)
        cursor["day"] += 1

    def _customers(self) -> Iterator[Visit]:
        cursor, number = self.ring.cursor[0], 0
        while not cursor["all_drawn"]:
            tally_settled(self._tally, self.ring)
            self._watch.tell(self.ring)
            if is_crowded(self.ring):
                self.ring = self.ring._replace(visits=widened(self.ring.visits))
            draw_block(self._draws, self.ring)
            first = int(cursor["arrived"])
            for index in range(first, cursor["ready"]):
                if at(self.ring.visits, index)["last"]:
                    number += 1
                    yield self._route(number, first, index)
                    first = cursor["arrived"] = index + 1

    def _route(self, number: int, first: int, last: int) -> Visit:
        arrival, then = float(at(self.ring.visits, first)["joined"]), None
        for index in range(last, first - 1, -1):
            drawn = at(self.ring.visits, index)
            service, patience, rest = drawn.item()[1:4]
            station, priority, kind = self._stops[drawn["stop"]]
            greedy = bool(drawn["greedy"])
            then = Visit(
                number,
                arrival,
                service,
                greedy,
                patience,
                station,
                priority,
                rest,
                then,
                index,
                kind,
            )
        assert then
        return then

    def _visit(self, event: Any) -> Record:
        return at(self.ring.visits, event.customer.tag)

    def _arrive(self, event: Any) -> None:
        self._visit(event)["joined"] = event.time

    def _wait(self, event: Any) -> None:
        self._waiting.add(event.customer.number)
        if len(self._waiting) > limits.MAX_WAITING:
            raise too_many_waiting()

    def _serve(self, event: Any) -> None:
        self._waiting.discard(event.customer.number)
        visit = self._visit(event)
        visit["until"], visit["server"] = event.time, event.server

    def _interrupt(self, event: Any) -> None:
        note_interruption(self._tally, self._visit(event), event.time)

    def _done(self, event: Any) -> None:
        visit = self._visit(event)
        visit["ended"], visit["fate"] = event.time, SERVED

    def _go(self, event: Any) -> None:
        self._waiting.discard(event.customer.number)
        visit = self._visit(event)
        visit["until"], visit["ended"], visit["fate"] = event.time, event.time, _FATES[type(event)]
