"""A replication on the event engine. This is the definition that the kernel must match."""

from collections import deque
from collections.abc import Iterable, Iterator

from attrs import define

from simulator.core.customer import Customer
from simulator.core.engine import Engine
from simulator.core.events import Abandon, Event, Leave, Serve, Wait
from simulator.core.policies import Policies
from simulator.core.shop import Shop
from simulator.core.statistics import Handlers, watch
from simulator.replication.draws import Block
from simulator.replication.outcomes import (
    ABANDONED,
    LEFT,
    SERVED,
    Outcomes,
    blank_outcomes,
    too_many_waiting,
)
from simulator.scenario import scenario as limits
from simulator.scenario.scenario import Desk


def settle(desk: Desk, blocks: Iterable[Block]) -> Iterator[tuple[Block, Outcomes]]:
    """Each block with its outcomes, in order."""
    book = Book()
    for _ in book.events(desk, blocks):
        while book.pages and not book.pages[0].unsettled:
            page = book.pages.popleft()
            yield page.block, page.outcomes


@define
class _Page:
    block: Block
    outcomes: Outcomes
    unsettled: int


class Book:
    """Hands customers to the engine, and notes each one's outcome on the page of their block."""

    def __init__(self) -> None:
        self.pages: deque[_Page] = deque()
        self._places: dict[int, tuple[_Page, int]] = {}
        self._rests: dict[int, float] = {}  # By server, for the service under way.
        self._waiting: set[int] = set()

    def events(self, desk: Desk, blocks: Iterable[Block]) -> Iterator[Event]:
        shop = (Shop.shared if desk.shared else Shop.separate)(desk.servers, desk.capacity)
        policies = Policies(rest=lambda done: self._rests[done.server])
        handlers: Handlers = {
            Wait: self._wait,
            Serve: self._serve,
            Leave: lambda event: self._settle(event, LEFT),
            Abandon: lambda event: self._settle(event, ABANDONED),
        }
        return watch(Engine(shop, self._customers(blocks), policies).events(), handlers)

    def _customers(self, blocks: Iterable[Block]) -> Iterator[Customer]:
        number = 0
        for block in blocks:
            page = _Page(block, blank_outcomes(len(block.arrival)), len(block.arrival))
            self.pages.append(page)
            columns = block.arrival, block.service, block.greedy, block.patience
            for place, values in enumerate(zip(*(c.tolist() for c in columns), strict=True)):
                number += 1
                self._places[number] = page, place
                yield Customer(number, *values)

    def _wait(self, event: Wait) -> None:
        self._waiting.add(event.customer.number)
        if len(self._waiting) > limits.MAX_WAITING:
            raise too_many_waiting()

    def _serve(self, event: Serve) -> None:
        page, place = self._places[event.customer.number]
        self._rests[event.server] = float(page.block.rest[place])
        self._settle(event, SERVED)

    def _settle(self, event: Serve | Leave | Abandon, fate: int) -> None:
        self._waiting.discard(event.customer.number)
        page, place = self._places.pop(event.customer.number)
        page.outcomes.fate[place], page.outcomes.until[place] = fate, event.time
        page.unsettled -= 1
