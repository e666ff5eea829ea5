"""The statistics of a run, which are added up as its events stream past.

A handler is a function that is called with each event of one class.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, TypeVar

from attrs import frozen

from simulator.core.events import Abandon, Event, Leave, Serve

AnyEvent = TypeVar("AnyEvent")
Handlers = Mapping[type, Callable[[Any], object]]


def watch(events: Iterable[AnyEvent], handlers: Handlers) -> Iterator[AnyEvent]:
    """Yield each event, after the handler for its class (if there is one) has seen it."""
    handler_for = handlers.get
    for event in events:
        if handler := handler_for(type(event)):
            handler(event)
        yield event


def feed(events: Iterable[Event], handlers: Handlers) -> None:
    """Give every event to the handler for its class, if there is one."""
    for _ in watch(events, handlers):
        pass


@frozen
class Statistics:
    """How many customers were served, left for lack of room or gave up, and how long they waited.

    The waits are of those who were served, and are 0 if nobody was.
    """

    served: int
    left: int
    abandoned: int
    mean_wait: float
    max_wait: float


class RunningStatistics:
    """Counts customers, and adds up their waits in the order of the Serve events."""

    def __init__(self) -> None:
        self._served = 0
        self._left = 0
        self._abandoned = 0
        self._total_wait = 0.0
        self._max_wait = 0.0
        self.handlers: Handlers = {Serve: self._serve, Leave: self._leave, Abandon: self._abandon}

    def result(self) -> Statistics:
        """Return the statistics of the events that have been handled so far."""
        mean_wait = self._total_wait / self._served if self._served else 0.0
        return Statistics(self._served, self._left, self._abandoned, mean_wait, self._max_wait)

    def _serve(self, event: Serve) -> None:
        wait = event.time - event.customer.arrival
        self._served += 1
        self._total_wait += wait
        if wait > self._max_wait:
            self._max_wait = wait

    def _leave(self, event: Leave) -> None:
        self._left += 1

    def _abandon(self, event: Abandon) -> None:
        self._abandoned += 1
