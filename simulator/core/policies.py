"""The choices that the engine leaves open, and the usual answers to them.

A policy may keep state, so each run needs its own.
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
    """Which idle server takes a customer who arrives."""

    def add(self, server: int) -> None:
        """This server has become idle."""

    def claim(self) -> int | None:
        """Pick an idle server and forget it, or return None if there is none."""


class LineChoice(Protocol):
    """Which line a customer joins when no server is idle."""

    def open(self, queues: Sequence[Queue]) -> None:
        """The run begins with these lines, all empty."""

    def choose(self, customer: Customer) -> Queue | None:
        """Pick a line with room, which the customer then joins, or None to turn them away."""

    def shortened(self, queue: Queue) -> None:
        """One customer has gone from this line."""


class EmptyLine(Protocol):
    """What a server does when its own line is empty, as it is at opening time."""

    def other_queue(self, server: int) -> Queue | None:
        """Pick another line, not an empty one, to take a customer from."""

    def time_away(self, server: int, now: float) -> float:
        """With nobody to serve: how long to go away for, or 0 to stand idle."""


class LowestNumber:
    """The lowest-numbered idle server serves next."""

    def __init__(self) -> None:
        self._idle: list[int] = []

    def add(self, server: int) -> None:
        heappush(self._idle, server)

    def claim(self) -> int | None:
        return heappop(self._idle) if self._idle else None


class LongestIdle:
    """Idle servers queue too: the one that has been idle longest serves next."""

    def __init__(self) -> None:
        self._idle: deque[int] = deque()

    def add(self, server: int) -> None:
        self._idle.append(server)

    def claim(self) -> int | None:
        return self._idle.popleft() if self._idle else None


class StandIdle:
    """A server with an empty line waits for the next arrival."""

    def other_queue(self, server: int) -> Queue | None:
        return None

    def time_away(self, server: int, now: float) -> float:
        return 0.0


def no_rest(done: Done) -> float:
    return 0.0


def rests_in_turn(lengths: Iterator[float], servers: int) -> Callable[[Done], float]:
    """Servers 1 to ``servers`` take the next length after each service. Others never rest."""
    return lambda done: next(lengths) if done.server <= servers else 0.0


def services_in_turn(lengths: Iterator[float]) -> Callable[[Customer], float]:
    """Each service takes the next length when it begins, whoever the customer is."""
    return lambda _: next(lengths)


@frozen
class Policies:
    """One answer to each choice.

    ``service`` gives the length of a service as it begins, and ``rest`` the length of the rest
    that follows it, 0 for none.
    """

    idle: IdleServers = Factory(LowestNumber)
    lines: LineChoice = Factory(FirstOrShortest)
    empty: EmptyLine = Factory(StandIdle)
    service: Callable[[Customer], float] = attrgetter("service")
    rest: Callable[[Done], float] = no_rest
