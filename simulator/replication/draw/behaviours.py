"""The draws of people's habits, among them those that cannot be made ahead.

Someone who comes back draws from a stream that is seeded by who they are and how often they have
been, so they disturb nobody else's numbers.
"""

from attrs import define

from simulator.network.behaviours.random_source import Chances
from simulator.network.limits import TooManyRetries
from simulator.network.visits import NOBODY, SENT_AWAY, SERVED, Visit
from simulator.replication.draw.customers import Draws, StageDraws
from simulator.replication.draw.sampling import Chance, Sampler
from simulator.replication.draw.streams import Stream

_SPARE_RETRIES = 10_000


@define(eq=False)
class Returning:
    """How one class comes back. All of it draws from the one stream."""

    start: StageDraws
    greedy: Chance
    retries: Chance
    retry_after: Sampler | None
    gap: Sampler | None  # Of a finite population.


@define(eq=False)
class LaterDraws(Chances):
    draws: Draws
    stream: Stream
    begins: float
    stages: list[StageDraws]  # Those of first visits, by number.
    again: list[StageDraws]  # And of later ones.
    returning: list[Returning]  # By stage.
    population: list[Returning]  # By person.
    wrap_ups: list[Sampler | None]  # By server.
    picks: Stream
    most_retries: int  # For each first try.
    _replication: int = 0
    _retries_left: int = 0

    def begin(self, replication: int) -> None:
        """After ``draws`` has."""
        self._replication, self._retries_left = replication, _SPARE_RETRIES
        self.draws.skip(len(self.population))

    def next_customer(self) -> Visit:
        self._retries_left += self.most_retries
        first = self.draws.next_customer()
        return self._with_habits(first, self.stages, 0, False, first.joined)

    def give_back(self, first: Visit) -> None:
        visit: Visit | None = first
        while visit:
            other = visit.instead
            while other:
                self.draws.give_back(other)
                other = other.instead
            visit = visit.then
        self.draws.give_back(first)

    def people(self) -> int:
        return len(self.population)

    def first_visit(self, person: int) -> Visit | None:
        self._seed(person + 1, 0)
        return self._after_a_gap(self.begins, self.population[person], person + 1, 0)

    def next_visit(self, now: float, last: Visit) -> Visit | None:
        kind = self.returning[last.stage]
        after = kind.retry_after if last.fate != SERVED and last.fate != SENT_AWAY else None
        return self._come_back(now, last, kind, after) if after or kind.gap else None

    def _come_back(
        self, now: float, last: Visit, kind: Returning, after: Sampler | None
    ) -> Visit | None:
        self._seed(last.number, last.returns + 1)
        if not after or not kind.retries.happens():
            return self._after_a_gap(now, kind, last.number, last.returns + 1)
        self._retries_left -= 1
        if self._retries_left < 0:
            raise TooManyRetries
        visit = self._route(now + after.draw(), kind, last.number)
        if not visit:
            return None
        last.tries_again = True
        return self._with_habits(visit, self.again, last.returns + 1, True, last.first_came)

    def wrap_up(self, server: int) -> float:
        sampler = self.wrap_ups[server]
        return sampler.draw() if sampler else 0.0

    def uniform(self) -> float:
        return self.picks.uniform()

    def _seed(self, number: int, returns: int) -> None:
        self.stream.begin_for(
            self._replication, (number * 0x3779B1 + returns * 0x2545F491) & 0xFFFFFFFF
        )

    def _after_a_gap(self, now: float, kind: Returning, number: int, returns: int) -> Visit | None:
        if not kind.gap:
            return None
        self._retries_left += self.most_retries
        visit = self._route(now + kind.gap.draw(), kind, number)
        return self._with_habits(visit, self.again, returns, False, visit.joined) if visit else None

    def _route(self, time: float, kind: Returning, number: int) -> Visit | None:
        if time >= self.draws.end:
            return None
        visit = self.draws.new_visit()
        visit.number, visit.joined, visit.greedy = number, time, kind.greedy.happens()
        kind.start.draw(visit)
        return self.draws.draw_route(visit, kind.start)

    def _with_habits(
        self, first: Visit, stages: list[StageDraws], returns: int, is_retry: bool, came: float
    ) -> Visit:
        visit: Visit | None = first
        while visit:
            visit.returns, visit.is_retry, visit.first_came = returns, is_retry, came
            visit.own_priority, visit.keeps = visit.priority, NOBODY
            visit.tries_again = visit.stopped = False
            self._draw_choices(visit, stages[visit.stage])
            visit = visit.then
        return first

    def _draw_choices(self, visit: Visit, stage: StageDraws) -> None:
        while True:
            visit.nerve, visit.instead = stage.nerve.uniform() if stage.nerve else 1.0, None
            if not stage.instead:
                return
            visit.instead = other = self.draws.new_visit()
            visit, stage = other, stage.instead
            stage.draw(visit)
