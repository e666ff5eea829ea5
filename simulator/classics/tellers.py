"""How many tellers to hire: the customers' wait against the tellers' idle time.

There is one line, and the teller who has been idle longest serves next. A study has three steps:
``gather`` fixes the people, ``events`` runs them past some tellers, and ``measure`` adds up the
results. The last two can be repeated for other numbers of tellers.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import accumulate, count
from math import exp, fsum
from operator import attrgetter

from attrs import frozen

from simulator.classics.parameters import MAX_CUSTOMERS, Parameter
from simulator.classics.seeds import choose_seed, stream
from simulator.core.customer import Customer
from simulator.core.engine import Engine
from simulator.core.events import Event, Serve
from simulator.core.policies import LongestIdle, Policies
from simulator.core.run import Run
from simulator.core.shop import MAX_SERVERS, Shop
from simulator.core.statistics import feed
from simulator.errors import InputError
from simulator.messages.message import Message

MAX_TIME = 10**15

# The default histogram of gaps is exponential, and ends where its weights would round to 0.
DEFAULT_MEAN_GAP = 120
DEFAULT_LONGEST_GAP = 1166
DEFAULT_TOTAL_WEIGHT = 10**6
DEFAULT_SERVICE_MEAN = 300

TELLERS = Parameter("tellers", 1, MAX_SERVERS)
CLOSE = Parameter("close", 0, MAX_TIME, whole=False)
SERVICE_MEAN = Parameter("service mean", 0, 1_000_000_000, whole=False)
_GAP = Parameter("a histogram's value", 0, MAX_TIME, whole=False)
_WEIGHT = Parameter("a histogram's weight", 0, MAX_TIME, whole=False)

Pairs = Iterable[tuple[float, float]]

# A function that gives the same people each time that it is called.
Crowd = Callable[[], Iterator[Customer]]


@frozen
class TellersResult:
    """The number served and their mean wait, and each teller's idle time up to closing.

    ``seed`` is None when the people were given, as nothing is drawn then.
    """

    served: int
    mean_wait: float
    mean_idle: float
    idle: tuple[float, ...]
    seed: int | None


def tellers(
    tellers: int,
    close: float,
    *,
    arrivals: Pairs | None = None,
    service_mean: float | None = None,
    people: Pairs | None = None,
    seed: int | None = None,
) -> TellersResult:
    """Run a bank with one line until closing time, and serve those who are inside.

    ``arrivals`` is a histogram of the gaps, as (value, weight) pairs. ``people`` gives
    (arrival, transaction) pairs in place of anything random.
    """
    crowd, seed = gather(close, arrivals, service_mean, people, seed)
    return measure(events(tellers, crowd), tellers, close, seed)


def gather(
    close: float,
    arrivals: Pairs | None,
    service_mean: float | None,
    people: Pairs | None,
    seed: int | None,
) -> tuple[Crowd, int | None]:
    """Return the people who come by closing time, and the seed that draws them, if any."""
    CLOSE.check(close)
    if people is not None:
        if arrivals is not None or service_mean is not None:
            raise InputError(Message("classics.people_and_draws"))
        listed = [Customer(number, *times) for number, times in enumerate(people, 1)]
        listed.sort(key=attrgetter("arrival"))
        in_time = [person for person in listed if person.arrival <= close]
        return partial(iter, in_time), None

    mean = DEFAULT_SERVICE_MEAN if service_mean is None else service_mean
    SERVICE_MEAN.check(mean)
    if 2 * mean % 1:
        raise InputError(Message("classics.service_mean_not_a_half", mean=mean))
    gaps = Histogram(default_histogram() if arrivals is None else arrivals)
    # Lorden's bound on the expected number of arrivals, which holds when most gaps are 0, too.
    if close + gaps.mean_square / gaps.mean > gaps.mean * (MAX_CUSTOMERS + 2):
        raise InputError(
            Message(
                "classics.too_many_people", latest=gaps.mean * MAX_CUSTOMERS, limit=MAX_CUSTOMERS
            )
        )
    chosen = choose_seed(seed)
    return partial(_drawn, gaps, int(2 * mean), close, chosen), chosen


def default_histogram() -> list[tuple[float, float]]:
    """Return the (gap, weight) pairs that stand for exponential gaps between arrivals."""
    scale = DEFAULT_TOTAL_WEIGHT / DEFAULT_MEAN_GAP
    gaps = range(1, DEFAULT_LONGEST_GAP + 1)
    return [(gap, round(scale * exp(-gap / DEFAULT_MEAN_GAP))) for gap in gaps]


class Histogram:
    """A distribution whose values are drawn in proportion to their weights."""

    def __init__(self, rows: Pairs) -> None:
        rows = list(rows)
        for value, weight in rows:
            _GAP.check(value)
            _WEIGHT.check(weight)
        rows = [(value, weight) for value, weight in rows if weight]
        total = fsum(weight for _, weight in rows)
        self.mean = fsum(value * (weight / total) for value, weight in rows)
        if not self.mean:
            raise InputError(Message("classics.histogram_empty"))
        self.mean_square = fsum(value**2 * (weight / total) for value, weight in rows)
        self._values = [value for value, _ in rows]
        self._edges: Sequence[float] = list(accumulate(weight / total for _, weight in rows[:-1]))

    def at(self, uniform: float) -> float:
        """Return the value that a uniform draw from [0, 1) selects."""
        return self._values[bisect_right(self._edges, uniform)]


def _drawn(gaps: Histogram, longest: int, close: float, seed: int) -> Iterator[Customer]:
    """Yield random people until closing time, with whole transaction times up to ``longest``."""
    arrivals, services = stream(seed, "arrivals"), stream(seed, "services")
    now = 0.0
    for number in count(1):
        now += gaps.at(arrivals())
        if now > close:
            return
        yield Customer(number, now, int(services() * (longest + 1)))


def events(tellers: int, crowd: Crowd) -> Iterator[Event]:
    """Return the events of a day on which this many tellers serve the crowd."""
    TELLERS.check(tellers)
    return Engine(Shop.shared(tellers), crowd(), Policies(idle=LongestIdle())).events()


def measure(day: Iterable[Event], tellers: int, close: float, seed: int | None) -> TellersResult:
    """Read a day's events, and return the waits and the tellers' idle time up to closing."""
    idle = [0.0] * tellers
    free_since = [0.0] * tellers

    def serve(event: Serve) -> None:
        teller = event.server - 1
        idle[teller] += min(event.time, close) - free_since[teller]
        free_since[teller] = min(event.time + event.customer.service, close)

    run = Run(day)
    feed(run, {Serve: serve})
    totals = tuple(gaps + close - since for gaps, since in zip(idle, free_since, strict=True))
    waits = run.statistics()
    return TellersResult(waits.served, waits.mean_wait, fsum(totals) / tellers, totals, seed)
