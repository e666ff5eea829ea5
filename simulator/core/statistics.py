"""Running sums over a stream of events."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, TypeVar

from attrs import frozen

from simulator.core.events import Abandon, Event, Leave, Serve

AnyEvent = TypeVar("AnyEvent")
Handlers = Mapping[type, Callable[[Any], object]]


def watch(events: Iterable[AnyEvent], handlers: Handlers) -> Iterator[AnyEvent]:
    """Pass the events on, each after the handler for its class (if any) has seen it."""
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
    """What a run came to. Waits are of those served, and 0 if nobody was."""

    served: int
    left: int
    abandoned: int
    mean_wait: float
    max_wait: float


class RunningStatistics:
    """Counts customers, and adds up their waits in the order of the Serve events."""

    def __init__(self) -> None:
        self._served = self._left = self._abandoned = 0
        self._total_wait = self._max_wait = 0.0
        self.handlers: Handlers = {Serve: self._serve, Leave: self._leave, Abandon: self._abandon}

    def statistics(self) -> Statistics:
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
