"""What an edition of the course is, and how its description becomes a run."""

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from typing import NamedTuple

from attrs import evolve

from simulator.core.customer import Customer
from simulator.core.engine import Engine
from simulator.core.events import Done, Event, Serve, ServerBack, ServerRest
from simulator.core.policies import Policies, rests_in_turn, services_in_turn
from simulator.core.quick import quick
from simulator.core.run import Run
from simulator.core.shop import Shop
from simulator.course import draws
from simulator.course.layouts import (
    CAPACITY,
    ID,
    LISTED_SERVICE,
    REST,
    SEED,
    SELF_CHECKS,
    SERVERS,
    Layout,
)
from simulator.course.level_input import LevelInput
from simulator.course.log import LogWording
from simulator.course.stage import CourseStage
from simulator.text.fields import InputField


class StageForm(NamedTuple):
    """A header, the fields of a customer's row, and a list that follows the rows."""

    header: tuple[InputField, ...]
    row: tuple[InputField, ...] = ()
    tail: InputField | None = None
    wording: LogWording | None = None  # If it is not the edition's usual one.


class Edition(NamedTuple):
    """Its stages are its forms, numbered from 1."""

    name: str
    forms: tuple[StageForm, ...]
    wording: LogWording
    own_lines: bool = False
    lowest_self_check: bool = False

    @property
    def stages(self) -> list[CourseStage]:
        return [
            CourseStage(
                Layout(number, form.header, form.row, form.tail, edition=self.name),
                self.start,
                form.wording or self.wording,
                self.own_lines,
                self.lowest_self_check,
            )
            for number, form in enumerate(self.forms, 1)
        ]

    def start(self, given: LevelInput) -> Run:
        servers, capacity = given.whole(SERVERS), int(given.header.get(CAPACITY, 1))
        shop = given.shop(capacity)
        if self.own_lines:
            shop = Shop.separate(shop.servers, capacity)
        customers = draws.customers(given) if SEED in given.header else given.customers()
        events = Engine(shop, customers, _policies(given)).events()
        if self.lowest_self_check and given.whole(SELF_CHECKS):
            events = _at_lowest_self_check(events, range(servers + 1, shop.servers + 1))
        if ID in given.columns:
            events = _under_ids(events, [int(given.columns[ID][row]) for row in given.row_order()])
        return Run(events)


def _policies(given: LevelInput) -> Policies:
    policies = Policies()
    if SEED in given.header:
        policies = evolve(policies, service=services_in_turn(draws.services(given)))
    elif given.lists(LISTED_SERVICE):
        policies = evolve(policies, service=services_in_turn(given.listed(LISTED_SERVICE)))
    rests = given.listed(REST) if given.lists(REST) else draws.rests(given)
    return evolve(policies, rest=rests_in_turn(rests, given.whole(SERVERS)))


def _at_lowest_self_check(events: Iterable[Event], self_checks: range) -> Iterator[Event]:
    """Self-checks differ in nothing but their number, so this rule only renumbers them."""
    unused, shown_as = list(self_checks), {}
    for event in events:
        if isinstance(event, Serve | Done) and event.server in self_checks:
            if isinstance(event, Serve):
                shown_as[event.server] = heappop(unused)
            else:
                heappush(unused, shown_as[event.server])
            event = evolve(event, server=shown_as[event.server])
        yield event


def _under_ids(events: Iterable[Event], ids: list[int]) -> Iterator[Event]:
    """The engine numbers customers in order of arrival, and the log by their own ids."""
    renamed = quick(Customer)  # Unchecked, as an id may be 0.
    for event in events:
        if not isinstance(event, ServerRest | ServerBack):
            one = event.customer
            customer = renamed(ids[one.number - 1], one.arrival, one.service, False, one.patience)
            event = evolve(event, customer=customer)
        yield event
