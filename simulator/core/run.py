"""Starting a run of a shop, and reading its events and its statistics."""

from collections.abc import Collection, Iterable, Iterator
from math import inf
from operator import attrgetter

from simulator.core.customer import Customer
from simulator.core.engine import Engine
from simulator.core.events import Event
from simulator.core.policies import Policies, rests_in_turn
from simulator.core.shop import Shop
from simulator.core.statistics import RunningStatistics, Statistics, watch
from simulator.errors import InputError
from simulator.messages.message import Message


class Run:
    """The events of one run, in order. They are made as you ask for them, and come only once.

    Get one from ``simulate``.
    """

    def __init__(self, _events: Iterable[Event]) -> None:
        self._statistics = RunningStatistics()
        self._events = watch(_events, self._statistics.handlers)

    def __iter__(self) -> Iterator[Event]:
        return self._events

    def statistics(self) -> Statistics:
        """Run whatever is left, and return the statistics of the whole run."""
        for _ in self._events:
            pass
        return self._statistics.result()


def start(shop: Shop, customers: Iterable[Customer], policies: Policies | None = None) -> Run:
    """Return a run under any policies, for customers who are already in order of arrival."""
    return Run(Engine(shop, customers, policies or Policies()).events())


def simulate(
    shop: Shop, customers: Iterable[Customer], *, rests: Iterable[float] | None = None
) -> Run:
    """Send customers through a shop.

    A list of customers may be in any order. An iterator is read one customer at a time, and must
    be in order of arrival, then of number. After each service the server rests for the next
    length in ``rests``, where 0 is no rest.
    """
    if isinstance(customers, Collection):
        if len({customer.number for customer in customers}) < len(customers):
            raise InputError(Message("course.duplicate_numbers"))
        customers = sorted(customers, key=attrgetter("arrival", "number"))
    if rests is None:
        return start(shop, customers)
    return start(shop, customers, Policies(rest=rests_in_turn(_checked_rests(rests), shop.servers)))


def _checked_rests(rests: Iterable[float]) -> Iterator[float]:
    """Yield each length of rest. Raise InputError for an invalid one, or when they run out."""
    for length in rests:
        if not 0 <= length < inf:
            raise InputError(Message("course.invalid_rest", length=length))
        yield length
    raise InputError(Message("course.rests_ran_out"))
