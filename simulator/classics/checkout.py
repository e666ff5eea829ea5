"""A supermarket checkout whose clock runs in ticks."""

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
    """A customer counts as served once their transaction begins. Waits are in ticks."""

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
    """One run. Read as much of ``events`` as you like, then ask for the result."""

    def __init__(self, lines: int, percent: float, longest: int, duration: int, seed: int) -> None:
        self._seed, self._arrived = seed, 0
        every = events(lines, percent, longest, duration, seed)
        self._run = Run(watch(every, {Arrive: self._arrive}))
        self.events = iter(self._run)

    def result(self) -> CheckoutResult:
        waits = self._run.statistics()
        remaining = self._arrived - waits.served
        return CheckoutResult(
            waits.served, waits.mean_wait, int(waits.max_wait), remaining, self._seed
        )

    def _arrive(self, event: Arrive) -> None:
        self._arrived += 1


def events(lines: int, percent: float, longest: int, duration: int, seed: int) -> Iterator[Event]:
    LINES.check(lines)
    PERCENT.check(percent)
    LONGEST.check(longest)
    DURATION.check(duration)
    if duration * percent > MAX_CUSTOMERS * ALWAYS:
        raise InputError(
            f"duration must be from 1 to {MAX_CUSTOMERS * ALWAYS / percent:,.0f} at {percent:g} "
            f"percent, to keep within {MAX_CUSTOMERS:,} customers"
        )
    customers = _customers(percent / ALWAYS, longest, duration, seed)
    every = Engine(Shop.separate(lines), customers, Policies()).events()
    return takewhile(lambda event: event.time <= duration, every)


def _customers(chance: float, longest: int, duration: int, seed: int) -> Iterator[Customer]:
    arrivals, services = stream(seed, "arrivals"), stream(seed, "services")
    tick = 0.0
    for number in count(1) if chance else ():
        # The empty ticks before the next arrival are geometric, and take one draw in all.
        empty_ticks = log(1 - arrivals()) / log1p(-chance) if chance < 1 else 0
        if tick + empty_ticks >= duration:
            return
        tick += int(empty_ticks) + 1
        transaction = 1 + int(services() * longest)
        yield Customer(number, tick, transaction + CHANGEOVER_TICKS, greedy=True)


def snapshots(day: Iterator[Event], lines: int, duration: int) -> Iterator[tuple[int, Snapshot]]:
    """The end of every tick. A snapshot is good until the next is asked for."""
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
        yield (
            tick,
            [(max(end - tick, 0), line) for end, line in zip(shows_zero_at, waiting, strict=True)],
        )
