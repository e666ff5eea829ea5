"""The event loop of a network, and the rule for each kind of event."""

from collections.abc import Callable, Iterable, Iterator
from heapq import heappop, heappush
from itertools import count
from math import inf
from operator import attrgetter
from typing import Any, cast

from attrs import frozen

from simulator.core.events import (
    Abandon,
    Arrive,
    Done,
    Event,
    Leave,
    Serve,
    ServerBack,
    ServerRest,
    Wait,
)
from simulator.core.loop import NO_CUSTOMER, Loop
from simulator.core.network.duty import ShiftChange, shift_changes
from simulator.core.network.layout import Layout
from simulator.core.network.priority_line import Lines
from simulator.core.network.staff import Interrupt, Staff
from simulator.core.network.visits import Stay, Visit
from simulator.core.shop import MAX_SERVERS

NO_SERVER = 0  # At a station with unlimited servers.

# At one instant: the close, then shifts, then rests end by server, then customers by number.
_CLOSE, _SHIFTS = -MAX_SERVERS - 1, -MAX_SERVERS


@frozen
class Close:
    """From now on nobody may stand in a line."""

    time: float


@frozen
class SendAway(Leave):
    """A customer goes home unserved because the place has closed."""


NetworkEvent = Event | Interrupt | ShiftChange | Close
Events = Iterator[NetworkEvent]


class NetworkEngine(Loop):
    """Runs one network once. Each rule yields all that follows from its event at that instant."""

    def __init__(self, layout: Layout, customers: Iterable[Visit]) -> None:
        super().__init__(customers)
        self._points, self._staff = layout.points, Staff(layout)
        own = {crew.serves: crew.count for crew in layout.crews}
        self._lines = [
            Lines(own[station,] if point.separate else 1, point.capacity)
            for station, point in enumerate(layout.points)
        ]
        self._changes = shift_changes([crew.duty for crew in layout.crews])
        self._stays: dict[int, Stay] = {}  # By customer number.
        self._tickets = count()
        self._closed = False
        self._schedule(_CLOSE, Close(layout.sends_away_at))
        self._expect_change()
        self._more_to_come = self._expect_arrival(0.0, NO_CUSTOMER)

    def events(self) -> Events:
        rules: dict[type, Callable[[Any], Events]] = {
            Arrive: self._arrive,
            Abandon: self._abandon,
            Done: self._done,
            ServerBack: self._back,
            ShiftChange: self._change,
            Close: self._close,
        }
        while self._more_to_come or self._stays:
            _, _, order, event = heappop(self.heap)
            if order in self._cancelled:
                self._cancelled.remove(order)
            else:
                yield event
                yield from rules[type(event)](event)

    def _arrive(self, event: Arrive) -> Events:
        self._more_to_come = self._expect_arrival(event.time, event.customer.number)
        return self._reach(event.time, cast(Visit, event.customer))

    def _reach(self, now: float, visit: Visit) -> Events:
        stay = self._stays[visit.number] = Stay(visit, next(self._tickets), visit.service)
        point = self._points[visit.station]
        if point.unlimited:
            yield self._serve(now, stay, NO_SERVER)
        elif server := self._staff.claim(visit.station):
            yield self._serve(now, stay, server)
        elif point.preempt and (server := self._staff.victim(now, visit.station, visit.priority)):
            yield from self._interrupt(now, server)
            yield self._serve(now, stay, server)
            yield from self._clear_lines(now)
        elif not self._closed and self._lines[visit.station].join(stay):
            if visit.patience < inf:
                deadline = Abandon(now + visit.patience, visit, stay.line)
                stay.due = self._schedule(visit.number, deadline)
            yield Wait(now, visit, stay.line)
        else:
            del self._stays[visit.number]
            yield (SendAway if self._closed else Leave)(now, visit)

    def _serve(self, now: float, stay: Stay, server: int) -> Serve:
        stay.ends = now + stay.work / (self._staff.crew(server).speed if server else 1.0)
        stay.due = self._schedule(stay.visit.number, Done(stay.ends, stay.visit, server))
        if server:
            self._staff.serving[server] = stay
        return Serve(now, stay.visit, server)

    def _interrupt(self, now: float, server: int) -> Events:
        stay = self._staff.serving.pop(server)
        self._call_off(stay)
        stay.work = (stay.ends - now) * self._staff.crew(server).speed
        self._lines[stay.visit.station].put_back(stay)
        yield Interrupt(now, stay.visit, server)
        yield Wait(now, stay.visit, stay.line)

    def _abandon(self, event: Abandon) -> Events:
        stay = self._stays.pop(event.customer.number)
        self._lines[stay.visit.station].remove(stay)
        yield from ()

    def _done(self, event: Done) -> Events:
        now, server = event.time, event.server
        visit = self._stays.pop(event.customer.number).visit
        if server:
            del self._staff.serving[server]
            if visit.rest:
                self._staff.resting.add(server)
                self._schedule(_SHIFTS + server, ServerBack(now + visit.rest, server))
                yield ServerRest(now, server, now + visit.rest)
            else:
                yield from self._look_for_work(now, server)
        if visit.then:
            yield Arrive(now, visit.then)
            yield from self._reach(now, visit.then)

    def _back(self, event: ServerBack) -> Events:
        self._staff.resting.remove(event.server)
        return self._look_for_work(event.time, event.server)

    def _change(self, event: ShiftChange) -> Events:
        self._expect_change()
        free = self._staff.change(event.crews)
        for server in self._staff.must_hand_over(event.time):
            yield from self._interrupt(event.time, server)
        for server in free:
            yield from self._look_for_work(event.time, server)
        yield from self._clear_lines(event.time)

    def _close(self, event: Close) -> Events:
        self._closed = True
        return self._clear_lines(event.time)

    def _look_for_work(self, now: float, server: int) -> Events:
        if not self._staff.on_duty(server):
            return
        place = self._staff.place_in_crew(server)
        lines = (
            self._lines[station].each[place if self._points[station].separate else 0]
            for station in self._staff.crew(server).serves
        )
        if heads := [line.head() for line in lines if line.waiting]:
            stay = min(heads, key=attrgetter("turn"))
            self._step_out(stay)
            yield self._serve(now, stay, server)
        else:
            self._staff.stand_idle(server)

    def _clear_lines(self, now: float) -> Events:
        for stay in [stay for stay in self._stays.values() if stay.line] if self._closed else ():
            self._step_out(stay)
            del self._stays[stay.visit.number]
            yield SendAway(now, stay.visit)

    def _step_out(self, stay: Stay) -> None:
        self._lines[stay.visit.station].remove(stay)
        self._call_off(stay)

    def _call_off(self, stay: Stay) -> None:
        if stay.due is not None:
            self._cancel(stay.due)
        stay.due = None

    def _expect_change(self) -> None:
        if change := next(self._changes, None):
            self._schedule(_SHIFTS, change)

    def _schedule(self, rank: int, event: NetworkEvent) -> int:
        order = next(self._order)
        heappush(self.heap, (event.time, rank, order, event))
        return order
