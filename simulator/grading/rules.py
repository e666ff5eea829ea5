"""The rule that gives a line of the log, in words."""

from simulator.core.events import Arrive, Done, Event, Leave, Serve, ServerBack, ServerRest, Wait
from simulator.course.format import three_decimals
from simulator.course.layouts import GREEDY_CHANCE, ID, LISTED_SERVICE, SEED
from simulator.grading.state import ShopState

TIES = (
    "Events at one time go in order of customer number, then of scheduling; the end of a rest "
    "comes first."
)
SUMMARY = (
    "the last line is the mean wait of those served (added up in the order of service), the "
    "number served and the number who left"
)


def rule_for(event: Event, shop: ShopState) -> str:
    """``shop`` is the state just before the event."""
    drawn = SEED in shop.given.header
    match event:
        case Arrive(time, customer):
            kept = "their ids" if ID in shop.given.columns else "the numbers of their rows"
            source = f"customers come in time order, and keep {kept}"
            if drawn:
                source = "the first comes at 0, and each gap is -log(U) / λ from `seed`"
                source += "; greed is U < Pg from `seed + 4`" * (GREEDY_CHANCE in shop.given.header)
            return f"customer {customer.number} arrives at {time!r}: {source}"
        case Serve():
            return _serve(event, shop)
        case Wait():
            return _wait(event, shop)
        case Leave(_, customer):
            return f"customer {customer.number} finds nobody idle and no room in any line" + (
                _resting_note(shop)
            )
        case Done(time, customer, counter):
            began = shop.busy[counter].time
            length = repr(customer.service)
            if drawn or shop.given.lists(LISTED_SERVICE):
                source = "drawn from `seed + 1`" if drawn else "the next in the list"
                length = f"{time - began:.6g}, {source} as it began"
            return f"customer {customer.number}'s service began at {began!r} and takes {length}"
        case ServerRest(time, counter, until):
            return (
                f"{shop.name(counter)} has finished and rests, as U from `seed + 2` is below Pr; "
                f"the length, {until - time:.6g}, is drawn from `seed + 3`"
            )
        case ServerBack(_, counter):
            return (
                f"{shop.name(counter)}'s rest ends, which comes before anything else at its instant"
            )
    raise AssertionError(f"{event} does not happen in the course")


def _serve(event: Serve, shop: ShopState) -> str:
    number, name = event.customer.number, shop.name(event.server)
    if number not in shop.waiting[shop.line_of(event.server)]:
        return (
            f"customer {number} has just arrived, and {name} is the lowest-numbered that is idle"
            + _resting_note(shop)
        )
    if shop.stage.lowest_self_check and event.server > shop.servers:
        return (
            f"customer {number} is the first in the self-checks' line not yet taken, and {name} "
            "is the lowest-numbered that is not in use"
        )
    rested = isinstance(shop.freed_by.get(event.server), ServerBack)
    cause = "is back from a rest" if rested else "has finished and takes no rest"
    return f"{name} {cause}, and customer {number} is the first in its line not yet taken"


def _wait(event: Wait, shop: ShopState) -> str:
    number, name = event.customer.number, shop.name(event.line)
    if event.customer.greedy:
        length = len(shop.waiting[event.line])
        tie = sum(len(shop.waiting[line]) == length for line in shop.lines) > 1
        choice = f"is greedy and {name}'s line is the shortest" + " (the first on a tie)" * tie
    else:
        choice = f"is not greedy and {name}'s line is the first with room"
    return f"nobody is idle; customer {number} {choice}{_resting_note(shop)}"


def _resting_note(shop: ShopState) -> str:
    rests = [event for event in shop.busy.values() if isinstance(event, ServerRest)]
    if not rests:
        return ""
    first = min(rests, key=lambda rest: rest.server)
    return (
        f". A resting server is not idle, though its line is open ({shop.name(first.server)} "
        f"rests until {three_decimals(first.until)})"
    )
