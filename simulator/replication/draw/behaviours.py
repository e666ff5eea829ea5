"""The draws that behaviours need, including those that cannot be made before a customer arrives.

Someone comes back to retry after being lost, or as a member of a finite population. Their draws
come from a stream that is seeded by who they are and how often they have been. So whether they
come back disturbs nobody else's numbers.
"""

from attrs import define

from simulator.jit.subset import compiled_separately
from simulator.network.behaviours.random_source import RandomSource
from simulator.network.limits import TooManyRetries
from simulator.network.visits import NOBODY, SENT_AWAY, SERVED, Visit
from simulator.replication.draw.customers import CustomerDraws, StageDraws
from simulator.replication.draw.sampling import Chance, Sampler
from simulator.replication.draw.streams import RandomStream

_SPARE_RETRIES = 10_000  # These are allowed beyond the limit for each first try.

# A customer's number and their count of returns are hashed into a stream's 32-bit key. Stored
# seeds depend on these multipliers.
_NUMBER_MULTIPLIER = 0x3779B1
_RETURNS_MULTIPLIER = 0x2545F491
_KEY_MASK = 0xFFFFFFFF


@define(eq=False)
class ReturnDraws:
    """What is drawn when a customer of one class comes back. All of it uses the one stream."""

    first_stage: StageDraws
    greedy: Chance
    retries: Chance
    retry_delay: Sampler | None  # None if the class never retries.
    time_away: Sampler | None  # Between the calls of a finite population's member, or else None.


@define(eq=False)
class BehaviourDraws(RandomSource):
    """Adds behaviours to the customers that are drawn, and makes the engine's late draws."""

    draws: CustomerDraws
    return_stream: RandomStream  # It is seeded afresh for each return.
    begins: float  # When the run begins.
    stages: list[StageDraws]  # By number, for those who come for the first time.
    return_stages: list[StageDraws]  # By number, for those who come back.
    returns_by_stage: list[ReturnDraws]
    population: list[ReturnDraws]  # By member.
    wrap_ups: list[Sampler | None]  # By server.
    order_stream: RandomStream  # For service in random order.
    most_retries: int  # For each first try, on average.
    _replication: int = 0
    _retries_left: int = 0

    @compiled_separately
    def begin(self, replication: int) -> None:
        """Start a replication. Call the ``begin`` of ``draws`` first."""
        self._replication = replication
        self._retries_left = _SPARE_RETRIES
        self.draws.reserve_numbers(len(self.population))

    def next_customer(self) -> Visit:
        """Return the first visit of the next customer who comes for the first time."""
        self._retries_left += self.most_retries
        first = self.draws.next_customer()
        return self._add_behaviours(first, self.stages, 0, False, first.joined)

    def give_back(self, first: Visit) -> None:
        """Take back a customer's visits, and their alternatives, to be used again."""
        visit: Visit | None = first
        while visit:
            other = visit.alternative
            while other:
                self.draws.give_back(other)
                other = other.alternative
            visit = visit.following
        self.draws.give_back(first)

    def population_size(self) -> int:
        """Return how many people there are in all the finite populations together."""
        return len(self.population)

    def first_visit(self, person: int) -> Visit | None:
        """Return the first visit of a member of a finite population, unless it is too late."""
        number = person + 1
        self._seed(number, 0)
        return self._after_time_away(self.begins, self.population[person], number, 0)

    def next_visit(self, now: float, last: Visit) -> Visit | None:
        """Return the visit with which someone who has just left comes back, if they do."""
        returning = self.returns_by_stage[last.stage]
        may_retry = last.outcome != SERVED and last.outcome != SENT_AWAY
        retry_delay = returning.retry_delay if may_retry else None
        if retry_delay or returning.time_away:
            return self._come_back(now, last, returning, retry_delay)
        return None

    def wrap_up(self, server: int) -> float:
        """Return how long a server works on after the service that has just ended."""
        sampler = self.wrap_ups[server]
        return sampler.draw() if sampler else 0.0

    def uniform(self) -> float:
        """Return a number from 0 up to 1, for service in random order."""
        return self.order_stream.uniform()

    @compiled_separately
    def _come_back(
        self, now: float, last: Visit, returning: ReturnDraws, retry_delay: Sampler | None
    ) -> Visit | None:
        """Draw a retry or, failing that, the next call of a finite population's member."""
        returns = last.returns + 1
        self._seed(last.number, returns)
        if not retry_delay or not returning.retries.happens():
            return self._after_time_away(now, returning, last.number, returns)
        self._retries_left -= 1
        if self._retries_left < 0:
            raise TooManyRetries
        visit = self._draw_route(now + retry_delay.draw(), returning, last.number)
        if not visit:
            return None
        last.tries_again = True
        return self._add_behaviours(visit, self.return_stages, returns, True, last.first_arrival)

    def _seed(self, number: int, returns: int) -> None:
        key = (number * _NUMBER_MULTIPLIER + returns * _RETURNS_MULTIPLIER) & _KEY_MASK
        self.return_stream.begin_with_key(self._replication, key)

    def _after_time_away(
        self, now: float, returning: ReturnDraws, number: int, returns: int
    ) -> Visit | None:
        """Draw the next call of a finite population's member. Anyone else has none."""
        if not returning.time_away:
            return None
        self._retries_left += self.most_retries
        visit = self._draw_route(now + returning.time_away.draw(), returning, number)
        if not visit:
            return None
        return self._add_behaviours(visit, self.return_stages, returns, False, visit.joined)

    @compiled_separately
    def _draw_route(self, time: float, returning: ReturnDraws, number: int) -> Visit | None:
        """Draw the route of someone who comes back at this time, unless that is after the end."""
        if time >= self.draws.end:
            return None
        visit = self.draws.new_visit()
        visit.number = number
        visit.joined = time
        visit.greedy = returning.greedy.happens()
        returning.first_stage.draw(visit, time)
        return self.draws.draw_route(visit, returning.first_stage)

    def _add_behaviours(
        self,
        first: Visit,
        stages: list[StageDraws],
        returns: int,
        is_retry: bool,
        first_arrival: float,
    ) -> Visit:
        """Set the attributes that behaviours use, all along a route, and return its first visit."""
        visit: Visit | None = first
        while visit:
            visit.returns = returns
            visit.is_retry = is_retry
            visit.first_arrival = first_arrival
            visit.own_priority = visit.priority
            visit.held_server = NOBODY
            visit.tries_again = False
            visit.blocked = False
            self._draw_alternatives(visit, stages[visit.stage], first.joined)
            visit = visit.following
        return first

    def _draw_alternatives(self, visit: Visit, stage: StageDraws, arrival: float) -> None:
        """Give a visit its chain of alternatives, and each of them its balking draw."""
        while True:
            visit.balking_draw = stage.balking.uniform() if stage.balking else 1.0
            visit.alternative = None
            if not stage.alternative:
                return
            other = self.draws.new_visit()
            visit.alternative = other
            visit = other
            stage = stage.alternative
            stage.draw(visit, arrival)
