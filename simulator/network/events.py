"""A network's events as immutable values, for those who read them later."""

from attrs import frozen

from simulator.core.customer import Customer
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
from simulator.core.quick import quick
from simulator.network.observer import Observer
from simulator.network.visits import BALKED, GAVE_UP, NO_ROOM, SERVED, Visit


@frozen(eq=False)
class Visitor(Customer):
    """A customer at one station, which they reached at ``arrival``."""

    station: int = 0
    stage: int = 0
    goes_on: bool = False

    __eq__, __hash__ = object.__eq__, object.__hash__  # Two visits may look alike.


@frozen
class SendAway(Leave):
    """A customer goes home unserved because the place has closed."""


@frozen
class Interrupt:
    """A service stops before its end. The customer keeps the work done."""

    time: float
    customer: Customer
    server: int


@frozen
class Hold(ServerBack):
    """From now, a server stays with a customer whom they are not serving."""


@frozen
class WrapUp(ServerRest):
    """A server works on after a service."""


@frozen
class DutyChange:
    time: float
    crew: int
    on_duty: bool


NetworkEvent = Event | Interrupt | DutyChange

_visitor, _arrive, _wait, _serve, _done = map(quick, (Visitor, Arrive, Wait, Serve, Done))


class EventLog(Observer):
    def __init__(self) -> None:
        self._events: list[NetworkEvent] = []
        self._visitors: dict[Visit, Visitor] = {}
        self._lines: dict[Visit, int] = {}

    def take(self) -> list[NetworkEvent]:
        """The events since the last call."""
        taken, self._events = self._events, []
        return taken

    def arrive(self, now: float, visit: Visit) -> None:
        customer = visit.number, now, visit.service, visit.greedy, visit.patience
        place = visit.station, visit.stage, bool(visit.then)
        self._visitors[visit] = visitor = _visitor(*customer, *place)
        self._events.append(_arrive(now, visitor))

    def wait(self, now: float, visit: Visit) -> None:
        self._lines[visit] = visit.line
        self._events.append(_wait(now, self._visitors[visit], visit.line))

    def serve(self, now: float, visit: Visit) -> None:
        self._events.append(_serve(now, self._visitors[visit], visit.server))

    def interrupt(self, now: float, visit: Visit) -> None:
        self._events.append(Interrupt(now, self._visitors[visit], visit.server))

    def end(self, now: float, visit: Visit) -> None:
        visitor, line = self._visitors.pop(visit), self._lines.pop(visit, 0)
        if visit.fate == SERVED:
            self._events.append(_done(now, visitor, visit.server))
        elif visit.fate in (GAVE_UP, BALKED):
            self._events.append(Abandon(now, visitor, line))
        else:
            self._events.append((Leave if visit.fate == NO_ROOM else SendAway)(now, visitor))

    def rest(self, now: float, server: int, until: float) -> None:
        self._events.append(ServerRest(now, server, until))

    def hold(self, now: float, visit: Visit) -> None:
        self._events.append(Hold(now, visit.server))

    def release(self, now: float, visit: Visit) -> None:
        self.back(now, visit.server)

    def wrap_up(self, now: float, visit: Visit, until: float) -> None:
        self._events.append(WrapUp(now, visit.server, until))

    def back(self, now: float, server: int) -> None:
        self._events.append(ServerBack(now, server))

    def change_duty(self, now: float, crew: int, on_duty: bool) -> None:
        self._events.append(DutyChange(now, crew, on_duty))
