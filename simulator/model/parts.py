"""A scenario's stations, and its classes of customers."""

from attrs import frozen

from simulator.model.arrivals import Arrivals
from simulator.model.distributions import Distribution


@frozen
class Station:
    """``next`` pairs other stations with the chance of going there."""

    name: str
    separate: bool = False
    capacity: int | None = None
    preempt: bool = False
    rest_probability: float = 0.0
    rest_length: Distribution | None = None
    next: tuple[tuple[int, float], ...] = ()
    order: int = 0  # First come.
    jockey: bool = False
    blocks: bool = False  # Whether those who find it full wait where they are.
    held_through: tuple[int, ...] = ()

    def key(self, last: str) -> str:
        return f"stations.{self.name}.{last}" if self.name else last

    @property
    def mean_rest(self) -> float:
        return self.rest_probability * self.rest_length.mean if self.rest_length else 0.0


@frozen
class Stage:
    """A station that a class comes to, how often on average, and its service there."""

    station: int
    visits: float
    service: Distribution
    key: str  # Of the service.
    mean: float  # Likewise. That of a long empirical table is slow to work out.


@frozen
class Retry:
    chance: float
    after: Distribution


@frozen
class Escalation:
    after: float
    priority: float


@frozen
class CustomerClass:
    """A class of customers. If it ``roams``, the route is its start and `next` does the rest."""

    name: str
    arrivals: Arrivals
    choices: tuple[tuple[int, ...], ...]  # The stations to choose from, at each step of the route.
    roams: bool
    stages: tuple[Stage, ...]
    priority: float = 1
    greedy: float = 1.0
    patience: Distribution | None = None
    balk: tuple[float, ...] = ()
    retry: Retry | None = None
    escalate: Escalation | None = None

    def key(self, last: str) -> str:
        if self.name:
            return f"classes.{self.name}.{last}"
        return last if last.startswith("arrivals") else f"customers.{last}"

    @property
    def route(self) -> tuple[int, ...]:
        """With the first of each choice."""
        return tuple(several[0] for several in self.choices)

    @property
    def calls_once(self) -> bool:
        return len(self.choices) == len(self.stages) == 1 and not self.roams
