"""Drawing a replication's customers in order of arrival, each with their whole route."""

from attrs import Factory, define

from simulator.jit.arrays import add_new
from simulator.jit.subset import compiled_separately
from simulator.network.limits import TooManyPresent
from simulator.network.visits import NOBODY, UNDECIDED, Visit
from simulator.replication.draw.absence import AbsenceDraws
from simulator.replication.draw.arrivals import ArrivalProcess, FactorSteps
from simulator.replication.draw.sampling import Chance, Sampler, first_above
from simulator.replication.draw.streams import RandomStream

# When the spare visits run out, half as many again are made, within these bounds.
_FEWEST_NEW_VISITS = 16
_MOST_NEW_VISITS = 4096


@define(eq=False)
class StageDraws:
    """What is drawn at one stage, which is one class at one station of its route."""

    number: int
    station: int
    priority: int
    service: Sampler
    patience: Sampler
    rest_length: Sampler | None
    takes_rest: Chance
    # The stages that may come next, where None is leaving. If there is a choice, the ``routing``
    # stream makes it, by their cumulative probabilities.
    onward: list["StageDraws | None"] = Factory(lambda: [None])
    onward_cumulative: list[float] = Factory(list)
    routing: RandomStream | None = None
    balking: RandomStream | None = None  # Only a class that may balk has this.
    alternative: "StageDraws | None" = None  # The same step at another station they may choose.
    service_factor: FactorSteps | None = None

    def draw(self, visit: Visit, arrival: float) -> None:
        """Make a spare visit into a fresh one at this stage, for a customer who arrives then."""
        visit.stage = self.number
        visit.station = self.station
        visit.priority = self.priority
        visit.outcome = UNDECIDED
        visit.server = NOBODY
        visit.interrupted = False
        visit.following = None
        visit.service = self.service.draw()
        if self.service_factor:
            visit.service *= self.service_factor.at(arrival)
        visit.patience = self.patience.draw()
        visit.rest = self.draw_rest(self.rest_length) if self.rest_length else 0.0

    def draw_rest(self, lengths: Sampler) -> float:
        """Return the server's rest after a visit, or 0. A length is drawn in either case."""
        length = lengths.draw()
        return length if self.takes_rest.happens() else 0.0

    def draw_next(self) -> "StageDraws | None":
        """Return the stage that a customer goes on to, or None if they leave."""
        if not self.routing:
            return self.onward[0]
        return self.onward[first_above(self.onward_cumulative, self.routing.uniform())]


@define(eq=False)
class ClassDraws:
    """What is drawn for one customer class."""

    arrivals: ArrivalProcess
    greedy: Chance
    first_stage: StageDraws


@define(eq=False)
class CustomerDraws:
    """The customers of all classes, merged in order of arrival.

    Visits that are given back are used again, so memory follows the people who are present.
    """

    end: float  # Nobody arrives from this time on.
    classes: list[ClassDraws]
    streams: list[RandomStream]  # All that must be started for each replication.
    most_visits: int  # How many may exist at once.
    _next_class: ClassDraws  # The class of the next arrival.
    absence: AbsenceDraws | None = None  # Only a run in which servers may be absent has this.
    _last_number: int = 0
    _spare: list[Visit] = Factory(list)
    _made: int = 0
    _blank: Visit = Factory(Visit)

    @compiled_separately
    def begin(self, replication: int) -> None:
        """Start a replication."""
        for stream in self.streams:
            stream.begin(replication)
        if self.absence:
            self.absence.replication = replication
        for customer_class in self.classes:
            customer_class.arrivals.begin()
        self._last_number = 0
        self._find_next_class()

    def reserve_numbers(self, count: int) -> None:
        """Leave the first customer numbers for the members of finite populations."""
        self._last_number = count

    def more_to_come(self) -> bool:
        """Return whether anyone else will arrive."""
        return self._next_class.arrivals.time < self.end

    def next_customer(self) -> Visit:
        """Return the next customer's first visit, which leads to the rest of their route."""
        first = self.new_visit()
        return self.draw_route(first, self.draw_first(first))

    def draw_first(self, visit: Visit) -> StageDraws:
        """Make a spare visit into the next customer's first, and return its stage."""
        customer_class = self._next_class
        self._last_number += 1
        visit.number = self._last_number
        visit.joined = customer_class.arrivals.time
        visit.greedy = customer_class.greedy.happens()
        customer_class.first_stage.draw(visit, visit.joined)
        customer_class.arrivals.advance()
        self._find_next_class()
        return customer_class.first_stage

    def draw_route(self, first: Visit, first_stage: StageDraws) -> Visit:
        """Draw the visits that follow a customer's first, and return the first."""
        visit = first
        stage = first_stage.draw_next()
        while stage:
            following = self.new_visit()
            stage.draw(following, first.joined)
            following.number = first.number
            following.greedy = first.greedy
            visit.following = following
            visit = following
            stage = stage.draw_next()
        return first

    def new_visit(self) -> Visit:
        """Return a spare visit. Its attributes are left over from its last use."""
        if not len(self._spare):
            self._make_visits()
        return self._spare.pop()

    def give_back(self, visit: Visit) -> None:
        """Take back a visit, and all that follow it, to be used again."""
        self._spare.append(visit)
        while visit.following:
            visit = visit.following
            self._spare.append(visit)

    def _find_next_class(self) -> None:
        earliest = self.classes[0]
        for index in range(1, len(self.classes)):
            other = self.classes[index]
            earliest = other if other.arrivals.time < earliest.arrivals.time else earliest
        self._next_class = earliest

    @compiled_separately
    def _make_visits(self) -> None:
        if self._made >= self.most_visits:
            raise TooManyPresent
        wanted = self._made // 2 + _FEWEST_NEW_VISITS
        count = min(wanted, _MOST_NEW_VISITS, self.most_visits - self._made)
        add_new(self._spare, self._blank, count)
        self._made += count
