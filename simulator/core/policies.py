"""The choices that the engine leaves open, and the usual policy for each.

There are five: which idle server takes an arrival, which line a customer joins, what a server does
when its line is empty, how long a service takes, and how long the rest after it is. ``Policies``
holds one policy for each. A policy may keep state, so each run needs its own.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from operator import attrgetter
from typing import Protocol

from attrs import Factory, frozen

from simulator.core.customer import Customer
from simulator.core.events import Done
from simulator.core.line_choice import FirstOrShortest
from simulator.core.queue import Queue


class IdleServers(Protocol):
    """A policy that chooses which idle server takes a customer who arrives."""

    def add(self, server: int) -> None:
        """Record that this server has become idle."""

    def claim(self) -> int | None:
        """Return an idle server, which is then no longer idle, or None if there is none."""


class LineChoice(Protocol):
    """A policy that chooses which line a customer joins when no server is idle."""

    def open(self, queues: Sequence[Queue]) -> None:
        """Begin a run with these lines, which are all empty."""

    def choose(self, customer: Customer) -> Queue | None:
        """Return a line with room, which the customer then joins, or None to turn them away."""

    def shortened(self, queue: Queue) -> None:
        """Record that one customer has gone from this line."""


class EmptyLine(Protocol):
    """A policy for a server whose own line is empty, as it is at opening time."""

    def other_queue(self, server: int) -> Queue | None:
        """Return another line to take a customer from, or None. The line must not be empty."""

    def time_away(self, server: int, now: float) -> float:
        """Return how long a server with nobody to serve goes away for, or 0 to stand idle."""


class LowestNumber:
    """The lowest-numbered idle server serves next."""

    def __init__(self) -> None:
        self._idle: list[int] = []

    def add(self, server: int) -> None:
        """Record that this server has become idle."""
        heappush(self._idle, server)

    def claim(self) -> int | None:
        """Remove and return the lowest-numbered idle server, or None if there is none."""
        return heappop(self._idle) if self._idle else None


class LongestIdle:
    """Idle servers queue too: the one that has been idle longest serves next."""

    def __init__(self) -> None:
        self._idle: deque[int] = deque()

    def add(self, server: int) -> None:
        """Put this server at the back of the queue of idle servers."""
        self._idle.append(server)

    def claim(self) -> int | None:
        """Remove and return the server that has been idle longest, or None if there is none."""
        return self._idle.popleft() if self._idle else None


class StandIdle:
    """A server with an empty line waits for the next arrival."""

    def other_queue(self, server: int) -> Queue | None:
        """Return None, as the server never helps at another line."""
        return None

    def time_away(self, server: int, now: float) -> float:
        """Return 0, as the server never goes away for lack of work."""
        return 0.0


def no_rest(done: Done) -> float:
    """Return 0 as the length of the rest after any service."""
    return 0.0


def rests_in_turn(lengths: Iterator[float], servers: int) -> Callable[[Done], float]:
    """Return a rest policy that takes the next of ``lengths`` after each service.

    Only servers 1 to ``servers`` rest. Any others, such as self-checks, never do.
    """
    return lambda done: next(lengths) if done.server <= servers else 0.0


def services_in_turn(lengths: Iterator[float]) -> Callable[[Customer], float]:
    """Return a policy that gives the next of ``lengths`` to whichever service begins next."""
    return lambda _: next(lengths)


@frozen
class Policies:
    """One policy for each choice that the engine leaves open.

    ``service`` gives the length of a service as it begins. ``rest`` gives the length of the rest
    that follows it, or 0 for none.
    """

    idle: IdleServers = Factory(LowestNumber)
    lines: LineChoice = Factory(FirstOrShortest)
    empty: EmptyLine = Factory(StandIdle)
    service: Callable[[Customer], float] = attrgetter("service")
    rest: Callable[[Done], float] = no_rest
