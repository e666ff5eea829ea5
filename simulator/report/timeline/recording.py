"""A run's events in a form that is the same for a level and a scenario."""

from collections import defaultdict
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from attrs import Factory, frozen

from simulator.core.events import Abandon, Arrive, Done, Leave, Serve, ServerBack, ServerRest, Wait
from simulator.errors import InputError
from simulator.model.clock import Clock
from simulator.network.events import Hold, Interrupt, SendAway, WrapUp


class TooManyEvents(InputError):
    """A shorter part of the run would fit."""


class Step(IntEnum):
    """With what a move's ``place`` counts. The page's script has the same list."""

    ARRIVE = 0  # A station.
    WAIT = 1  # A line.
    SERVE = 2  # A server, or 0 where they are unlimited.
    MOVE_ON = 3  # The same, as are the next two.
    DONE = 4
    INTERRUPT = 5
    NO_ROOM = 6
    GIVE_UP = 7
    SEND_AWAY = 8
    REST = 9  # A server.
    HOLD = 10
    WRAP_UP = 11
    BACK = 12
    ON_DUTY = 13  # A crew.
    BREAK = 14
    OFF_DUTY = 15
    STATISTICS = 16


NOT_SERVING = (Step.REST, Step.HOLD, Step.WRAP_UP)  # A server, who is not free either.
GOING = (Step.DONE, Step.NO_ROOM, Step.GIVE_UP, Step.SEND_AWAY)
STEP_OF = {
    Arrive: Step.ARRIVE,
    Wait: Step.WAIT,
    Serve: Step.SERVE,
    Done: Step.DONE,
    Interrupt: Step.INTERRUPT,
    Leave: Step.NO_ROOM,
    Abandon: Step.GIVE_UP,
    SendAway: Step.SEND_AWAY,
    ServerRest: Step.REST,
    Hold: Step.HOLD,
    WrapUp: Step.WRAP_UP,
    ServerBack: Step.BACK,
}


class Move(NamedTuple):
    """``kind`` is the customer's class. Only a level's moves have a ``log`` and a ``rule``."""

    time: float
    step: Step
    place: int = 0
    customer: int = 0
    kind: int = 0
    log: str = ""
    rule: str = ""
    line_number: int = 0


@frozen
class Lane:
    """A line, and the servers who draw from it. With none, everyone in it is being served."""

    line: int
    servers: tuple[int, ...]


@frozen
class Place:
    """A station. ``column`` is how far along the routes it stands."""

    name: str
    lanes: tuple[Lane, ...]
    column: int = 0
    leads_to: tuple[int, ...] = ()


@frozen
class Floor:
    """Servers count from 1."""

    places: tuple[Place, ...]
    servers: dict[int, str]
    kinds: tuple[str, ...]
    priorities: tuple[float, ...]
    crews: dict[int, int] = Factory(dict)  # By server, for those who work in shifts.
    clock: Clock = Factory(lambda: Clock("time"))
    is_level: bool = False


@frozen
class Recording:
    """The first ``before`` moves are from before ``start``: those of whoever is still there."""

    floor: Floor
    moves: list[Move]
    before: int
    start: float
    end: float


def check_servers(count: int, most: int) -> None:
    if count > most:
        raise InputError(f"a timeline has room for at most {most:,} servers")


def record(
    floor: Floor,
    moves: Iterable[Move],
    start: float,
    end: float | None,
    most: int,
    closes: float = 0,
) -> Recording:
    """Without an ``end``, it runs until the last customer goes, or the place ``closes``."""
    earlier: dict[object, list[tuple[int, Move]]] = defaultdict(list)
    kept, last = [], closes
    for order, move in enumerate(moves):
        if end is not None and move.time > end:
            last = end
            break
        if move.step < Step.REST:
            last = max(last, move.time)
        if move.time >= start:
            kept.append(move)
            if len(kept) > most:
                reached = floor.clock.written(float(f"{move.time:.3g}"))
                raise TooManyEvents(
                    f"this timeline has room for {most:,} events, which the run passes at about "
                    f"{reached}; choose a part of it with --from and --to"
                )
        elif move.step in GOING:
            earlier.pop(move.customer, None)
        elif move.step < Step.REST:
            earlier[move.customer].append((order, move))
        else:
            earlier[move.step <= Step.BACK, move.place] = [(order, move)]
    if start and start >= last:
        ends = f"{last:g}" + f", or {floor.clock.at(last)}" * (floor.clock.opens is not None)
        raise InputError(f"--from must be before the end of the run, which is at {ends}")
    before = [move for _, move in sorted(pair for own in earlier.values() for pair in own)]
    end = end if end is not None else last if last > start else start + 1
    return Recording(floor, before + kept, len(before), start, end)
