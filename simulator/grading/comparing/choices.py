"""Running an input again, with the choices that a log made where the course leaves them open.

Two points are open, each in some editions only:

- Where customers have ids, nothing orders those who arrive at the same time. Whenever several of
  them have an event at one instant, any may go first, and not always the same one.
- Where self-checks share a line, nothing says which of those that finish together takes the
  customer at its head.

The five levels have neither, as their rules settle both. A choice is read from the log at the line
where it is made, so one run is enough. Where that line shows no permissible choice, the usual rule
decides, and the run then differs from the log.
"""

from bisect import bisect_left, insort
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from attrs import evolve

from simulator.core.customer import Customer
from simulator.core.engine import Engine, Entry
from simulator.core.events import Arrive, Done, Event, Leave, Serve, Wait
from simulator.core.run import Run
from simulator.course.edition import policies_for, under_ids
from simulator.course.layouts import ARRIVAL, ID, SELF_CHECKS, SERVERS
from simulator.course.level_input import LevelInput
from simulator.course.stage import CourseStage
from simulator.grading.comparing.differences import line_or_none
from simulator.grading.comparing.parsing import read_line
from simulator.messages.message import Message

_CustomerEvent = Arrive | Serve | Wait | Leave | Done


def has_open_points(stage: CourseStage) -> bool:
    """Return whether any input of a stage can leave a choice of events open."""
    return ID in stage.layout.row or _leaves_shared_line_open(stage)


def has_self_check_choice(stage: CourseStage, self_checks: int) -> bool:
    """Return whether, with this many self-checks, a stage may leave open which one is taken."""
    return _leaves_shared_line_open(stage) and self_checks > 1


def _leaves_shared_line_open(stage: CourseStage) -> bool:
    """Return whether a stage's self-checks share a line, with no rule on which takes its head."""
    return bool(stage.layout.edition) and stage.layout.self_checks and not stage.own_lines


def open_choice(stage: CourseStage, given: LevelInput) -> Message | None:
    """Return the name of the choice that the events of this input may leave open, if any."""
    if _has_tied_arrivals(given):
        return Message("grading.order_of_arrivals")
    if has_self_check_choice(stage, given.whole(SELF_CHECKS)):
        return Message("grading.choice_of_self_check")
    return None


def choosing_as(lines: Sequence[str], stage: CourseStage, given: LevelInput) -> CourseStage:
    """Return a stage that runs this input with a log's choices. It must have an open choice."""
    events = _in_logged_order if _has_tied_arrivals(given) else _at_logged_self_checks
    return stage._replace(start=lambda given: Run(events(lines, stage, given)))


def _has_tied_arrivals(given: LevelInput) -> bool:
    """Return whether customers have ids, and two of them arrive at the same time."""
    return ID in given.columns and len(set(given.columns[ARRIVAL])) < len(given.columns[ARRIVAL])


def _in_logged_order(
    lines: Sequence[str], stage: CourseStage, given: LevelInput
) -> Iterator[Event]:
    """Return the events, with those of customers who arrived together in the log's order."""
    logged_ids = []
    line_of_arrival: dict[int | None, int] = {}
    for index, line in enumerate(lines):
        said = read_line(line, stage.wording)
        logged_ids.append(said.customer if said else None)
        if said and said.verb == "arrives":
            line_of_arrival.setdefault(said.customer, index)

    arrivals = given.columns[ARRIVAL]
    ids = [int(value) for value in given.columns[ID]]
    rows = sorted(
        range(len(ids)), key=lambda row: (arrivals[row], line_of_arrival.get(ids[row], len(lines)))
    )
    number_of: dict[int | None, int] = {ids[row]: number for number, row in enumerate(rows, 1)}
    customers = (Customer(number, arrivals[row]) for number, row in enumerate(rows, 1))
    engine = _GuidedEngine(given.shop(given.capacity), customers, policies_for(given))
    events = engine.events_preferring(map(number_of.get, logged_ids))
    return under_ids(events, [ids[row] for row in rows])


class _CalendarEntry(NamedTuple):
    """An engine's ``Entry``, with names for its parts. The first three give the usual order."""

    time: float
    customer: int
    order_of_scheduling: int
    event: _CustomerEvent


