"""A run's events, in a form that is the same for a level and for a scenario.

A *move* is one event, of a customer, a server or a crew. A crew is the servers of one shift. The
*floor* is what stays put: the stations, their lines and their servers. The page's script reads the
fields of these classes by name.
"""

from collections import defaultdict
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from attrs import Factory, frozen

from simulator.core.events import Abandon, Arrive, Done, Leave, Serve, ServerBack, ServerRest, Wait
from simulator.errors import InputError
from simulator.messages.message import Message, Option
from simulator.model.clock import Clock
from simulator.network.events import Hold, Interrupt, SendAway, WrapUp


class TooManyEvents(InputError):
    """The time that was asked for has too many events to show. A shorter part would fit."""


class Step(IntEnum):
    """What happens in a move. The page's script has the same list.

    A comment says what the move's ``place`` is the number of, for that step and those after it.
    """

    ARRIVE = 0  # A station.
    WAIT = 1  # A line.
    SERVE = 2  # A server, or 0 where they are unlimited.
    MOVE_ON = 3
    DONE = 4
    INTERRUPT = 5
    NO_ROOM = 6  # For this way of leaving and the next two, the place is not used.
    GIVE_UP = 7
    SEND_AWAY = 8
    REST = 9  # A server.
    HOLD = 10
    WRAP_UP = 11
    BACK = 12
    ON_DUTY = 13  # A crew.
    BREAK = 14
    OFF_DUTY = 15
    STATISTICS = 16  # The last line of a level's log, which has no place.


NOT_SERVING = (Step.REST, Step.HOLD, Step.WRAP_UP)  # The server is neither serving nor free.
LEAVING_UNSERVED = (Step.NO_ROOM, Step.GIVE_UP, Step.SEND_AWAY)
_LEAVING = (Step.DONE, *LEAVING_UNSERVED)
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
    """One event. Only a level's moves have a line of the ``log``, and the ``rule`` that gave it."""

    time: float
    step: Step
    place: int = 0
    customer: int = 0
    kind: int = 0  # The number of the customer's class.
    log: str = ""
    rule: str = ""
    line_number: int = 0

    @property
    def is_of_customer(self) -> bool:
        """Say whether this happens to a customer, rather than to a server or a crew."""
        return self.step < Step.REST

    @property
    def subject(self) -> tuple[str, int]:
        """Return whom this happens to, such as ("server", 2)."""
        if self.is_of_customer:
            return "customer", self.customer
        return "server" if self.step <= Step.BACK else "crew", self.place


@frozen
class Lane:
    """A line, and the servers who draw from it. With none, everyone in it is being served."""

    line: int
    servers: tuple[int, ...]


@frozen
class Place:
    """A station as it is drawn. ``column`` is how far along the routes it stands."""

    name: str
    lanes: tuple[Lane, ...]
    column: int = 0
    leads_to: tuple[int, ...] = ()


@frozen
class Floor:
    """The stations, servers and customer classes of a run. Servers and lines count from 1."""

    places: tuple[Place, ...]
    servers: dict[int, str]  # Each server's name.
    kinds: tuple[str, ...]  # Each customer class's name.
    priorities: tuple[float, ...]  # By customer class.
    crews: dict[int, int] = Factory(dict)  # By server, for those who work in shifts.
    clock: Clock = Factory(lambda: Clock("time"))
    is_level: bool = False

    @property
    def lanes(self) -> list[Lane]:
        """Return the lanes of all the stations."""
        return [lane for place in self.places for lane in place.lanes]


@frozen
class Recording:
    """The moves from ``start`` to ``end``, after ``before`` earlier ones that set the scene.

    The earlier moves are those of the customers who are still there at the start, and the latest
    of each server and crew.
    """

    floor: Floor
    moves: list[Move]
    before: int
    start: float
    end: float


def check_servers(count: int, most: int) -> None:
    """Refuse a floor with more servers than a timeline has room for."""
    if count > most:
        raise InputError(Message("report.too_many_servers", most=most))


def record(
    floor: Floor,
    moves: Iterable[Move],
    start: float,
    end: float | None,
    most: int,
    closes: float = 0,
) -> Recording:
    """Keep the moves between two times, and refuse more than ``most`` of them.

    Without an ``end``, it runs until the last customer goes or the desk ``closes``, if that is
    later.
    """
    # For each subject, the earlier moves that still matter, each with its place in the order.
    earlier: dict[tuple[str, int], list[tuple[int, Move]]] = defaultdict(list)
    kept = []
    last_time = closes
    for order, move in enumerate(moves):
        if end is not None and move.time > end:
            last_time = end
            break
        if move.is_of_customer:
            last_time = max(last_time, move.time)
        if move.time >= start:
            kept.append(move)
            if len(kept) > most:
                raise _too_many_events(most, move.time, floor.clock)
        elif move.step in _LEAVING:
            earlier.pop(move.subject, None)
        elif move.is_of_customer:
            earlier[move.subject].append((order, move))
        else:
            earlier[move.subject] = [(order, move)]
    if start and start >= last_time:
        raise _starts_too_late(last_time, floor.clock)
    if end is None:
        end = last_time if last_time > start else start + 1
    before = [move for _, move in sorted(pair for pairs in earlier.values() for pair in pairs)]
    return Recording(floor, before + kept, len(before), start, end)


def _too_many_events(most: int, time: float, clock: Clock) -> TooManyEvents:
    reached = clock.written(float(f"{time:.3g}"))
    options = {"start": Option("--from"), "end": Option("--to")}
    return TooManyEvents(Message("report.too_many_events", most=most, reached=reached, **options))


def _starts_too_late(end: float, clock: Clock) -> InputError:
    by_clock = None if clock.opens is None else Message("report.or_by_clock", time=clock.at(end))
    return InputError(
        Message("report.starts_after_run", option=Option("--from"), end=end, by_clock=by_clock)
    )
