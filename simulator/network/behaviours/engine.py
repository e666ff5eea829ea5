"""The engine's rules where people have habits. Each part decides, and this carries it out."""

from math import inf

from attrs import define

from simulator.network.behaviours.balking import Balking
from simulator.network.behaviours.blocking import Keeping
from simulator.network.behaviours.concurrency import Sharing
from simulator.network.behaviours.disciplines import RANDOM, Ordering
from simulator.network.behaviours.escalation import Ripening
from simulator.network.behaviours.jockeying import Jockeying
from simulator.network.behaviours.random_source import Chances
from simulator.network.behaviours.station_choice import Choosing
from simulator.network.engine import NetworkEngine
from simulator.network.event_calendar import ABANDON, RETURN, RIPEN
from simulator.network.lines import Line, Station
from simulator.network.staff import Server
from simulator.network.visits import BALKED, SENT_AWAY, Visit


@define(eq=False, kw_only=True)
class BehaviourEngine(NetworkEngine):
    """``present`` also counts those who are on their way back."""

    chances: Chances
    balking: list[Balking]  # By stage.
    orderings: list[Ordering]  # By station.
    jockeying: list[Jockeying]
    choosing: Choosing
    ripening: Ripening
    keeping: Keeping
    sharing: Sharing | None
    rests: list[float]  # By server: what they will take after their wrap-up.
    _now: float = 0.0
    _stopped: int = 0  # People.

    def expect_population(self) -> None:
        """Once it is open."""
        for person in range(self.chances.people()):
            self._expect_back(self.chances.first_visit(person))

    def step(self) -> None:
        if self.agenda.next_time() == inf:
            self.keeping.give_up(self._now)
        event = self.agenda.take_next()
        now = self._now = event.time
        if event.kind == RIPEN:
            self._ripen(now, event.visit)
        elif event.kind == RETURN:
            self._return(now, event.visit)
        else:
            self._apply(event)
        self._follow_up(now)

    def arrive(self, now: float, visit: Visit) -> None:
        self._enter(now, visit)
        self._follow_up(now)

    def _enter(self, now: float, visit: Visit) -> None:
        if visit.instead:
            self.choosing.choose(visit)
        self._register(now, visit)
        self._admit(now, visit)

    def _return(self, now: float, visit: Visit) -> None:
        self.present, visit.due = self.present - 1, 0
        self.observer.come_back(visit)
        self._enter(now, visit)

    def _done(self, now: float, visit: Visit) -> None:
        self._end_service(now, visit)
        following = visit.then
        if not following:
            self._free(now, visit)
            self._has_gone(now, visit)
            return
        following.keeps, visit.keeps = visit.keeps, 0
        if following.instead:
            self.choosing.choose(following)
        # A server who is about to make room there is not held up by the lack of it.
        makes_room = self.stations[following.station].has_server(visit.server)
        stops = self.keeping.would_stop(following) and not makes_room
        if visit.server and (stops or self.keeping.stays_through(visit, following.station)):
            self.keeping.hold(visit, following)
            self.observer.hold(now, visit)
        else:
            self._free(now, visit)
        self._go_on(now, following)

    def _go_on(self, now: float, visit: Visit) -> None:
        self._register(now, visit)
        stopped = self.keeping.stopped[visit.station]
        if self._closed or not (stopped.length or self.keeping.would_stop(visit)):
            if visit.keeps:
                self._release(now, visit, False)
            self._admit(now, visit)
        elif self._balks(visit, self.stations[visit.station].capacity + stopped.length):
            self._go_home(now, visit, BALKED)
        else:
            visit.stopped, visit.priority = True, 0
            stopped.join(visit)
            self._stopped += 1
            self._begin_waiting(now, visit)
        if visit.keeps and visit.line and self.closes == inf:
            self.keeping.check_moving(now, visit.station)

    def _free(self, now: float, visit: Visit) -> None:
        """Its server, whom the customer has left."""
        server, wrap_up = self.staff.servers[visit.server], self.chances.wrap_up(visit.server)
        if wrap_up:
            self.rests[server.number] = visit.rest
            self._away_until(now + wrap_up, server)
            self.observer.wrap_up(now, visit, now + wrap_up)
        else:
            self._rest_or_work(now, server, visit.rest)

    def _back(self, now: float, server: Server) -> None:
        rest, self.rests[server.number], server.resting = self.rests[server.number], 0.0, False
        self.observer.back(now, server.number)
        self._rest_or_work(now, server, rest)

    def _release(self, now: float, customer: Visit, goes_home: bool) -> None:
        while customer.keeps:
            visit = self.keeping.release_one(customer, goes_home)
            if not visit:
                return
            self.observer.release(now, visit)
            self._free(now, visit)

    def _has_gone(self, now: float, visit: Visit) -> None:
        if visit.keeps:
            self._release(now, visit, True)
        self._expect_back(self.chances.next_visit(now, visit))

    def _expect_back(self, visit: Visit | None) -> None:
        if visit:
            self.present += 1
            self._schedule(visit.joined, RETURN, visit)

    def _ripen(self, now: float, visit: Visit) -> None:
        line, visit.due = self.stations[visit.station].line_of(visit), 0
        self._leave_line(visit)
        line.put_back(visit)
        self._watch(now, visit)

    def _follow_up(self, now: float) -> None:
        """Those who were stopped move in, and others move over, for as long as any can."""
        moved = True
        while moved and (self._stopped or len(self.jockeying)):
            moved = self._move_any(now)

    def _move_any(self, now: float) -> bool:
        moved = False
        for stopped in self.keeping.stopped:
            while stopped.length and (self._closed or self.keeping.has_room(stopped.head())):
                self._move_in(now, stopped.head())
                moved = True
        for lines in self.jockeying:
            mover = lines.mover()
            if mover:
                self._move_over(now, mover, lines.to, lines.server_of(lines.to))
                moved = True
        return moved

    def _move_in(self, now: float, visit: Visit) -> None:
        self._step_out(visit)
        if self._closed:
            self._go_home(now, visit, SENT_AWAY)
        else:
            visit.nerve = 1.0  # They have already chosen to wait.
            self._admit(now, visit)
            self._release(now, visit, False)

    def _move_over(self, now: float, visit: Visit, line: Line, server: int) -> None:
        self._step_out(visit)
        line.join(visit)
        self._begin_waiting(now, visit)
        if self.staff.is_idle(server):
            self._call_in(now, server)

    def _call_in(self, now: float, idle: int) -> None:
        self.staff.occupy(idle)
        self._look_for_work(now, self.staff.servers[idle])

    def _claim(self, station: Station) -> int:
        return self.sharing.claim(station) if self.sharing else self.staff.claim(station)

    def _next_for(self, now: float, server: Server) -> Visit | None:
        first = self.ripening.next_for(now, server)
        if not first:
            return None
        heap = self.orderings[first.station].heap_of(first)
        return heap.pick(self.chances.uniform() if heap.order == RANDOM else 0.0) if heap else first

    def _balks(self, visit: Visit, waiting: int) -> bool:
        return self.balking[visit.stage].balks(visit, waiting)

    def _watch(self, now: float, visit: Visit) -> None:
        """It files them as their wait so far asks, and sets the next time at which that changes."""
        deadline, ripens = inf if visit.interrupted else visit.joined + visit.patience, inf
        if not visit.stopped:
            ripens, priority = (
                self.ripening.next_time(now, visit),
                self.ripening.priority_of(now, visit),
            )
            if priority != visit.priority:
                line = self.stations[visit.station].line_of(visit)
                line.remove(visit)
                visit.priority = priority
                line.put_back(visit)
            heap = self.orderings[visit.station].heap_of(visit)
            if heap:
                heap.add(visit)
        if min(deadline, ripens) < inf:
            self._schedule(min(deadline, ripens), RIPEN if ripens <= deadline else ABANDON, visit)
        server = 0 if visit.stopped else self.ripening.idle_server(now, visit)
        if server:
            self._call_in(now, server)

    def _leave_line(self, visit: Visit) -> None:
        if visit.stopped:
            self.keeping.stopped[visit.station].remove(visit)
            self._stopped -= 1
        else:
            heap = self.orderings[visit.station].heap_of(visit)
            if heap:
                heap.remove(visit)
            self.stations[visit.station].line_of(visit).remove(visit)
        visit.stopped, visit.priority = False, visit.own_priority
