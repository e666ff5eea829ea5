"""The course's rule behind each line of a log, in words, for `check` and `timeline` to show.

In these texts, U is a uniform draw, and λ, Pr and Pg are the input's arrival rate and its
probabilities of a rest and of a greedy customer.
"""

from simulator.core.events import Arrive, Done, Event, Leave, Serve, ServerBack, ServerRest, Wait
from simulator.course.format import three_decimals
from simulator.course.layouts import GREEDY_CHANCE, ID, LISTED_SERVICE, REST, REST_CHANCE, SEED
from simulator.course.stage import CourseStage
from simulator.grading.state import ShopState

SUMMARY = (
    "the last line is the mean wait of those served (added up in the order of service), the "
    "number served and the number who left"
)


def rule_for_ties(stage: CourseStage) -> str:
    """Return the sentence that says in which order a stage runs simultaneous events."""
    if ID in stage.layout.row:
        return (
            "Events at one time go in order of their customers' arrival (by time, then by row), "
            "then of scheduling; ids play no part."
        )
    rests = "; the end of a rest comes first" if _has_rests(stage) else ""
    return f"Events at one time go in order of customer number, then of scheduling{rests}."


def _has_rests(stage: CourseStage) -> bool:
    return stage.layout.tail == REST or REST_CHANCE in stage.layout.header


def rule_for(event: Event, shop: ShopState) -> str:
    """Return the reason why an event happens as it does. ``shop`` is the state just before it."""
    match event:
        case Arrive():
            return _arrive(event, shop)
        case Serve():
            return _serve(event, shop)
        case Wait():
            return _wait(event, shop)
        case Leave(_, customer):
            note = _resting_note(shop)
            return f"customer {customer.number} finds nobody idle and no room in any line{note}"
        case Done():
            return _done(event, shop)
        case ServerRest():
            return _rest(event, shop)
        case ServerBack(_, counter):
            name = shop.name(counter)
            return f"{name}'s rest ends, which comes before anything else at its instant"
    raise AssertionError(f"{event} does not happen in the course")


def _arrive(event: Arrive, shop: ShopState) -> str:
    if SEED in shop.given.header:
        source = "the first comes at 0, and each gap is -log(U) / λ from `seed`"
        if GREEDY_CHANCE in shop.given.header:
            source += "; greed is U < Pg from `seed + 4`"
    elif ID in shop.given.columns:
        source = "customers come in order of time, then of row, and keep their ids"
    else:
        source = "customers come in time order, and keep the numbers of their rows"
    return f"customer {event.customer.number} arrives at {event.time!r}: {source}"


def _done(event: Done, shop: ShopState) -> str:
    began = shop.busy[event.server].time
    if SEED in shop.given.header:
        length = f"{event.time - began:.6g}, drawn from `seed + 1` as it began"
    elif shop.given.lists(LISTED_SERVICE):
        length = f"{event.time - began:.6g}, the next in the list as it began"
    else:
        length = repr(event.customer.service)
    return f"customer {event.customer.number}'s service began at {began!r} and takes {length}"


def _rest(event: ServerRest, shop: ShopState) -> str:
    rests = f"{shop.name(event.server)} has finished and rests"
    length = f"{event.until - event.time:.6g}"
    if shop.given.lists(REST):
        return f"{rests} for {length}, the next length in the list"
    if SEED in shop.given.header:
        whether, how_long = "seed + 2", "seed + 3"
    else:
        whether, how_long = "Random(3)", "Random(4)"
    return (
        f"{rests}, as U from `{whether}` is below Pr; the length, {length}, is drawn from "
        f"`{how_long}`"
    )


def _serve(event: Serve, shop: ShopState) -> str:
    number = event.customer.number
    name = shop.name(event.server)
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
    if isinstance(shop.freed_by.get(event.server), ServerBack):
        cause = "is back from a rest"
    elif _has_rests(shop.stage):
        cause = "has finished and takes no rest"
    else:
        cause = "has finished"
    return f"{name} {cause}, and customer {number} is the first in its line not yet taken"


def _wait(event: Wait, shop: ShopState) -> str:
    name = shop.name(event.line)
    if event.customer.greedy:
        choice = f"is greedy and {name}'s line is the shortest"
        lengths = [len(shop.waiting[line]) for line in shop.lines]
        if lengths.count(len(shop.waiting[event.line])) > 1:
            choice += " (the first on a tie)"
    else:
        choice = f"is not greedy and {name}'s line is the first with room"
    return f"nobody is idle; customer {event.customer.number} {choice}{_resting_note(shop)}"


def _resting_note(shop: ShopState) -> str:
    """Return a reminder that a resting server is not idle, or nothing if none is resting."""
    rests = shop.rests()
    if not rests:
        return ""
    first = rests[min(rests)]
    return (
        f". A resting server is not idle, though its line is open ({shop.name(first.server)} "
        f"rests until {three_decimals(first.until)})"
    )
