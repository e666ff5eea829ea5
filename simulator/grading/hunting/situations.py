"""Naming the rare situations in a run, such as two services that end at one instant.

Programs go wrong in these, so `hunt` seeks them out. It prints their names when it finds no fault.
`generate` writes a case for each, so every name here has an entry in ``generating.topics``.
"""

from collections.abc import Iterator
from itertools import groupby
from operator import attrgetter

from simulator.core.events import Arrive, Done, Event, Leave, Serve, ServerBack, ServerRest, Wait
from simulator.course.format import three_decimals
from simulator.grading.state import ShopState
from simulator.grading.trial_inputs import TrialInput

# Times that are closer than this, but not equal, differ only by the rounding of a sum.
_ROUNDING_ERROR = 1e-9


def situations(trial: TrialInput) -> frozenset[str]:
    """Return the names of the rare situations that come up when this input is run."""
    return frozenset(first_times(trial))


def first_times(trial: TrialInput) -> dict[str, float]:
    """Return each rare situation in this input's run, with the time at which it first comes up."""
    given = trial.given()
    shop = ShopState(trial.stage, given)
    before = None
    found = {} if given.in_time_order() else {"arrivals out of order": 0.0}
    for now, together in groupby(trial.stage.start(given), attrgetter("time")):
        events = list(together)
        names: list[str] = []
        if len(events) > 1:
            names += _at_one_instant(events, shop)
        if three_decimals(now) != f"{now:.3f}":
            names.append("a time that Java rounds up from a half")
        if before is not None and now - before < _ROUNDING_ERROR:
            names.append("two times a last bit apart")
        for event in events:
            names += _at_one_event(event, shop)
            shop.apply(event)
        for name in names:
            found.setdefault(name, now)
        before = now
    return found


def _at_one_instant(events: list[Event], shop: ShopState) -> Iterator[str]:
    """Yield the situations among simultaneous events. ``shop`` is the state before them all."""
    arrivals = [event.customer.number for event in events if isinstance(event, Arrive)]
    done = [event for event in events if isinstance(event, Done)]
    back = [event for event in events if isinstance(event, ServerBack)]
    if len(arrivals) > 1:
        yield "two arriving together"
    # A program that compares customers as text puts 10 before 2.
    numbers = [*arrivals, *(event.customer.number for event in done)]
    if numbers and 2 <= min(numbers) < 10 <= max(numbers):
        yield "a tie between customers with one digit and with two"
    if arrivals:
        for event in done:
            yield from _arrival_as_server_frees(event.server, "a service", shop)
        for returned in back:
            yield from _arrival_as_server_frees(returned.server, "a rest", shop)
    if back and done:
        yield "a rest ending together with a service"
    elif len(back) > 1:
        yield "a rest ending together with another"
    if len(done) > 1:
        yield from _finishing_together([event.server for event in done], shop)


def _arrival_as_server_frees(counter: int, ended: str, shop: ShopState) -> Iterator[str]:
    if shop.waiting[shop.line_of(counter)]:
        yield f"an arrival at the end of {ended} with someone waiting"
    else:
        yield f"an arrival at the end of {ended}"
    if all(len(shop.waiting[line]) == shop.capacity for line in shop.lines):
        yield f"an arrival at a full line that the end of {ended} has just freed"


def _finishing_together(counters: list[int], shop: ShopState) -> Iterator[str]:
    if any(shop.waiting[shop.line_of(counter)] for counter in counters):
        yield "two finishing together with someone waiting"
    else:
        yield "two finishing together"
    self_checks = [counter for counter in counters if shop.line_of(counter) > shop.servers]
    if len(self_checks) > 1 and (waiting := len(shop.waiting[shop.servers + 1])):
        who = "enough waiting for both" if waiting > 1 else "one waiting"
        yield f"two self-checks finishing together with {who}"
        if self_checks != sorted(self_checks):
            yield "the higher of two self-checks finishing first at one instant"


def _at_one_event(event: Event, shop: ShopState) -> Iterator[str]:
    """Yield the situations that one event shows. ``shop`` is the state just before it."""
    match event:
        case Serve(_, customer, counter):
            if customer.number in shop.waiting[shop.line_of(counter)]:
                yield from _served_from_line(customer.number, counter, shop)
            else:
                yield from _served_on_arrival(counter, shop)
        case Wait(_, customer, line):
            yield from _joining(line, customer.greedy, shop)
        case Leave(_, customer):
            situation = f"{_arrival(customer.greedy)} at a full shop"
            yield f"{situation} during a rest" if shop.rests() else situation
        case ServerRest(_, counter):
            if shop.rests():
                yield "two rests at once"
            if any(freed > shop.servers for freed in shop.freed_by):
                yield "a rest after a self-check has finished"
            if counter in shop.rest_began:
                yield "a server's second rest"


def _served_from_line(number: int, counter: int, shop: ShopState) -> Iterator[str]:
    line = shop.waiting[shop.line_of(counter)]
    length = "one" if len(line) == 1 else "several"
    yield f"{_counter(counter, shop)} taking from a line of {length}"
    if isinstance(shop.freed_by.get(counter), ServerBack):
        when = "during" if line[number].time >= shop.rest_began[counter] else "before"
        yield f"someone who came {when} a rest served after it"
    if number < max(shop.served, default=0):
        yield "a customer served after a later one"


def _served_on_arrival(counter: int, shop: ShopState) -> Iterator[str]:
    if any(resting < counter for resting in shop.rests()):
        yield f"an arrival passing a resting server for {_counter(counter, shop)}"
    another_is_idle = any(other not in shop.busy and other != counter for other in shop.counters)
    if counter in shop.freed_by and another_is_idle:
        yield f"{_counter(counter, shop)} used again while another is idle"
    if isinstance(shop.freed_by.get(counter), ServerBack):
        yield "a server idle after a rest, then used"
    if any(shop.waiting.values()):
        yield "an arrival served while others wait"


def _joining(line: int, greedy: bool, shop: ShopState) -> Iterator[str]:
    lengths = [len(shop.waiting[number]) for number in shop.lines]
    length = lengths[line - 1]
    if line in shop.rests():
        yield f"{_arrival(greedy)} during a rest"
    if line > 1:
        which = "a self-check's line" if line > shop.servers else "a later line"
        yield f"{_arrival(greedy)} joining {which}"
    if greedy and lengths.count(length) > 1:
        situation = "a greedy arrival at equal lines"
        yield f"{situation}, none empty" if length else situation
    if greedy and length < lengths[0] < shop.capacity:
        yield "a greedy arrival passing a line with room"
    if length > min(lengths):
        yield "a typical arrival passing a shorter line"


def _arrival(greedy: bool) -> str:
    return "a greedy arrival" if greedy else "a typical arrival"


def _counter(counter: int, shop: ShopState) -> str:
    return "a self-check" if counter > shop.servers else "a server"
