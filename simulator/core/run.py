"""A run: the engine's events, with the statistics kept as they pass."""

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


class Run:
    """The events of one run, in order. They are made as you ask for them, and come only once.

    Get one from ``simulate``.
    """

    def __init__(self, _events: Iterable[Event]) -> None:
        self._tally = RunningStatistics()
        self._events = watch(_events, self._tally.handlers)

    def __iter__(self) -> Iterator[Event]:
        return self._events

    def statistics(self) -> Statistics:
        """Run whatever is left, and return the statistics of the whole run."""
        for _ in self._events:
            pass
        return self._tally.statistics()


def start(shop: Shop, customers: Iterable[Customer], policies: Policies | None = None) -> Run:
    """A run under any policies, for customers who are already in order."""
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
            raise InputError("two customers have the same number")
        customers = sorted(customers, key=attrgetter("arrival", "number"))
    if rests is None:
        return start(shop, customers)
    return start(shop, customers, Policies(rest=rests_in_turn(_checked(rests), shop.servers)))


def _checked(rests: Iterable[float]) -> Iterator[float]:
    for length in rests:
        if not 0 <= length < inf:
            raise InputError(f"a rest must be finite and 0 or more, not {length!r}")
        yield length
    raise InputError("the rests ran out: give one for each service, with 0 for no rest")