class _Calendar:
    """An event calendar from which any customer's event can be taken, and not only the first."""

    def __init__(self) -> None:
        self.pending: dict[int | None, _CustomerEvent] = {}  # By the customer's number.
        self._heap: list[_CalendarEntry] = []  # An event that was taken stays until it is on top.

    def add(self, entry: _CalendarEntry) -> None:
        """Schedule the event of a customer who has no other."""
        heappush(self._heap, entry)
        self.pending[entry.customer] = entry.event

    def take(self, preferred_customer: int | None) -> _CustomerEvent:
        """Remove and return the first event, or the preferred customer's if it ties with that."""
        while self.pending.get(self._heap[0].customer) is not self._heap[0].event:
            heappop(self._heap)
        event = self._heap[0].event
        preferred = self.pending.get(preferred_customer, event)
        if preferred.time == event.time and preferred.customer.arrival == event.customer.arrival:
            event = preferred
        del self.pending[event.customer.number]
        return event


class _GuidedEngine(Engine):
    """An engine that is told whose event goes first among customers who arrived together.

    It is for shops without rests or patience, where each customer has one event scheduled at most.
    The inherited rules schedule into ``heap``, which only passes the entries to a ``_Calendar``.
    """

    def events_preferring(self, numbers: Iterator[int | None]) -> Iterator[_CustomerEvent]:
        """Yield the events. Each is that of the next customer in ``numbers``, if it may be."""
        calendar = _Calendar()
        self._open()
        while self.heap or calendar.pending:
            while self.heap:
                calendar.add(_CalendarEntry(*self.heap.pop()))
            event = calendar.take(next(numbers, None))
            if following := self._apply_rule(event):
                self.heap.append(following)
            yield event

    def _apply_rule(self, event: _CustomerEvent) -> Entry | None:
        """Run an event, and return the entry of the one that follows from it, if any."""
        match event:
            case Arrive():
                return self._arrive(event)
            case Serve():
                return self._serve(event)
            case Wait():
                return self._wait(event)
            case Done():
                return self._done(event)
            case Leave():
                self._leave(event)
                return None


def _at_logged_self_checks(
    lines: Sequence[str], stage: CourseStage, given: LevelInput
) -> Iterator[Event]:
    """Yield the events, with each service at the self-check that the log names, if it may be.

    Self-checks differ in nothing but their number, so this only has to renumber them.
    """
    servers = given.whole(SERVERS)
    unused = list(range(servers + 1, servers + given.whole(SELF_CHECKS) + 1))  # Kept sorted.
    shown_as = {number: number for number in unused}  # From the usual run's number to the log's.
    waiting: set[int] = set()  # The customers who joined the shared line and are not yet served.
    index = 0
    for event in stage.start(given):
        if isinstance(event, Wait) and event.line > servers:
            waiting.add(event.customer.number)
        elif isinstance(event, Done) and event.server > servers:
            event = evolve(event, server=shown_as[event.server])
            insort(unused, event.server)
        elif isinstance(event, Serve) and event.server > servers:
            # While someone waits, every unused self-check came free at this very instant. Someone
            # who has just arrived takes the lowest that is not kept for one of those who wait.
            has_waited = event.customer.number in waiting
            choices = len(unused) if has_waited else min(len(waiting) + 1, len(unused))
            waiting.discard(event.customer.number)
            said = read_line(line_or_none(lines, index), stage.wording)
            preferences = [said.counter if said else None]
            if not stage.lowest_self_check:
                preferences.append(shown_as[event.server])
            chosen = unused.pop(_place_of_first(preferences, unused, choices))
            shown_as[event.server] = chosen
            event = evolve(event, server=chosen)
        if stage.wording.prints(event):
            index += 1
        yield event


def _place_of_first(preferences: list[int | None], unused: list[int], choices: int) -> int:
    """Return the place of the first preference among the lowest ``choices`` unused, or else 0."""
    for counter in preferences:
        if counter is not None:
            place = bisect_left(unused, counter)
            if place < choices and unused[place] == counter:
                return place
    return 0
