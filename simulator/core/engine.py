"""The event loop, and the rule for each kind of event."""

from collections.abc import Callable, Iterable, Iterator
from heapq import heappop, heappush, heappushpop
from math import inf
from typing import Any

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
from simulator.core.loop import NO_CUSTOMER, Entry, Loop
from simulator.core.policies import Policies
from simulator.core.queue import Queue
from simulator.core.quick import quick
from simulator.core.shop import Shop
from simulator.errors import InputError

new_serve, new_wait, new_done = quick(Serve), quick(Wait), quick(Done)


class Engine(Loop):
    """Runs one shop once.

    Each rule changes the shop and returns the event that follows from it, if there is one.
    """

    def __init__(self, shop: Shop, customers: Iterable[Customer], policies: Policies) -> None:
        super().__init__(customers)
        self._policies = policies
        self._service_length, self._rest_length = policies.service, policies.rest
        self._queues = [Queue(n, line.capacity) for n, line in enumerate(shop.lines, 1)]
        self._queue_of = dict(
            enumerate(
                (self._queues[i] for i, line in enumerate(shop.lines) for _ in range(line.servers)),
                start=1,
            )
        )
        self._deadlines: dict[int, int] = {}  # Customer number to the order of their Abandon.

    def events(self) -> Iterator[Event]:
        rules: dict[type, Callable[[Any], Entry | None]] = {
            Arrive: self._arrive,
            Serve: self._serve,
            Wait: self._wait,
            Leave: self._leave,
            Abandon: self._abandon,
            Done: self._done,
            ServerRest: self._rest,
            ServerBack: self._back,
        }
        heap, cancelled = self.heap, self._cancelled
        self._open()
        following: Entry | None = None
        while following or heap:
            _, _, order, event = heappushpop(heap, following) if following else heappop(heap)
            if cancelled and order in cancelled:
                cancelled.remove(order)
                following = None
            else:
                following = rules[type(event)](event)
                yield event

    def _open(self) -> None:
        self._policies.lines.open(self._queues)
        for server in self._queue_of:
            if entry := self._look_for_work(0.0, server):
                heappush(self.heap, entry)
        self._expect_arrival(0.0, NO_CUSTOMER)

    def _arrive(self, event: Arrive) -> Entry:
        now, customer = event.time, event.customer
        self._expect_arrival(now, customer.number)
        outcome: Event
        if server := self._policies.idle.claim():
            outcome = new_serve(now, customer, server)
        elif queue := self._policies.lines.choose(customer):
            if customer.number in queue.waiting or customer.number in self._deadlines:
                raise InputError(f"two customers have the number {customer.number}")
            queue.waiting[customer.number] = customer
            outcome = new_wait(now, customer, queue.number)
        else:
            outcome = Leave(now, customer)
        return now, customer.number, next(self._order), outcome

    def _serve(self, event: Serve) -> Entry:
        customer = event.customer
        end = event.time + self._service_length(customer)
        return end, customer.number, next(self._order), new_done(end, customer, event.server)

    def _wait(self, event: Wait) -> Entry | None:
        customer = event.customer
        if customer.patience == inf:
            return None
        deadline = event.time + customer.patience
        order = self._deadlines[customer.number] = next(self._order)
        return deadline, customer.number, order, Abandon(deadline, customer, event.line)

    def _leave(self, event: Leave) -> None:
        """The shop is as it was."""

    def _abandon(self, event: Abandon) -> None:
        queue = self._queues[event.line - 1]
        del queue.waiting[event.customer.number], self._deadlines[event.customer.number]
        self._policies.lines.shortened(queue)

    def _done(self, event: Done) -> Entry | None:
        if length := self._rest_length(event):
            return self._go_away(event.time, event.server, length)
        return self._look_for_work(event.time, event.server)

    def _rest(self, event: ServerRest) -> Entry:
        return event.until, NO_CUSTOMER, next(self._order), ServerBack(event.until, event.server)

    def _back(self, event: ServerBack) -> Entry | None:
        return self._look_for_work(event.time, event.server)

    def _go_away(self, now: float, server: int, length: float) -> Entry:
        return now, NO_CUSTOMER, next(self._order), ServerRest(now, server, now + length)

    def _look_for_work(self, now: float, server: int) -> Entry | None:
        policies = self._policies
        own = self._queue_of[server]
        if queue := own if own.waiting else policies.empty.other_queue(server):
            # The place is free from now, though other events may come before the Serve.
            number, customer = queue.waiting.popitem(last=False)
            policies.lines.shortened(queue)
            if number in self._deadlines:
                self._cancel(self._deadlines.pop(number))
            return now, number, next(self._order), new_serve(now, customer, server)
        if length := policies.empty.time_away(server, now):
            return self._go_away(now, server, length)
        policies.idle.add(server)
        return None
