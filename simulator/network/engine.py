"""The event loop of a network, and the rule for each kind of event."""

from math import inf

from attrs import Factory, define

from simulator.network.duty import Crew
from simulator.network.event_calendar import (
    ABANDON,
    BACK,
    CLOSE,
    CLOSE_RANK,
    DONE,
    SHIFT_CHANGE,
    SHIFTS_RANK,
    Due,
    EventCalendar,
)
from simulator.network.limits import Limits
from simulator.network.lines import Station
from simulator.network.observer import Observer
from simulator.network.staff import Server, Staff
from simulator.network.visits import BALKED, GAVE_UP, NO_ROOM, NOBODY, SENT_AWAY, SERVED, Visit


@define(eq=False)
class NetworkEngine:
    """Each rule does all that follows from its event at that instant.

    Its caller takes a ``step`` for each event up to a customer's arrival, and then lets them in.
    The short methods at the end are where ``habits`` adds what people do.
    """

    stations: list[Station]
    staff: Staff
    closes: float  # From then on nobody may stand in a line.
    limits: Limits
    agenda: EventCalendar
    observer: Observer
    present: int = 0
    _waiting: int = 0
    _tickets: int = 0
    _services: int = 0
    _closed: bool = False
    _no_visit: Visit = Factory(Visit)

    def open(self) -> None:
        """The lines are as the last run left them: empty."""
        self._closed = False
        self.staff.open()
        self.agenda.clear()
        self._expect(self.closes, CLOSE_RANK, CLOSE, NOBODY)
        self._expect(0.0, SHIFTS_RANK, SHIFT_CHANGE, NOBODY)

    def step(self) -> None:
        self._apply(self.agenda.take_next())

    def arrive(self, now: float, visit: Visit) -> None:
        """At any station of their route."""
        self._register(now, visit)
        self._admit(now, visit)

    def _apply(self, event: Due) -> None:
        if event.kind == DONE:
            self._done(event.time, event.visit)
        elif event.kind == ABANDON:
            self._abandon(event.time, event.visit)
        elif event.kind == BACK:
            self._back(event.time, self.staff.servers[event.server])
        elif event.kind == SHIFT_CHANGE:
            self._change_shifts(event.time)
        else:
            self._close(event.time)

    def _register(self, now: float, visit: Visit) -> None:
        self.present += 1
        self._tickets += 1
        visit.joined, visit.ticket, visit.work = now, self._tickets, visit.service
        self.observer.arrive(now, visit)

    def _admit(self, now: float, visit: Visit) -> None:
        station = self.stations[visit.station]
        server = self._claim(station)
        if server or station.unlimited:
            self._serve(now, visit, self.staff.servers[server])
        elif not (station.preempt and self._preempt(now, station, visit)):
            self._wait(now, station, visit)

    def _preempt(self, now: float, station: Station, visit: Visit) -> bool:
        server = self.staff.servers[self.staff.victim(now, station, visit)]
        if server.number:
            self._interrupt(now, server)
            self._serve(now, visit, server)
            self._clear_lines(now)
        return server.number != NOBODY

    def _wait(self, now: float, station: Station, visit: Visit) -> None:
        line = station.choose_line(visit.greedy)
        if self._closed or not line:
            self._go_home(now, visit, SENT_AWAY if self._closed else NO_ROOM)
        elif self._balks(visit, line.length):
            self._go_home(now, visit, BALKED)
        else:
            line.join(visit)
            self._begin_waiting(now, visit)

    def _begin_waiting(self, now: float, visit: Visit) -> None:
        self._waiting += 1
        self.limits.check_waiting(self._waiting)
        self.observer.wait(now, visit)
        self._watch(now, visit)

    def _serve(self, now: float, visit: Visit, server: Server) -> None:
        visit.waited_until, visit.server = now, server.number
        visit.ended = now + (visit.work if server.speed == 1 else visit.work / server.speed)
        self._schedule(visit.ended, DONE, visit)
        self._services += 1
        server.serving, server.began = visit, self._services
        self.observer.serve(now, visit)

    def _interrupt(self, now: float, server: Server) -> None:
        visit = server.serving
        assert visit
        self.observer.interrupt(now, visit)
        self._call_off(visit)
        server.serving, visit.work = None, (visit.ended - now) * server.speed
        visit.interrupt(now)
        self.stations[visit.station].lines[0].put_back(visit)
        self._begin_waiting(now, visit)

    def _abandon(self, now: float, visit: Visit) -> None:
        visit.due = 0
        self._step_out(visit)
        self._go_home(now, visit, GAVE_UP)

    def _done(self, now: float, visit: Visit) -> None:
        self._end_service(now, visit)
        self._rest_or_work(now, self.staff.servers[visit.server], visit.rest)
        if visit.then:
            self.arrive(now, visit.then)

    def _end_service(self, now: float, visit: Visit) -> None:
        visit.fate, visit.due, self.staff.servers[visit.server].serving = SERVED, 0, None
        self.present -= 1
        self.observer.end(now, visit)

    def _rest_or_work(self, now: float, server: Server, rest: float) -> None:
        if rest:
            self._away_until(now + rest, server)
            self.observer.rest(now, server.number, now + rest)
        else:
            self._look_for_work(now, server)

    def _away_until(self, time: float, server: Server) -> None:
        server.resting = True
        self._expect(time, SHIFTS_RANK + server.number, BACK, server.number)

    def _back(self, now: float, server: Server) -> None:
        server.resting = False
        self.observer.back(now, server.number)
        self._look_for_work(now, server)

    def _change_shifts(self, now: float) -> None:
        """All changes take effect together. Then everyone who is free looks for work."""
        self.limits.check_shift_change(now)
        next_change = inf
        for number, crew in enumerate(self.staff.crews):
            if crew.next_change <= now and crew.change_duty(now):
                self.observer.change_duty(now, number, crew.on_duty)
                if crew.hands_over and not crew.on_duty:
                    self._hand_over(now, crew)
            next_change = min(next_change, crew.next_change)
        self._expect(next_change, SHIFTS_RANK, SHIFT_CHANGE, NOBODY)
        self.staff.forget_who_is_idle()
        for crew in self.staff.crews:
            for number in range(crew.first_server, crew.first_server + crew.count * crew.on_duty):
                if self.staff.servers[number].is_free():
                    self._look_for_work(now, self.staff.servers[number])
        self._clear_lines(now)

    def _hand_over(self, now: float, crew: Crew) -> None:
        for number in range(crew.first_server, crew.first_server + crew.count):
            server = self.staff.servers[number]
            if server.serving and server.serving.ended > now:
                self._interrupt(now, server)

    def _close(self, now: float) -> None:
        self._closed = True
        self._clear_lines(now)

    def _look_for_work(self, now: float, server: Server) -> None:
        if not server.crew.on_duty:
            return
        visit = self._next_for(now, server)
        if visit:
            self._step_out(visit)
            self._serve(now, visit, server)
        else:
            self.staff.stand_idle(server)

    def _clear_lines(self, now: float) -> None:
        if not self._closed:
            return
        for station in self.stations:
            for line in station.lines:
                while line.length:
                    visit = line.head()
                    self._step_out(visit)
                    self._go_home(now, visit, SENT_AWAY)

    def _go_home(self, now: float, visit: Visit, fate: int) -> None:
        visit.waited_until, visit.ended, visit.fate = now, now, fate
        self.present -= 1
        self.observer.end(now, visit)
        self._has_gone(now, visit)

    def _step_out(self, visit: Visit) -> None:
        self._leave_line(visit)
        self._waiting -= 1
        self._call_off(visit)

    def _call_off(self, visit: Visit) -> None:
        if visit.due:
            self.agenda.cancel(visit.due)
            visit.due = 0

    def _schedule(self, time: float, kind: int, visit: Visit) -> None:
        visit.due = self.agenda.schedule(time, visit.number, kind, visit, NOBODY)

    def _expect(self, time: float, rank: int, kind: int, server: int) -> None:
        """An event that is no customer's."""
        if time < inf:
            self.agenda.schedule(time, rank, kind, self._no_visit, server)

    def _claim(self, station: Station) -> int:
        return self.staff.claim(station)

    def _next_for(self, now: float, server: Server) -> Visit | None:
        return server.next_customer()

    def _balks(self, visit: Visit, waiting: int) -> bool:
        return False

    def _watch(self, now: float, visit: Visit) -> None:
        """Whoever has been interrupted no longer gives up."""
        if visit.patience < inf and not visit.interrupted:
            self._schedule(now + visit.patience, ABANDON, visit)

    def _leave_line(self, visit: Visit) -> None:
        self.stations[visit.station].line_of(visit).remove(visit)

    def _has_gone(self, now: float, visit: Visit) -> None:
        """Home, unserved."""
