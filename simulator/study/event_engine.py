"""A replication on the event engine. This is the definition that the kernel must match."""

from collections import deque
from collections.abc import Iterable, Iterator

from attrs import define

from simulator.core.customer import Customer
from simulator.core.engine import Engine
from simulator.core.events import Abandon, Done, Event, Leave, Serve, Wait
from simulator.core.policies import Policies
from simulator.core.shop import Shop
from simulator.core.statistics import Handlers, watch
from simulator.study import scenario as limits
from simulator.study.draws import Block
from simulator.study.outcomes import (
    ABANDONED,
    LEFT,
    SERVED,
    Outcomes,
    blank_outcomes,
    too_many_waiting,
)
from simulator.study.scenario import Scenario
from simulator.study.tally import Tally, add_block


def simulate(scenario: Scenario, blocks: Iterable[Block], tally: Tally) -> None:
    for _ in events(scenario, blocks, tally):
        pass


def events(scenario: Scenario, blocks: Iterable[Block], tally: Tally) -> Iterator[Event]:
    layout = Shop.shared if scenario.shared else Shop.separate
    book = _Book(tally)
    engine = Engine(
        layout(scenario.servers, scenario.capacity),
        book.customers(blocks),
        Policies(rest=book.rest_after),
    )
    return watch(engine.events(), book.handlers)


@define
class _Page:
    block: Block
    outcomes: Outcomes
    unsettled: int


class _Book:
    """Notes each customer's outcome, and adds up a block once it and all before it are settled."""

    def __init__(self, tally: Tally) -> None:
        self._tally = tally
        self._pages: deque[_Page] = deque()
        self._places: dict[int, tuple[_Page, int]] = {}
        self._rests: dict[int, float] = {}  # By server, for the service under way.
        self.handlers: Handlers = {
            Wait: self._wait,
            Serve: self._serve,
            Leave: lambda event: self._settle(event, LEFT),
            Abandon: lambda event: self._settle(event, ABANDONED),
        }
        self._waiting: set[int] = set()

    def customers(self, blocks: Iterable[Block]) -> Iterator[Customer]:
        number = 0
        for block in blocks:
            page = _Page(block, blank_outcomes(len(block.arrival)), len(block.arrival))
            self._pages.append(page)
            columns = block.arrival, block.service, block.greedy, block.patience
            for place, values in enumerate(zip(*(c.tolist() for c in columns), strict=True)):
                number += 1
                self._places[number] = page, place
                yield Customer(number, *values)

    def rest_after(self, done: Done) -> float:
        return self._rests[done.server]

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
        while self._pages and not self._pages[0].unsettled:
            page = self._pages.popleft()
            add_block(self._tally, page.block, page.outcomes)
