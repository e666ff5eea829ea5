"""Editions, which are other years' versions of the Java course, and how their inputs are run.

An edition is a series of exercises, called stages, each with its own form of input. Some stages
have self-checks: self-service counters, which never rest and are numbered after the human servers.
"""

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
    """The form of one stage's input: a header, a customer's row, and any list after the rows."""

    header: tuple[InputField, ...]
    row: tuple[InputField, ...] = ()
    tail: InputField | None = None  # The field whose values are listed after the rows.
    wording: LogWording | None = None  # If it is not the edition's usual one.


class Edition(NamedTuple):
    """One year's version of the course, with a form of input for each of its stages.

    With ``own_lines``, each self-check has a line to itself. With ``lowest_self_check``, a customer
    from the shared line takes the lowest-numbered free self-check, not the one that came free.
    """

    name: str
    forms: tuple[StageForm, ...]
    wording: LogWording
    own_lines: bool = False
    lowest_self_check: bool = False

    @property
    def stages(self) -> list[CourseStage]:
        """Return a stage for each form of input. They are numbered from 1."""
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
        """Return the run of an input of any of this edition's stages."""
        shop = given.shop(given.capacity)
        if self.own_lines:
            shop = Shop.separate(shop.servers, given.capacity)
        customers = draws.customers(given) if SEED in given.header else given.customers()
        events = Engine(shop, customers, policies_for(given)).events()
        if self.lowest_self_check and given.whole(SELF_CHECKS):
            self_checks = range(given.whole(SERVERS) + 1, shop.servers + 1)
            events = _at_lowest_self_check(events, self_checks)
        if ID in given.columns:
            ids = [int(given.columns[ID][row]) for row in given.row_order()]
            events = under_ids(events, ids)
        return Run(events)


def policies_for(given: LevelInput) -> Policies:
    """Return policies that take services and rests from the input's lists, or draw them."""
    policies = Policies()
    if SEED in given.header:
        policies = evolve(policies, service=services_in_turn(draws.services(given)))
    elif given.lists(LISTED_SERVICE):
        policies = evolve(policies, service=services_in_turn(given.listed(LISTED_SERVICE)))
    rests = given.listed(REST) if given.lists(REST) else draws.rests(given)
    return evolve(policies, rest=rests_in_turn(rests, given.whole(SERVERS)))


def _at_lowest_self_check(events: Iterable[Event], self_checks: range) -> Iterator[Event]:
    """Yield the events with each self-check's service moved to the lowest that is free.

    Self-checks differ in nothing but their number, so this rule only has to renumber them.
    """
    unused = list(self_checks)  # A heap.
    shown_as = {}  # From the engine's number for a self-check to the log's.
    for event in events:
        if isinstance(event, Serve | Done) and event.server in self_checks:
            if isinstance(event, Serve):
                shown_as[event.server] = heappop(unused)
            else:
                heappush(unused, shown_as[event.server])
            event = evolve(event, server=shown_as[event.server])
        yield event


def under_ids(events: Iterable[Event], ids: list[int]) -> Iterator[Event]:
    """Yield the events with customers' own ids in place of their numbers in order of arrival."""
    new_customer = quick(Customer)  # It does not check its values, and an id may be 0.
    for event in events:
        if not isinstance(event, ServerRest | ServerBack):
            old = event.customer
            own_id = ids[old.number - 1]
            customer = new_customer(
                own_id, old.arrival, old.service, greedy=False, patience=old.patience
            )
            event = evolve(event, customer=customer)
        yield event
