"""A customer's route: one visit after another, all drawn before they arrive."""

from math import inf

from attrs import Factory, define, field

OPEN, SERVED, NO_ROOM, GAVE_UP, SENT_AWAY, BALKED = range(6)  # A visit's fate.
NOBODY = 0  # In place of a server, as at a station where they are unlimited.
NO_LINE = 0


@define(eq=False, repr=False)
class Visit:
    """A customer at one station: what was drawn for them, and what became of it."""

    number: int = 0  # The customer's, from 1. It settles the order of simultaneous events.
    stage: int = 0  # Their class and their place on its route, for whoever counts them.
    station: int = 0
    priority: int = 0  # From 0, which goes first.
    greedy: bool = True
    service: float = 0.0
    patience: float = inf
    rest: float = 0.0  # Which the server takes after it.
    then: "Visit | None" = None

    fate: int = OPEN
    joined: float = 0.0
    waited_until: float = 0.0  # The end of their latest wait.
    ended: float = 0.0  # During a service, when it will end.
    server: int = NOBODY

    ticket: int = 0  # The order of reaching a station. An interrupted customer keeps theirs.
    work: float = 0.0  # What is left of the service, at speed 1.
    due: int = 0  # Their event on the agenda, or 0.
    line: int = NO_LINE
    ahead: "Visit" = field(default=Factory(lambda self: self, takes_self=True))  # In that line.
    behind: "Visit" = field(default=Factory(lambda self: self, takes_self=True))

    # The others hold only once the service has been interrupted.
    interrupted: bool = False
    first_began: float = 0.0
    waiting_since: float = 0.0
    waited_before: float = 0.0
    worked_before: float = 0.0

    # And these only where people have habits.
    own_priority: int = 0  # Before any escalation.
    nerve: float = 0.0  # From 0 to 1. They balk if the chance of that is above it.
    instead: "Visit | None" = None  # Another station that they may choose.
    returns: int = 0  # How often this person has come back, for any reason.
    is_retry: bool = False
    first_came: float = 0.0  # On their first try.
    tries_again: bool = False
    keeps: int = NOBODY  # The latest of the servers whom they hold.
    stopped: bool = False  # Outside a full line.
    place: int = 0  # In an order other than first come.

    def interrupt(self, now: float) -> None:
        """They keep the work done, and begin another wait."""
        if not self.interrupted:
            self.interrupted, self.first_began = True, self.waited_until
            self.waiting_since, self.waited_before, self.worked_before = self.joined, 0.0, 0.0
        self.waited_before += self.waited_until - self.waiting_since
        self.worked_before += now - self.waited_until
        self.waiting_since, self.server = now, NOBODY

    def began_waiting(self) -> float:
        """The start of their latest wait."""
        return self.waiting_since if self.interrupted else self.joined

    def wait(self) -> float:
        """All their time in the line."""
        if self.interrupted:
            return self.waited_before + (self.waited_until - self.waiting_since)
        return self.waited_until - self.joined

    def latest(self) -> "Visit":
        """Of this visit and those after it: where the customer is, or was last."""
        visit = self
        while visit.fate == SERVED and visit.then:
            visit = visit.then
        return visit

    def has_gone(self) -> bool:
        return self.latest().fate != OPEN
