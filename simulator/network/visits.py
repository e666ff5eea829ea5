"""A visit, which is one customer's stay at one station.

A customer's route is a chain of visits, all drawn before they arrive. The engine fills in what
became of each. One that is not served ends the route, and the visits after it are never made.
"""

from math import inf

from attrs import Factory, define, field

# The outcomes of a visit.
UNDECIDED = 0  # It has not ended, or not even begun.
SERVED = 1
NO_ROOM = 2  # The line was full.
ABANDONED = 3  # The customer's patience ran out.
SENT_AWAY = 4  # The place had closed.
BALKED = 5  # The customer chose not to join the line.

# Servers and lines are numbered from 1, which leaves 0 to mean none.
NOBODY = 0  # This is also who serves at a station with unlimited servers.
NO_LINE = 0
NO_EVENT = 0


@define(eq=False, repr=False)
class Visit:
    """One customer at one station: what was drawn for them, and what became of them."""

    # What is drawn before the customer arrives.
    number: int = 0  # The customer's, from 1. The lower goes first when events are simultaneous.
    stage: int = 0  # An index that stands for the customer's class and this step of its route.
    station: int = 0
    priority: int = 0  # Priority 0 is served first.
    greedy: bool = True  # Whether they join the shortest line, rather than the first with room.
    service: float = 0.0  # How long it takes a server whose speed is 1.
    patience: float = inf
    rest: float = 0.0  # How long the server rests afterwards.
    following: "Visit | None" = None  # The next visit on the route.

    # What became of the visit.
    outcome: int = UNDECIDED
    joined: float = 0.0  # When they reached the station.
    waited_until: float = 0.0  # When their latest wait ended.
    ended: float = 0.0  # When they left or, during a service, when it is due to end.
    server: int = NOBODY

    # The engine's working state.
    ticket: int = 0  # The order of reaching a station. An interrupted customer keeps theirs.
    remaining_work: float = 0.0  # What is left of ``service``.
    event: int = NO_EVENT  # The calendar's handle for this visit's next event.
    line: int = NO_LINE
    # Their neighbours in that line. A visit that is linked to itself makes an empty line.
    ahead: "Visit" = field(default=Factory(lambda self: self, takes_self=True))
    behind: "Visit" = field(default=Factory(lambda self: self, takes_self=True))

    # The four times here are valid only once the service has been interrupted.
    interrupted: bool = False
    first_began: float = 0.0  # When the service first began.
    waiting_since: float = 0.0  # When the latest interruption came.
    waited_before: float = 0.0  # Their total wait before it.
    worked_before: float = 0.0  # Their total time in service before it.

    # The rest is valid only in a scenario with behaviours.
    own_priority: int = 0  # Their priority before any escalation.
    balking_draw: float = 0.0  # Uniform from 0 to 1. They balk if the chance of it is higher.
    alternative: "Visit | None" = None  # The same step at another station that they may choose.
    returns: int = 0  # How often this person has come back, for any reason.
    is_retry: bool = False
    first_arrival: float = 0.0  # When they came on their first try.
    tries_again: bool = False  # Whether a retry follows this visit.
    held_server: int = NOBODY  # The latest of the earlier servers whom they still hold.
    blocked: bool = False  # Whether they are waiting for room in a full line.
    heap_index: int = 0  # Their place in the heap of a queue discipline.

    def interrupt(self, now: float) -> None:
        """Record that the service stops now, and that another wait begins."""
        if not self.interrupted:
            self.interrupted = True
            self.first_began = self.waited_until
            self.waiting_since = self.joined
            self.waited_before = 0.0
            self.worked_before = 0.0
        self.waited_before += self.waited_until - self.waiting_since
        self.worked_before += now - self.waited_until
        self.waiting_since = now
        self.server = NOBODY

    def began_waiting(self) -> float:
        """Return the time at which their latest wait began."""
        return self.waiting_since if self.interrupted else self.joined

    def wait(self) -> float:
        """Return their total time in line, including any waits after interruptions."""
        if self.interrupted:
            return self.waited_before + (self.waited_until - self.waiting_since)
        return self.waited_until - self.joined

    def latest(self) -> "Visit":
        """Return the visit, from this one on, where the customer is now or was last."""
        visit = self
        while visit.outcome == SERVED and visit.following:
            visit = visit.following
        return visit

    def has_gone(self) -> bool:
        """Return whether the customer has left the network, served or not."""
        return self.latest().outcome != UNDECIDED
