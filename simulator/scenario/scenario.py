"""A scenario: a service desk, its customers, and how long to watch it."""

from collections.abc import Iterator
from math import fsum

from attrs import frozen

from simulator.scenario.distributions import Distribution

MAX_REPLICATIONS = 100_000
MAX_WAITING = 1_000_000
MAX_CUSTOMERS = 10**11


@frozen
class Profile:
    """Poisson arrivals whose rate changes in steps. After the last step it starts again."""

    untils: tuple[float, ...]
    rates: tuple[float, ...]

    def steps(self) -> Iterator[tuple[float, float, float]]:
        """The start, end and rate of each step."""
        return zip((0.0, *self.untils), self.untils, self.rates, strict=False)

    def expected_by(self, time: float) -> float:
        cycles, rest = divmod(time, self.untils[-1])
        return fsum(
            rate * (cycles * (end - start) + max(min(rest, end) - start, 0))
            for start, end, rate in self.steps()
        )


@frozen
class Desk:
    """All that an engine needs to know besides the customers."""

    servers: int
    shared: bool
    capacity: int | None = None


@frozen
class Scenario:
    """A checked scenario. Get one from ``load_scenario``; its attributes are private."""

    time_unit: str
    arrivals: Distribution | Profile  # A distribution is that of the gaps.
    service: Distribution
    servers: int
    shared: bool
    capacity: int | None
    greedy: float
    patience: Distribution | None
    rest_probability: float
    rest_length: Distribution | None
    duration: float
    warmup: float
    auto_warmup: bool
    replications: int
    seed: int
    within: float

    @property
    def desk(self) -> Desk:
        return Desk(self.servers, self.shared, self.capacity)

    @property
    def end(self) -> float:
        """Nobody arrives after this."""
        return self.warmup + self.duration

    @property
    def expected_customers(self) -> float:
        """In one replication."""
        if isinstance(self.arrivals, Profile):
            return self.arrivals.expected_by(self.end)
        return self.end / self.arrivals.mean

    @property
    def work_per_customer(self) -> float:
        """The server's time that a customer takes up, with the rest that may follow."""
        rest = self.rest_length.mean if self.rest_length else 0.0
        return self.service.mean + self.rest_probability * rest

    @property
    def load(self) -> float:
        """How many servers the customers would keep occupied, on average."""
        return self.expected_customers / self.end * self.work_per_customer

    @property
    def nobody_is_lost(self) -> bool:
        return self.capacity is None and self.patience is None
