"""A run as stretches of time, for drawing."""

from collections import defaultdict
from collections.abc import Iterable
from heapq import heappop, heappush

from attrs import Factory, define, frozen

from simulator.core.customer import Customer
from simulator.core.errors import InputError
from simulator.core.events import Done, Event, Leave, Serve, ServerBack, ServerRest, Wait
from simulator.grading.state import ShopState

MAX_COUNTERS = 200
MAX_MARKS = 100_000


@frozen
class Span:
    """A service or a rest at a counter, or a wait in a line. A rest has no customer."""

    place: int
    start: float
    end: float
    customer: Customer | None = None


@define
class History:
    """What touches the time from ``start`` to ``end``."""

    shop: ShopState
    start: float
    end: float
    services: list[Span] = Factory(list)
    rests: list[Span] = Factory(list)
    waits: list[Span] = Factory(list)
    leavers: list[Customer] = Factory(list)

    def stacked_waits(self) -> dict[int, list[tuple[int, Span]]]:
        """For each line, its waits with a row each, so that no two in a row overlap."""
        stacked: dict[int, list[tuple[int, Span]]] = defaultdict(list)
        used: dict[int, list[tuple[float, int]]] = defaultdict(list)
        free: dict[int, list[int]] = defaultdict(list)
        for wait in sorted(self.waits, key=lambda span: span.start):
            taken, vacant = used[wait.place], free[wait.place]
            while taken and taken[0][0] <= wait.start:
                heappush(vacant, heappop(taken)[1])
            row = heappop(vacant) if vacant else len(taken)
            heappush(taken, (wait.end, row))
            stacked[wait.place].append((row, wait))
        return stacked

    def add(self, began: Serve | ServerRest | Wait, end: float) -> None:
        match began:
            case _ if end < self.start:
                pass
            case Serve(time, customer, counter):
                self.services.append(Span(counter, time, end, customer))
            case ServerRest(time, counter):
                self.rests.append(Span(counter, time, end))
            case Wait(time, customer, line):
                self.waits.append(Span(line, time, end, customer))


def record(events: Iterable[Event], shop: ShopState, start: float, end: float | None) -> History:
    """Without an ``end``, the history runs until the last customer goes."""
    if len(shop.counters) > MAX_COUNTERS:
        raise InputError(f"a timeline has room for at most {MAX_COUNTERS} servers")
    history, last = History(shop, start, start), 0.0
    for event in events:
        if end is not None and event.time > end:
            break
        match event:
            case Serve(time, customer, counter):
                if wait := shop.waiting[shop.line_of(counter)].get(customer.number):
                    history.add(wait, time)
            case Done(time, server=counter) | ServerBack(time, counter):
                history.add(shop.busy[counter], time)
            case Leave(time, customer) if time >= start:
                history.leavers.append(customer)
        shop.apply(event)
        last = last if isinstance(event, ServerBack) else event.time
        if len(history.services) + len(history.leavers) > MAX_MARKS:
            raise InputError(
                f"a timeline has room for at most {MAX_MARKS:,} customers; choose a part of the "
                "run with --from and --to"
            )
    if end is None and start > last:
        raise InputError(f"--from must be before the end of the run, which is at {last:g}")
    history.end = end if end is not None else last if last > start else start + 1
    for line in shop.waiting.values():
        for wait in line.values():
            history.add(wait, history.end)
    for began in shop.busy.values():
        history.add(began, history.end)
    return history
