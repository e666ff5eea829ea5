"""The M/M/c queue, simulated so that it can be set beside its formulas.

Arrivals are Poisson, service times are exponential, and all the servers share one line.
"""

from collections.abc import Iterator
from math import log

from attrs import frozen

from simulator.classics.parameters import MAX_CUSTOMERS, Parameter
from simulator.classics.seeds import choose_seed, stream
from simulator.core.customer import Customer
from simulator.core.engine import Engine
from simulator.core.events import Arrive, Done, Serve, Wait
from simulator.core.policies import Policies
from simulator.core.shop import MAX_SERVERS, Shop
from simulator.core.statistics import Handlers, feed
from simulator.theory import erlang

_RATES = (1e-9, 1_000_000_000)

CUSTOMERS = Parameter("n (customers)", 1, MAX_CUSTOMERS)
ARRIVAL_RATE = Parameter("lambda (arrival rate)", *_RATES, whole=False)
SERVICE_RATE = Parameter("mu (service rate)", *_RATES, whole=False)
SERVERS = Parameter("M (servers)", 1, MAX_SERVERS)


@frozen
class SimulatedMMC:
    """The simulated figures, under the same letters as the formulas in ``erlang.MMC``.

    They are measured from time 0, when the system is empty, until the last customer leaves.
    """

    Po: float
    W: float
    Wq: float
    rho: float
    p_wait: float


@frozen
class MMCResult:
    """The formulas' figures (None without a steady state), the simulated ones, and the seed."""

    analytic: erlang.MMC | None
    simulated: SimulatedMMC
    seed: int


def mmc(
    customers: int, arrival_rate: float, service_rate: float, servers: int, seed: int | None = None
) -> MMCResult:
    """Simulate an M/M/c queue. ``analytic`` is None if it has no steady state."""
    CUSTOMERS.check(customers)
    ARRIVAL_RATE.check(arrival_rate)
    SERVICE_RATE.check(service_rate)
    SERVERS.check(servers)
    seed = choose_seed(seed)
    sums = _Sums()
    feed(engine(customers, arrival_rate, service_rate, servers, seed).events(), sums.handlers)
    simulated = SimulatedMMC(
        Po=sums.empty / sums.end,
        W=(sums.wait + sums.service) / customers,
        Wq=sums.wait / customers,
        rho=sums.service / (servers * sums.end),
        p_wait=sums.waited / customers,
    )
    return MMCResult(erlang.mmc(arrival_rate, service_rate, servers), simulated, seed)


def engine(count: int, arrival_rate: float, service_rate: float, servers: int, seed: int) -> Engine:
    """Return an engine that sends ``count`` customers through an M/M/c queue."""

    def customers() -> Iterator[Customer]:
        gaps, services = stream(seed, "arrivals"), stream(seed, "services")
        now = 0.0
        for number in range(1, count + 1):
            now -= log(1 - gaps()) / arrival_rate
            yield Customer(number, now, -log(1 - services()) / service_rate)

    return Engine(Shop.shared(servers), customers(), Policies())


class _Sums:
    """The running totals of one run of the queue."""

    def __init__(self) -> None:
        self.inside = 0  # How many customers are in the system.
        self.waited = 0  # How many have had to wait.
        self.empty = 0.0  # The total time with nobody in the system.
        self.end = 0.0  # The time of the latest departure.
        self.wait = 0.0
        self.service = 0.0
        self.handlers: Handlers = {
            Arrive: self._arrive,
            Wait: self._wait,
            Serve: self._serve,
            Done: self._done,
        }

    def _arrive(self, event: Arrive) -> None:
        if not self.inside:
            self.empty += event.time - self.end
        self.inside += 1

    def _wait(self, event: Wait) -> None:
        self.waited += 1

    def _serve(self, event: Serve) -> None:
        self.wait += event.time - event.customer.arrival
        self.service += event.customer.service

    def _done(self, event: Done) -> None:
        self.inside -= 1
        self.end = event.time
