"""A bank with one common line, against the same bank with a line for each teller.

Arrivals are uniform over the opening time, and services uniform from 0 to twice their mean. A
teller with nobody to serve goes off to other duties, which count as idle time.
"""

from collections.abc import Iterable, Iterator
from math import sqrt

from attrs import frozen

from simulator.classics.bank_policies import OtherDuties, RandomShortest
from simulator.classics.parameters import MAX_CUSTOMERS, Parameter
from simulator.classics.seeds import choose_seed, stream
from simulator.core.customer import Customer
from simulator.core.engine import Engine
from simulator.core.events import Done, Event, Serve, ServerBack, ServerRest
from simulator.core.policies import Policies
from simulator.core.shop import MAX_SERVERS, Shop
from simulator.core.statistics import Handlers, watch
from simulator.errors import InputError
from simulator.messages.message import Message

# A teller with nothing to do looks at the lines every 75 seconds or so, and each look is an event.
MAX_TELLER_MINUTES = 50_000_000

CUSTOMERS = Parameter("customers", 1, MAX_CUSTOMERS)
TELLERS = Parameter("tellers", 1, MAX_SERVERS)
MINUTES = Parameter("minutes", 0.001, MAX_TELLER_MINUTES, whole=False)
MEAN_SERVICE = Parameter("mean service", 0.001, 100_000, whole=False)


@frozen
class BankRun:
    """The results for one arrangement of the lines. Times are in minutes.

    ``mean_time`` and ``sd_time`` are of a customer's whole time in the bank. ``service_time`` and
    ``idle_time`` are totals over all the tellers.
    """

    served: int
    total_time: float
    tellers: int
    mean_time: float
    sd_time: float
    max_wait: float
    service_time: float
    idle_time: float


@frozen
class BankResult:
    """The results for the common line and for separate lines, and the seed that gave them."""

    common: BankRun
    separate: BankRun
    seed: int


def bank(
    customers: int, tellers: int, minutes: float, mean_service: float, seed: int | None = None
) -> BankResult:
    """Send the same customers through one common line and through a line for each teller."""
    CUSTOMERS.check(customers)
    TELLERS.check(tellers)
    MINUTES.check(minutes)
    MEAN_SERVICE.check(mean_service)
    if tellers * (minutes + 2 * mean_service) > MAX_TELLER_MINUTES:
        raise InputError(Message("classics.bank_too_large", limit=MAX_TELLER_MINUTES))
    seed = choose_seed(seed)

    def run(shop: Shop) -> BankRun:
        day = events(shop, customers, minutes, mean_service, seed)
        return _Totals().measure(day, customers, tellers)

    return BankResult(run(Shop.shared(tellers)), run(Shop.separate(tellers)), seed)


def events(
    shop: Shop, customers: int, minutes: float, mean_service: float, seed: int
) -> Iterator[Event]:
    """Return the bank's events. They never end, as the tellers go on looking for customers."""
    lines = RandomShortest(stream(seed, "lines"))
    policies = Policies(lines=lines, empty=OtherDuties(lines, stream(seed, "duties")))
    return Engine(shop, _customers(customers, minutes, mean_service, seed), policies).events()


def _customers(count: int, minutes: float, mean_service: float, seed: int) -> Iterator[Customer]:
    """Yield customers whose arrival times are uniform over ``minutes``, in order of arrival."""
    arrivals, services = stream(seed, "arrivals"), stream(seed, "services")
    share_left = 1.0
    for number in range(1, count + 1):
        # The earliest of the uniform times still to come, so that none need be kept or sorted.
        share_left *= (1 - arrivals()) ** (1 / (count - number + 1))
        yield Customer(number, minutes * (1 - share_left), 2 * mean_service * services())


class _Totals:
    """The running totals of one run of the bank."""

    def __init__(self) -> None:
        self._served = 0
        self._mean = 0.0  # Of the times in the bank.
        self._squares = 0.0  # The sum of their squared deviations from that mean.
        self._max_wait = 0.0
        self._service = 0.0
        self._idle = 0.0
        self._away_since: dict[int, float] = {}  # By the number of the teller.

    def measure(self, run: Iterable[Event], customers: int, tellers: int) -> BankRun:
        """Read the events until the last customer is done, and return the results."""
        handlers: Handlers = {
            Serve: self._serve,
            Done: self._done,
            ServerRest: self._rest,
            ServerBack: self._back,
        }
        end = next(event.time for event in watch(run, handlers) if self._served == customers)
        sd = sqrt(self._squares / (customers - 1)) if customers > 1 else 0.0
        idle = self._idle + sum(end - since for since in self._away_since.values())
        return BankRun(customers, end, tellers, self._mean, sd, self._max_wait, self._service, idle)

    def _serve(self, event: Serve) -> None:
        self._max_wait = max(self._max_wait, event.time - event.customer.arrival)

    def _done(self, event: Done) -> None:
        self._served += 1
        self._service += event.customer.service
        # Welford's method: a plain sum of squares cancels badly.
        stay = event.time - event.customer.arrival
        deviation = stay - self._mean
        self._mean += deviation / self._served
        self._squares += deviation * (stay - self._mean)

    def _rest(self, event: ServerRest) -> None:
        self._away_since[event.server] = event.time

    def _back(self, event: ServerBack) -> None:
        self._idle += event.time - self._away_since.pop(event.server)
