"""The event loop of a network, and the rule for each kind of event.

Arrivals are not on the event calendar. The caller takes a ``step`` for each event up to the time of
the next customer's arrival, and then lets that customer ``arrive``.
"""

from math import inf

from attrs import Factory, define

from simulator.jit.subset import compiled_separately
from simulator.network.absence import StationCover
from simulator.network.duty import ServerGroup
from simulator.network.event_calendar import (
    ABANDON,
    BACK,
    CLOSE,
    CLOSE_RANK,
    DONE,
    SHIFT_CHANGE,
    SHIFTS_RANK,
    EventCalendar,
    ScheduledEvent,
)
from simulator.network.limits import RunLimits
from simulator.network.lines import StationState
from simulator.network.observer import Observer
from simulator.network.staff import ServerState, Staff
from simulator.network.visits import (
    ABANDONED,
    BALKED,
    NO_EVENT,
    NO_ROOM,
    NOBODY,
    SENT_AWAY,
    SERVED,
    Visit,
)


@define(eq=False)
class NetworkEngine:
    """Simulates a network of stations. Each rule does all that follows at its event's instant."""

    stations: list[StationState]
    staff: Staff
    closes: float  # From this time on, nobody may stand in a line.
    limits: RunLimits
    calendar: EventCalendar
    observer: Observer
    covers: list[StationCover] = Factory(list)  # One for each station that absence can affect.
    ends: float = inf  # From this time on, nobody waits at a station that absence left unstaffed.
    present: int = 0  # How many customers are in the network.
    _waiting: int = 0  # How many of those are in a line.
    _tickets: int = 0  # How many visits have begun.
    _services: int = 0  # How many services have begun.
    _closed: bool = False
    _no_visit: Visit = Factory(Visit)  # The placeholder in an event that is no customer's.

    @compiled_separately
    def open(self) -> None:
        """Get ready for a run from time 0. Any earlier run must have left the lines empty."""
        self._closed = False
        for cover in self.covers:
            cover.station.is_unstaffed = False
        self.staff.open()
        self.calendar.clear()
        self._schedule_own(self.closes, CLOSE_RANK, CLOSE, NOBODY)
        self._schedule_own(0.0, SHIFTS_RANK, SHIFT_CHANGE, NOBODY)

    def step(self) -> None:
        """Carry out the next event. Call the calendar's ``next_time`` just before this."""
        self._apply(self.calendar.take_next())

    def arrive(self, now: float, visit: Visit) -> None:
        """Let a customer reach a station, where they are served, wait or leave."""
        self._register(now, visit)
        self._admit(now, visit)

    def _apply(self, event: ScheduledEvent) -> None:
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

    # Arriving and waiting.

    def _register(self, now: float, visit: Visit) -> None:
        """Begin a visit, and give it its ticket."""
        self.present += 1
        self._tickets += 1
        visit.joined = now
        visit.ticket = self._tickets
        visit.remaining_work = visit.service
        self.observer.arrive(now, visit)

    def _admit(self, now: float, visit: Visit) -> None:
        """Give an arrival an idle server, or else a preempted one, or else a place in a line."""
        station = self.stations[visit.station]
        server = self._claim(station)
        if server or station.unlimited:
            self._serve(now, visit, self.staff.servers[server])
        elif not (station.preempt and self._preempt(now, station, visit)):
            self._join_line(now, station, visit)

    @compiled_separately
    def _preempt(self, now: float, station: StationState, visit: Visit) -> bool:
        """Take a server from a worse priority, and return whether there was one to take."""
        server = self.staff.servers[self.staff.server_to_preempt(now, station, visit)]
        if server.number == NOBODY:
            return False
        self._interrupt(now, server)
        self._serve(now, visit, server)
        self._clear_lines_if_closed(now)
        return True

    def _join_line(self, now: float, station: StationState, visit: Visit) -> None:
        """Put an arrival in a line, unless the place is closed or full, or they balk."""
        line = station.choose_line(visit.greedy)
        is_closed = self._closed or station.is_unstaffed
        if is_closed or not line:
            self._leave_unserved(now, visit, SENT_AWAY if is_closed else NO_ROOM)
        elif self._balks(visit, line.length):
            self._leave_unserved(now, visit, BALKED)
        else:
            line.join(visit)
            self._begin_waiting(now, visit)

    def _begin_waiting(self, now: float, visit: Visit) -> None:
        """Count someone who has just been put in a line."""
        self._waiting += 1
        self.limits.check_waiting(self._waiting)
        self.observer.wait(now, visit)
        self._plan_wait(now, visit)

    def _stop_waiting(self, visit: Visit) -> None:
        """Take someone out of their line, for any reason."""
        self._leave_line(visit)
        self._waiting -= 1
        self._cancel_event(visit)

    @compiled_separately
    def _abandon(self, now: float, visit: Visit) -> None:
        visit.event = NO_EVENT
        self._stop_waiting(visit)
        self._leave_unserved(now, visit, ABANDONED)

    def _leave_unserved(self, now: float, visit: Visit, outcome: int) -> None:
        visit.waited_until = now
        visit.ended = now
        visit.outcome = outcome
        self.present -= 1
        self.observer.end(now, visit)
        self._after_leaving(now, visit)

    # Serving.

    def _serve(self, now: float, visit: Visit, server: ServerState) -> None:
        """Begin or resume a service, and schedule its end."""
        work = visit.remaining_work
        visit.waited_until = now
        visit.server = server.number
        # Dividing is slow, and most servers have a speed of 1.
        visit.ended = now + (work if server.speed == 1 else work / server.speed)
        self._schedule(visit.ended, DONE, visit)
        self._services += 1
        server.serving = visit
        server.service_number = self._services
        self.observer.serve(now, visit)

    @compiled_separately
    def _interrupt(self, now: float, server: ServerState) -> None:
        """Stop a service. The customer keeps the work done, and goes back in line."""
        visit = server.serving
        assert visit
        self.observer.interrupt(now, visit)
        self._cancel_event(visit)
        server.serving = None
        visit.remaining_work = (visit.ended - now) * server.speed
        visit.interrupt(now)
        self.stations[visit.station].lines[0].put_back(visit)
        self._begin_waiting(now, visit)

    def _done(self, now: float, visit: Visit) -> None:
        """End a service. The server looks for work before the customer reaches the next station."""
        self._end_service(now, visit)
        self._rest_or_work(now, self.staff.servers[visit.server], visit.rest)
        if visit.following:
            self.arrive(now, visit.following)

    def _end_service(self, now: float, visit: Visit) -> None:
        visit.outcome = SERVED
        visit.event = NO_EVENT
        self.staff.servers[visit.server].serving = None
        self.present -= 1
        self.observer.end(now, visit)

    # Servers between services.

    def _rest_or_work(self, now: float, server: ServerState, rest: float) -> None:
        if rest:
            self._keep_away_until(now + rest, server)
            self.observer.rest(now, server.number, now + rest)
        else:
            self._look_for_work(now, server)

    def _keep_away_until(self, time: float, server: ServerState) -> None:
        server.resting = True
        self._schedule_own(time, SHIFTS_RANK + server.number, BACK, server.number)

    @compiled_separately
    def _back(self, now: float, server: ServerState) -> None:
        """End a server's rest."""
        server.resting = False
        self.observer.back(now, server.number)
        self._look_for_work(now, server)

    def _look_for_work(self, now: float, server: ServerState) -> None:
        """Have a free server take their next customer or stand idle, if they are on duty."""
        if not server.group.on_duty:
            return
        visit = self._next_for(now, server)
        if visit:
            self._stop_waiting(visit)
            self._serve(now, visit, server)
        else:
            self.staff.stand_idle(server)

    # Shifts and closing.

    @compiled_separately
    def _change_shifts(self, now: float) -> None:
        """Make all of this instant's changes of duty, and then let every free server find work."""
        self.limits.check_shift_change(now)
        next_change = self.ends if now < self.ends else inf
        for index, group in enumerate(self.staff.groups):
            if group.next_change <= now:
                if group.change_duty(now):
                    self.observer.change_duty(now, index, group.on_duty)
                    if group.hands_over and not group.on_duty:
                        self._hand_over(now, group)
                if group.is_due and group.is_absent:
                    self._report_absence(now, group)
            next_change = min(next_change, group.next_change)
        self._schedule_own(next_change, SHIFTS_RANK, SHIFT_CHANGE, NOBODY)

        self.staff.forget_who_is_idle()
        for group in self.staff.groups:
            if group.on_duty:
                for number in range(group.first_server, group.first_server + group.count):
                    if self.staff.servers[number].is_free():
                        self._look_for_work(now, self.staff.servers[number])
        self._clear_lines_if_closed(now)
        if now >= self.ends:
            self._clear_unstaffed_stations(now)

    @compiled_separately
    def _report_absence(self, now: float, group: ServerGroup) -> None:
        """Report the duty that someone misses up to their next edge, after any service in hand."""
        absentee = group.absentee
        assert absentee
        until = min(group.next_change, absentee.paid_until)
        for number in range(group.first_server, group.first_server + group.count):
            visit = self.staff.servers[number].serving
            self.observer.absent(number, visit.ended if visit else now, until)

    @compiled_separately
    def _clear_unstaffed_stations(self, now: float) -> None:
        for cover in self.covers:
            cover.station.is_unstaffed = cover.is_unstaffed()
            if cover.station.is_unstaffed:
                self._send_away(now, cover.station)

    def _hand_over(self, now: float, group: ServerGroup) -> None:
        """Interrupt the unfinished services of a group that goes off duty."""
        for number in range(group.first_server, group.first_server + group.count):
            server = self.staff.servers[number]
            if server.serving and server.serving.ended > now:
                self._interrupt(now, server)

    @compiled_separately
    def _close(self, now: float) -> None:
        self._closed = True
        self._clear_lines_if_closed(now)

    @compiled_separately
    def _clear_lines_if_closed(self, now: float) -> None:
        if not self._closed:
            return
        for station in self.stations:
            self._send_away(now, station)

    @compiled_separately
    def _send_away(self, now: float, station: StationState) -> None:
        """Make everyone in a station's lines leave."""
        for line in station.lines:
            while line.length:
                visit = line.head()
                self._stop_waiting(visit)
                self._leave_unserved(now, visit, SENT_AWAY)

    # The calendar.

    def _schedule(self, time: float, kind: int, visit: Visit) -> None:
        """Schedule a visit's next event. It has only one at a time."""
        visit.event = self.calendar.schedule(time, visit.number, kind, visit, NOBODY)

    def _schedule_own(self, time: float, rank: int, kind: int, server: int) -> None:
        """Schedule an event that is no customer's, unless its time never comes."""
        if time < inf:
            self.calendar.schedule(time, rank, kind, self._no_visit, server)

    def _cancel_event(self, visit: Visit) -> None:
        if visit.event:
            self.calendar.cancel(visit.event)
            visit.event = NO_EVENT

    # The hooks through which ``BehaviourEngine`` changes these rules.

    def _claim(self, station: StationState) -> int:
        """Occupy an idle server for an arrival, and return their number or NOBODY."""
        return self.staff.claim(station)

    def _next_for(self, now: float, server: ServerState) -> Visit | None:
        """Return the waiting customer whom a server should take next, if there is one."""
        return server.next_customer()

    def _balks(self, visit: Visit, waiting: int) -> bool:
        """Return whether an arrival refuses to join a line of this length."""
        return False

    def _plan_wait(self, now: float, visit: Visit) -> None:
        """Schedule the end of a customer's patience. One who was interrupted never abandons."""
        if visit.patience < inf and not visit.interrupted:
            self._schedule(now + visit.patience, ABANDON, visit)

    def _leave_line(self, visit: Visit) -> None:
        """Unlink a visit from the line that it is in."""
        self.stations[visit.station].line_of(visit).remove(visit)

    def _after_leaving(self, now: float, visit: Visit) -> None:
        """Do whatever follows when a customer leaves the network, which here is nothing."""
