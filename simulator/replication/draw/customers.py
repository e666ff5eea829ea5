"""A replication's customers, each with their whole route.

Each purpose has its own stream, and every visit takes one draw from each, whatever becomes of it.
So two scenarios with the same seed meet the same people.
"""

from attrs import Factory, define

from simulator.jit.arrays import add_new
from simulator.network.limits import TooManyPresent
from simulator.network.visits import NOBODY, OPEN, Visit
from simulator.replication.draw.arrivals import ArrivalProcess
from simulator.replication.draw.sampling import Chance, Sampler, first_above
from simulator.replication.draw.streams import Stream


@define(eq=False)
class StageDraws:
    """What is drawn for one class at one place on its route.

    They go on to one of ``onward``, by the running totals of their ``chances``. None is home.
    """

    number: int
    station: int
    priority: int
    service: Sampler
    patience: Sampler
    rest: Sampler | None
    rests: Chance
    onward: list["StageDraws | None"] = Factory(lambda: [None])
    chances: list[float] = Factory(list)
    routing: Stream | None = None
    nerve: Stream | None = None  # If they may balk.
    instead: "StageDraws | None" = None  # Another station that they may choose.

    def draw(self, visit: Visit) -> None:
        visit.stage, visit.station, visit.priority = self.number, self.station, self.priority
        visit.fate, visit.server, visit.interrupted, visit.then = OPEN, NOBODY, False, None
        visit.service, visit.patience, visit.rest = self.service.draw(), self.patience.draw(), 0.0
        if self.rest:
            visit.rest = self.rest.draw() * self.rests.happens()

    def draw_next(self) -> "StageDraws | None":
        return self.onward[first_above(self.chances, self.routing.uniform()) if self.routing else 0]


@define(eq=False)
class ClassDraws:
    arrivals: ArrivalProcess
    greedy: Chance
    start: StageDraws


@define(eq=False)
class Draws:
    """Visits that are given back are used again, so memory follows the people in the shop."""

    end: float
    classes: list[ClassDraws]
    streams: list[Stream]
    most_visits: int  # At once.
    _next: ClassDraws  # The class that comes first.
    _number: int = 0
    _spare: list[Visit] = Factory(list)
    _made: int = 0
    _blank: Visit = Factory(Visit)

    def begin(self, replication: int) -> None:
        for stream in self.streams:
            stream.begin(replication)
        for kind in self.classes:
            kind.arrivals.begin()
        self._number = 0
        self._find_next()

    def skip(self, people: int) -> None:
        """Their numbers are left for others."""
        self._number = people

    def more_to_come(self) -> bool:
        return self._next.arrivals.time < self.end

    def next_customer(self) -> Visit:
        """Their first visit, which leads to the others."""
        first = self.new_visit()
        return self.draw_route(first, self.draw_first(first))

    def draw_route(self, first: Visit, start: StageDraws) -> Visit:
        """Once the first visit is drawn."""
        visit, stage = first, start.draw_next()
        while stage:
            visit.then = following = self.new_visit()
            stage.draw(following)
            following.number, following.greedy = first.number, first.greedy
            visit, stage = following, stage.draw_next()
        return first

    def draw_first(self, visit: Visit) -> StageDraws:
        kind = self._next
        self._number += 1
        visit.number, visit.joined = self._number, kind.arrivals.time
        visit.greedy = kind.greedy.happens()
        kind.start.draw(visit)
        kind.arrivals.advance()
        self._find_next()
        return kind.start

    def give_back(self, visit: Visit) -> None:
        """With those after it."""
        self._spare.append(visit)
        while visit.then:
            visit = visit.then
            self._spare.append(visit)

    def _find_next(self) -> None:
        found = self.classes[0]
        for place in range(1, len(self.classes)):
            other = self.classes[place]
            found = other if other.arrivals.time < found.arrivals.time else found
        self._next = found

    def new_visit(self) -> Visit:
        if not len(self._spare):
            self._make_visits()
        return self._spare.pop()

    def _make_visits(self) -> None:
        if self._made >= self.most_visits:
            raise TooManyPresent
        count = min(self._made // 2 + 16, self.most_visits - self._made, 4096)
        add_new(self._spare, self._blank, count)
        self._made += count
