"""The engine for a scenario with behaviours.

The other files in this package decide what people do. This one overrides the plain engine's rules
to carry those decisions out.
"""

from math import inf

from attrs import define

from simulator.jit.subset import compiled_separately
from simulator.network.behaviours.balking import Balking
from simulator.network.behaviours.blocking import Blocking
from simulator.network.behaviours.concurrency import Concurrency
from simulator.network.behaviours.disciplines import RANDOM, QueueDiscipline
from simulator.network.behaviours.escalation import WaitThresholds
from simulator.network.behaviours.jockeying import Jockeying
from simulator.network.behaviours.random_source import RandomSource
from simulator.network.behaviours.station_choice import StationChoice
from simulator.network.engine import NetworkEngine
from simulator.network.event_calendar import ABANDON, RETURN, WAIT_THRESHOLD
from simulator.network.lines import StationState, WaitingLine
from simulator.network.staff import ServerState
from simulator.network.visits import BALKED, NO_EVENT, NOBODY, SENT_AWAY, Visit


@define(eq=False, kw_only=True)
class BehaviourEngine(NetworkEngine):
    """Simulates a network with behaviours. ``present`` also counts those due to come back."""

    random_source: RandomSource
    balking: list[Balking]  # By stage.
    disciplines: list[QueueDiscipline]  # By station.
    jockeying: list[Jockeying]  # One for each station that allows it.
    station_choice: StationChoice
    thresholds: WaitThresholds
    blocking: Blocking
    concurrency: Concurrency | None  # None if everyone serves one customer at a time.
    rests_owed: list[float]  # By server, the rest that they will take after their wrap-up.
    _now: float = 0.0  # The time of the latest event.
    _blocked: int = 0  # How many customers are blocked.

    def schedule_population(self) -> None:
        """Schedule the first arrival of each member of a finite population. Call ``open`` first."""
        for person in range(self.random_source.population_size()):
            self._schedule_return(self.random_source.first_visit(person))

    def step(self) -> None:
        """Carry out the next event. If there is none, those still present are in a deadlock."""
        if self.calendar.next_time() == inf:
            self.blocking.raise_deadlock(self._now)
        event = self.calendar.take_next()
        now = self._now = event.time
        if event.kind == WAIT_THRESHOLD:
            self._pass_threshold(now, event.visit)
        elif event.kind == RETURN:
            self._return(now, event.visit)
        else:
            self._apply(event)
        self._move_all_who_can(now)

    def arrive(self, now: float, visit: Visit) -> None:
        """Let a customer reach the first station of their route."""
        self._enter(now, visit)
        self._move_all_who_can(now)

    # Entering the network, leaving it, and coming back.

    def _enter(self, now: float, visit: Visit) -> None:
        if visit.alternative:
            self.station_choice.choose(visit)
        self._register(now, visit)
        self._admit(now, visit)

    def _after_leaving(self, now: float, visit: Visit) -> None:
        """Release the servers of a customer who leaves, and find whether they will come back."""
        if visit.held_server:
            self._release(now, visit, True)
        self._schedule_return(self.random_source.next_visit(now, visit))

    def _schedule_return(self, visit: Visit | None) -> None:
        if visit:
            self.present += 1
            self._schedule(visit.joined, RETURN, visit)

    def _return(self, now: float, visit: Visit) -> None:
        self.present -= 1  # Entering counts them again.
        visit.event = NO_EVENT
        self.observer.come_back(visit)
        self._enter(now, visit)

    # After a service: blocking and wrap-up.

    def _done(self, now: float, visit: Visit) -> None:
        """End a service, free or hold its server, and send the customer on."""
        self._end_service(now, visit)
        following = visit.following
        if not following:
            self._free_server(now, visit)
            self._after_leaving(now, visit)
            return
        following.held_server = visit.held_server
        visit.held_server = NOBODY
        if following.alternative:
            self.station_choice.choose(following)
        # A server who also works at the next station is about to make room there.
        makes_room = self.stations[following.station].has_server(visit.server)
        is_blocked = self.blocking.would_block(following) and not makes_room
        if visit.server and (is_blocked or self.blocking.is_held_through(visit, following.station)):
            self.blocking.hold(visit, following)
            self.observer.hold(now, visit)
        else:
            self._free_server(now, visit)
        self._go_on(now, following)

    def _go_on(self, now: float, visit: Visit) -> None:
        """Begin a later visit of a route. If its station is full, the customer may be blocked."""
        self._register(now, visit)
        blocked = self.blocking.blocked[visit.station]
        if self._closed or not (blocked.length or self.blocking.would_block(visit)):
            if visit.held_server:
                self._release(now, visit, False)
            self._admit(now, visit)
        elif self._balks(visit, self.stations[visit.station].capacity + blocked.length):
            self._leave_unserved(now, visit, BALKED)
        else:
            visit.blocked = True
            visit.priority = 0  # Those who are blocked move in as they came, whatever their class.
            blocked.join(visit)
            self._blocked += 1
            self._begin_waiting(now, visit)
        # Closing would end any deadlock, by sending everyone away.
        if visit.held_server and visit.line and self.closes == inf:
            self.blocking.check_for_deadlock(now, visit.station)

    @compiled_separately
    def _release(self, now: float, current: Visit, is_leaving: bool) -> None:
        """Free each held server whom a customer no longer needs."""
        while current.held_server:
            earlier = self.blocking.release_one(current, is_leaving)
            if not earlier:
                return
            self.observer.release(now, earlier)
            self._free_server(now, earlier)

    def _free_server(self, now: float, visit: Visit) -> None:
        """Let the server of a finished visit wrap up, then rest, and then look for work."""
        server = self.staff.servers[visit.server]
        wrap_up = self.random_source.wrap_up(visit.server)
        if wrap_up:
            self.rests_owed[server.number] = visit.rest
            self._keep_away_until(now + wrap_up, server)
            self.observer.wrap_up(now, visit, now + wrap_up)
        else:
            self._rest_or_work(now, server, visit.rest)

    @compiled_separately
    def _back(self, now: float, server: ServerState) -> None:
        """End a server's wrap-up or rest. A wrap-up may have a rest still to follow."""
        rest = self.rests_owed[server.number]
        self.rests_owed[server.number] = 0.0
        server.resting = False
        self.observer.back(now, server.number)
        self._rest_or_work(now, server, rest)

    # Moves that any event may have made possible: unblocking and jockeying.

    def _move_all_who_can(self, now: float) -> None:
        moved = True
        while moved and (self._blocked or len(self.jockeying)):
            moved = self._move_some(now)

    @compiled_separately
    def _move_some(self, now: float) -> bool:
        """Go once through the stations, and return whether anyone moved."""
        moved = False
        for blocked in self.blocking.blocked:
            while blocked.length and (self._closed or self.blocking.has_room(blocked.head())):
                self._unblock(now, blocked.head())
                moved = True
        for station in self.jockeying:
            mover = station.find_mover()
            if mover:
                self._jockey(now, mover, station.shortest, station.server_of(station.shortest))
                moved = True
        return moved

    @compiled_separately
    def _unblock(self, now: float, visit: Visit) -> None:
        self._stop_waiting(visit)
        if self._closed:
            self._leave_unserved(now, visit, SENT_AWAY)
        else:
            visit.balking_draw = 1.0  # They have already chosen to wait, so they cannot balk again.
            self._admit(now, visit)
            self._release(now, visit, False)

    @compiled_separately
    def _jockey(self, now: float, visit: Visit, line: WaitingLine, server: int) -> None:
        """Move a customer to the end of another server's line."""
        self._stop_waiting(visit)
        line.join(visit)
        self._begin_waiting(now, visit)
        if self.staff.is_idle(server):
            self._wake(now, server)

    def _wake(self, now: float, idle_server: int) -> None:
        """Have an idle server look for work again."""
        self.staff.occupy(idle_server)
        self._look_for_work(now, self.staff.servers[idle_server])

    # Waiting: balking, queue disciplines, escalation and overflow.

    def _claim(self, station: StationState) -> int:
        return self.concurrency.claim(station) if self.concurrency else self.staff.claim(station)

    def _balks(self, visit: Visit, waiting: int) -> bool:
        return self.balking[visit.stage].balks(visit, waiting)

    def _next_for(self, now: float, server: ServerState) -> Visit | None:
        """Find the line and priority to serve, and let its queue discipline pick the customer."""
        first = self.thresholds.next_for(now, server)
        if not first:
            return None
        heap = self.disciplines[first.station].heap_of(first)
        if not heap:
            return first
        return heap.pick(self.random_source.uniform() if heap.discipline == RANDOM else 0.0)

    @compiled_separately
    def _plan_wait(self, now: float, visit: Visit) -> None:
        """Give a customer what their wait so far has earned, and schedule their next event.

        That is the end of their patience or their next threshold, whichever comes first.
        """
        deadline = inf if visit.interrupted else visit.joined + visit.patience
        threshold = inf
        if not visit.blocked:
            threshold = self.thresholds.next_time(now, visit)
            priority = self.thresholds.priority_of(now, visit)
            if priority != visit.priority:
                line = self.stations[visit.station].line_of(visit)
                line.remove(visit)
                visit.priority = priority
                line.put_back(visit)
            heap = self.disciplines[visit.station].heap_of(visit)
            if heap:
                heap.add(visit)
        next_time = min(deadline, threshold)
        if next_time < inf:
            self._schedule(next_time, WAIT_THRESHOLD if threshold <= deadline else ABANDON, visit)
        if not visit.blocked:
            server = self.thresholds.idle_overflow_server(now, visit)
            if server:
                self._wake(now, server)

    @compiled_separately
    def _pass_threshold(self, now: float, visit: Visit) -> None:
        """Plan a wait afresh, now that the customer may escalate or overflow."""
        line = self.stations[visit.station].line_of(visit)
        visit.event = NO_EVENT
        self._leave_line(visit)
        line.put_back(visit)
        self._plan_wait(now, visit)

    def _leave_line(self, visit: Visit) -> None:
        """Unlink a visit from its line and any heap, and restore its own priority."""
        if visit.blocked:
            self.blocking.blocked[visit.station].remove(visit)
            self._blocked -= 1
        else:
            heap = self.disciplines[visit.station].heap_of(visit)
            if heap:
                heap.remove(visit)
            self.stations[visit.station].line_of(visit).remove(visit)
        visit.blocked = False
        visit.priority = visit.own_priority
