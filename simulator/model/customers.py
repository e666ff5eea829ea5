"""A class of customers: how they arrive, where they go, and how they behave."""

from attrs import frozen

from simulator.messages.message import Key
from simulator.model.arrivals import Arrivals
from simulator.model.distributions import Distribution

# Routing probabilities that add up to within this of 1 send everybody on, and nobody home.
ROUTING_ROUNDING = 1e-9


@frozen
class Stage:
    """One class's service at one of the stations that it comes to."""

    station: int
    visits: float  # The mean number of visits that one customer makes there.
    service: Distribution
    key: Key  # The key in the scenario file that gave the service time.
    mean: float  # The mean service time, which is slow to work out for a long empirical table.


@frozen
class Retry:
    """Customers who are lost try again with the probability ``chance``, ``after`` a delay."""

    chance: float
    after: Distribution


@frozen
class Escalation:
    """Customers who have waited for the time ``after`` move up to a better ``priority``."""

    after: float
    priority: float


@frozen
class CustomerClass:
    """Customers who arrive and behave alike. A scenario's only class has an empty ``name``.

    ``choices`` is the route: for each step, the stations from which a customer picks the least
    busy. Most steps have just one. With ``probabilistic_routing`` it holds only the first station,
    and from there each station's ``next`` decides.
    """

    name: str
    arrivals: Arrivals
    choices: tuple[tuple[int, ...], ...]
    probabilistic_routing: bool
    stages: tuple[Stage, ...]  # One for each station that they can reach.
    priority: float = 1  # A lower number is served first.
    greedy: float = 1.0  # The share who pick the shortest of separate lines.
    patience: Distribution | None = None
    balk: tuple[float, ...] = ()  # The chance of going home, by the number who are waiting.
    retry: Retry | None = None
    escalate: Escalation | None = None
    within: float | None = None  # Their own service-level threshold, if they have one.

    def threshold(self, default: float) -> float:
        """Return their service-level threshold, which is ``default`` unless they have their own."""
        return default if self.within is None else self.within

    def key(self, last: str) -> Key:
        """Return the full name, in the scenario file, of one of this class's keys."""
        if self.name:
            return Key(f"classes.{self.name}.{last}")
        return Key(last if last.startswith("arrivals") else f"customers.{last}")

    @property
    def route(self) -> tuple[int, ...]:
        """Return the stations of the route in order, taking the first of each choice."""
        return tuple(choice[0] for choice in self.choices)

    @property
    def visits_once(self) -> bool:
        """Say whether each customer makes exactly one visit, and always to the same station."""
        return len(self.choices) == len(self.stages) == 1 and not self.probabilistic_routing
