"""A network's events as immutable values, and the observer that collects them.

The engine changes its visits in place, so a reader such as the timeline needs these snapshots.
They extend the levels' events in ``simulator.core.events``.
"""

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
from simulator.network.visits import ABANDONED, BALKED, NO_LINE, NO_ROOM, SERVED, Visit


@frozen(eq=False)
class Visitor(Customer):
    """A customer at one station, which they reached at ``arrival``."""

    station: int = 0
    stage: int = 0
    goes_on: bool = False  # Whether their route has another station after this one.

    # Two visits may look alike, so they are told apart by identity.
    __eq__ = object.__eq__
    __hash__ = object.__hash__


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
    """A server begins to stay with a customer whose service has ended."""


@frozen
class WrapUp(ServerRest):
    """A server begins the work that follows a service."""


@frozen
class DutyChange:
    """A group of servers goes on or off duty. ``crew`` is the index of that ``ServerGroup``."""

    time: float
    crew: int
    on_duty: bool


NetworkEvent = Event | Interrupt | DutyChange

# These are faster constructors for the commonest values.
_visitor = quick(Visitor)
_arrive = quick(Arrive)
_wait = quick(Wait)
_serve = quick(Serve)
_done = quick(Done)


class EventLog(Observer):
    """An observer that turns each of the engine's reports into an event, and keeps it."""

    def __init__(self) -> None:
        self._events: list[NetworkEvent] = []
        self._visitors: dict[Visit, Visitor] = {}  # For the visits that are in progress.
        self._lines: dict[Visit, int] = {}  # The line that each of those last joined.

    def take(self) -> list[NetworkEvent]:
        """Return the events since the last call, and forget them."""
        taken = self._events
        self._events = []
        return taken

    def arrive(self, now: float, visit: Visit) -> None:
        """Log an ``Arrive``, with the ``Visitor`` that all of this visit's events will share."""
        as_customer = visit.number, now, visit.service, visit.greedy, visit.patience
        visitor = _visitor(*as_customer, visit.station, visit.stage, bool(visit.following))
        self._visitors[visit] = visitor
        self._events.append(_arrive(now, visitor))

    def wait(self, now: float, visit: Visit) -> None:
        """Log a ``Wait``."""
        self._lines[visit] = visit.line
        self._events.append(_wait(now, self._visitors[visit], visit.line))

    def serve(self, now: float, visit: Visit) -> None:
        """Log a ``Serve``."""
        self._events.append(_serve(now, self._visitors[visit], visit.server))

    def interrupt(self, now: float, visit: Visit) -> None:
        """Log an ``Interrupt``."""
        self._events.append(Interrupt(now, self._visitors[visit], visit.server))

    def end(self, now: float, visit: Visit) -> None:
        """Log the event that suits the visit's outcome. Balking is logged as an ``Abandon``."""
        visitor = self._visitors.pop(visit)
        line = self._lines.pop(visit, NO_LINE)
        if visit.outcome == SERVED:
            self._events.append(_done(now, visitor, visit.server))
        elif visit.outcome in (ABANDONED, BALKED):
            self._events.append(Abandon(now, visitor, line))
        elif visit.outcome == NO_ROOM:
            self._events.append(Leave(now, visitor))
        else:
            self._events.append(SendAway(now, visitor))

    def rest(self, now: float, server: int, until: float) -> None:
        """Log a ``ServerRest``."""
        self._events.append(ServerRest(now, server, until))

    def hold(self, now: float, visit: Visit) -> None:
        """Log a ``Hold``."""
        self._events.append(Hold(now, visit.server))

    def release(self, now: float, visit: Visit) -> None:
        """Log the end of a hold as a ``ServerBack``."""
        self.back(now, visit.server)

    def wrap_up(self, now: float, visit: Visit, until: float) -> None:
        """Log a ``WrapUp``."""
        self._events.append(WrapUp(now, visit.server, until))

    def back(self, now: float, server: int) -> None:
        """Log a ``ServerBack``."""
        self._events.append(ServerBack(now, server))

    def change_duty(self, now: float, group: int, on_duty: bool) -> None:
        """Log a ``DutyChange``."""
        self._events.append(DutyChange(now, group, on_duty))
