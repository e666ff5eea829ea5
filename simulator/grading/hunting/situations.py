"""The rare situations that a run shows. Programs go wrong in these, so `hunt` seeks them out."""

from collections.abc import Iterator
from itertools import groupby
from operator import attrgetter

from simulator.core.events import Arrive, Done, Event, Leave, Serve, ServerBack, ServerRest, Wait
from simulator.course.format import three_decimals
from simulator.grading.state import ShopState
from simulator.grading.trial_inputs import TrialInput


def situations(trial: TrialInput) -> frozenset[str]:
    given = trial.given()
    shop, before = ShopState(trial.stage, given), None
    found = set() if given.in_time_order() else {"arrivals out of order"}
    for now, together in groupby(trial.stage.start(given), attrgetter("time")):
        events = list(together)
        if len(events) > 1:
            found.update(_at_one_instant(events, shop))
        if three_decimals(now) != f"{now:.3f}":
            found.add("a time that Java rounds up from a half")
        if before is not None and now - before < 1e-9:
            found.add("two times a last bit apart")
        for event in events:
            found.update(_at_one_event(event, shop))
            shop.apply(event)
        before = now
    return frozenset(found)


def _at_one_instant(events: list[Event], shop: ShopState) -> Iterator[str]:
    arrivals = [event.customer.number for event in events if isinstance(event, Arrive)]
    done = [event for event in events if isinstance(event, Done)]
    back = [event for event in events if isinstance(event, ServerBack)]
    if len(arrivals) > 1:
        yield "two arriving together"
    numbers = [*arrivals, *(event.customer.number for event in done)]
    if numbers and min(numbers) in range(2, 10) and max(numbers) >= 10:
        yield "a tie between customers with one digit and with two"
    for freeing, how in (done, "a service"), (back, "a rest"):
        for event in freeing if arrivals else ():
            waiting = len(shop.waiting[shop.line_of(event.server)])
            yield f"an arrival at the end of {how}" + " with someone waiting" * bool(waiting)
            if all(len(shop.waiting[line]) == shop.capacity for line in shop.lines):
                yield f"an arrival at a full line that the end of {how} has just freed"
    if back and (done or len(back) > 1):
        yield "a rest ending together with " + ("a service" if done else "another")
    if len(done) > 1:
        anyone = any(shop.waiting[shop.line_of(event.server)] for event in done)
        yield "two finishing together" + " with someone waiting" * anyone
    sharing = [event.server for event in done if shop.line_of(event.server) > shop.servers]
    if len(sharing) > 1 and (waiting := len(shop.waiting[shop.servers + 1])):
        who = "enough waiting for both" if waiting > 1 else "one waiting"
        yield f"two self-checks finishing together with {who}"
        if sharing != sorted(sharing):
            yield "the higher of two self-checks finishing first at one instant"


def _at_one_event(event: Event, shop: ShopState) -> Iterator[str]:
    resting = [counter for counter, doing in shop.busy.items() if isinstance(doing, ServerRest)]
    match event:
        case Serve(_, customer, counter):
            line = shop.waiting[shop.line_of(counter)]
            where = "a self-check" if counter > shop.servers else "a server"
            if wait := line.get(customer.number):
                yield f"{where} taking from a line of " + ("one" if len(line) == 1 else "several")
                if isinstance(shop.freed_by.get(counter), ServerBack):
                    during = wait.time >= shop.rest_began[counter]
                    yield (
                        f"someone who came {'during' if during else 'before'} a rest served "
                        f"after it"
                    )
                if customer.number < max(shop.served, default=0):
                    yield "a customer served after a later one"
                return
            idle = [n for n in shop.counters if n not in shop.busy and n != counter]
            if resting and min(resting) < counter:
                yield f"an arrival passing a resting server for {where}"
            if counter in shop.freed_by and idle:
                yield f"{where} used again while another is idle"
            if isinstance(shop.freed_by.get(counter), ServerBack):
                yield "a server idle after a rest, then used"
            if any(shop.waiting.values()):
                yield "an arrival served while others wait"
        case Wait(_, customer, number):
            lengths = [len(shop.waiting[line]) for line in shop.lines]
            own, who = lengths[number - 1], "a greedy" if customer.greedy else "a typical"
            if number in resting:
                yield f"{who} arrival during a rest"
            if number > 1:
                yield f"{who} arrival joining " + (
                    "a self-check's line" if number > shop.servers else "a later line"
                )
            if customer.greedy and lengths.count(own) > 1:
                yield "a greedy arrival at equal lines" + ", none empty" * bool(own)
            if customer.greedy and own < lengths[0] < shop.capacity:
                yield "a greedy arrival passing a line with room"
            if own > min(lengths):
                yield "a typical arrival passing a shorter line"
        case Leave(_, customer):
            yield (
                f"a {'greedy' if customer.greedy else 'typical'} arrival at a full shop"
                + " during a rest" * bool(resting)
            )
        case ServerRest(_, counter):
            if resting:
                yield "two rests at once"
            if any(number > shop.servers for number in shop.freed_by):
                yield "a rest after a self-check has finished"
            if counter in shop.rest_began:
                yield "a server's second rest"
