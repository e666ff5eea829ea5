"""A supermarket checkout whose clock runs in whole ticks.

In each tick one customer may arrive, and joins the shortest line. The run is still driven by
events, so ticks in which nothing happens cost nothing. ``snapshots`` recovers the view of each
tick.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import count, takewhile
from math import log, log1p

from attrs import frozen

from simulator.classics.parameters import MAX_CUSTOMERS, Parameter
from simulator.classics.seeds import choose_seed, stream
from simulator.core.customer import Customer
from simulator.core.engine import Engine
from simulator.core.events import Arrive, Event, Serve, Wait
from simulator.core.policies import Policies
from simulator.core.run import Run
from simulator.core.shop import MAX_SERVERS, Shop
from simulator.core.statistics import watch
from simulator.errors import InputError
from simulator.messages.message import Message

ALWAYS = 100  # Percent.

# A teller shows 0 for a tick before starting the next transaction.
CHANGEOVER_TICKS = 1

LINES = Parameter("lines", 1, MAX_SERVERS)
PERCENT = Parameter("arrival chance (percent)", 0, ALWAYS, whole=False, is_percent=True)
LONGEST = Parameter("longest transaction", 1, 1_000_000)
DURATION = Parameter("duration", 1, 1_000_000_000)

# For each line: the teller's remaining ticks, and the arrival ticks of those who wait.
Snapshot = list[tuple[int, Iterable[int]]]


@frozen
class CheckoutResult:
    """The waits in ticks, and how many customers were served or are still in line at the end.

    A customer counts as served once their transaction begins.
    """

    served: int
    mean_wait: float
    max_wait: int
    remaining: int
    seed: int


def checkout(
    lines: int, percent: float, longest: int, duration: int, seed: int | None = None
) -> CheckoutResult:
    """Run the checkout for ``duration`` ticks, with a ``percent`` chance of an arrival in each."""
    return CheckoutRun(lines, percent, longest, duration, choose_seed(seed)).result()


class CheckoutRun:
    """One run of the checkout. Read as much of ``events`` as you like, then ask for the result."""

    def __init__(self, lines: int, percent: float, longest: int, duration: int, seed: int) -> None:
        self._seed = seed
        self._arrived = 0
        every = events(lines, percent, longest, duration, seed)
        self._run = Run(watch(every, {Arrive: self._arrive}))
        self.events = iter(self._run)

    def result(self) -> CheckoutResult:
        """Run whatever is left, and return the result of the whole run."""
        waits = self._run.statistics()
        remaining = self._arrived - waits.served
        return CheckoutResult(
            waits.served, waits.mean_wait, int(waits.max_wait), remaining, self._seed
        )

    def _arrive(self, event: Arrive) -> None:
        self._arrived += 1


def events(lines: int, percent: float, longest: int, duration: int, seed: int) -> Iterator[Event]:
    """Check the parameters, and return the checkout's events up to the last tick."""
    LINES.check(lines)
    PERCENT.check(percent)
    LONGEST.check(longest)
    DURATION.check(duration)
    if duration * percent > MAX_CUSTOMERS * ALWAYS:
        raise InputError(
            Message(
                "classics.checkout_too_long",
                longest=MAX_CUSTOMERS * ALWAYS / percent,
                percent=percent,
                limit=MAX_CUSTOMERS,
            )
        )
    customers = _customers(percent / ALWAYS, longest, duration, seed)
    every = Engine(Shop.separate(lines), customers, Policies()).events()
    return takewhile(lambda event: event.time <= duration, every)


def _customers(chance: float, longest: int, duration: int, seed: int) -> Iterator[Customer]:
    """Yield the customers, of whom one arrives in each tick with probability ``chance``."""
    arrivals, services = stream(seed, "arrivals"), stream(seed, "services")
    if not chance:
        return
    tick = 0.0
    for number in count(1):
        # The empty ticks before the next arrival are geometric, and take one draw in all.
        empty_ticks = log(1 - arrivals()) / log1p(-chance) if chance < 1 else 0
        if tick + empty_ticks >= duration:
            return
        tick += int(empty_ticks) + 1
        transaction = 1 + int(services() * longest)
        yield Customer(number, tick, transaction + CHANGEOVER_TICKS, greedy=True)


def snapshots(day: Iterator[Event], lines: int, duration: int) -> Iterator[tuple[int, Snapshot]]:
    """Yield each tick with the state of the lines at its end.

    A snapshot is valid only until the next is asked for.
    """
    shows_zero_at = [0] * lines
    waiting: list[deque[int]] = [deque() for _ in range(lines)]
    event = next(day, None)
    for tick in range(1, duration + 1):
        while event is not None and event.time == tick:
            match event:
                case Wait(line=line):
                    waiting[line - 1].append(tick)
                case Serve(customer=customer, server=teller):
                    shows_zero_at[teller - 1] = tick + int(customer.service) - CHANGEOVER_TICKS
                    if customer.arrival < tick:
                        waiting[teller - 1].popleft()
            event = next(day, None)
        ticks_left = [max(end - tick, 0) for end in shows_zero_at]
        yield tick, list(zip(ticks_left, waiting, strict=True))
