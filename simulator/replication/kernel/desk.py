"""Simulating a single desk with one priority and fixed servers, without any events.

Customers there are served in order of arrival, so nobody who comes later can affect them. Their
service starts when a server is next free, which is already known as they arrive. For a shared line
this is the Kiefer-Wolfowitz recursion, extended to limited patience and capacity.
"""

from math import inf

import numpy as np
from attrs import Factory, define

from simulator.jit.arrays import as_list
from simulator.jit.subset import compiled_separately
from simulator.model import limits
from simulator.network.limits import RunLimits
from simulator.network.visits import ABANDONED, NO_ROOM, NOBODY, SERVED, Visit
from simulator.replication.batch import BLOCK, Batch
from simulator.replication.kernel.one_class import count_block, draw_block
from simulator.replication.kernel.trees import FreeTimes, LineExits, MinimumTree

_ANY_SERVER = 1  # The servers are alike, so no metric depends on which one serves.


def _serve(visit: Visit, start: float, speed: float) -> float:
    """Record a service that starts at this time, and return when its server is next free."""
    visit.outcome = SERVED
    visit.server = _ANY_SERVER
    visit.waited_until = start
    visit.ended = start + (visit.service if speed == 1 else visit.service / speed)
    return visit.ended + visit.rest


def _leave_unserved(visit: Visit, time: float, outcome: int) -> None:
    visit.outcome = outcome
    visit.server = NOBODY
    visit.waited_until = time
    visit.ended = time


@define(eq=False)
class SharedLine:
    """A desk at which all the servers share one line.

    The line's length matters only when it might be full. So those who have left it stay listed
    until the list is that long, and only then are they counted out.
    """

    capacity: int
    speed: float
    limits: RunLimits
    _free_at: FreeTimes
    # A circular buffer of the times at which those who wait will start their service. Its length is
    # a power of 2, and the head and tail count up without wrapping.
    _starts: list[float]
    _head: int = 0
    _tail: int = 0
    _abandoning: LineExits = Factory(LineExits)  # Those who wait, but will not be served.

    @compiled_separately
    def open(self) -> None:
        """Start with an empty line and free servers."""
        self._free_at.open()
        self._head = self._tail = 0
        self._abandoning.forget_until(inf)

    def simulate(self, visit: Visit) -> None:
        """Fill in the outcome and the times of the next visit to arrive."""
        now = visit.joined
        start = max(now, self._free_at.earliest())
        deadline = now + visit.patience
        if self._listed() >= min(self.capacity, self.limits.most_waiting) and start > now:
            self._forget_those_gone(now)
            if self._listed() >= self.capacity:
                _leave_unserved(visit, now, NO_ROOM)
                return
            self.limits.check_waiting(self._listed() + 1)
        if start > deadline:
            _leave_unserved(visit, deadline, ABANDONED)
            self._abandoning.forget_until(now)
            self._abandoning.add(deadline, 0)
        else:
            self._free_at.replace_earliest(_serve(visit, start, self.speed))
            # The start is always written, but it stays listed only if the customer has to wait.
            self._starts[self._tail & (len(self._starts) - 1)] = start
            self._tail += int(start > now)

    def _listed(self) -> int:
        """Return the line's length, counting any who have left it but are still listed."""
        return self._tail - self._head + self._abandoning.count()

    def _forget_those_gone(self, now: float) -> None:
        mask = len(self._starts) - 1
        while self._head < self._tail and self._starts[self._head & mask] <= now:
            self._head += 1
        self._abandoning.forget_until(now)


@define(eq=False)
class SeparateLines:
    """A desk at which each server has a line of their own."""

    capacity: int
    speed: float
    limits: RunLimits
    _free_at: MinimumTree  # When each server will be through with their line and their rests.
    _lengths: MinimumTree
    _exits: LineExits = Factory(LineExits)  # Of everyone who is counted in those lengths.

    @compiled_separately
    def open(self) -> None:
        """Start with empty lines and free servers."""
        self._free_at.open()
        self._lengths.open()
        self._exits.forget_until(inf)

    def simulate(self, visit: Visit) -> None:
        """Fill in the outcome and the times of the next visit to arrive."""
        now = visit.joined
        if self._free_at.minimum() <= now:
            line = self._free_at.first_at_most(now)
            self._free_at.set(line, _serve(visit, now, self.speed))
            return
        while self._exits.any_by(now):
            line = self._exits.take_earliest()
            self._lengths.set(line, self._lengths.value_of(line) - 1)
        shortest = self._lengths.minimum()
        if shortest >= self.capacity:
            _leave_unserved(visit, now, NO_ROOM)
        else:
            longest_acceptable = shortest if visit.greedy else self.capacity - 1
            self._wait(visit, self._lengths.first_at_most(longest_acceptable))

    def _wait(self, visit: Visit, line: int) -> None:
        start = self._free_at.value_of(line)
        deadline = visit.joined + visit.patience
        self._exits.add(min(start, deadline), line)
        self.limits.check_waiting(self._exits.count())
        self._lengths.set(line, self._lengths.value_of(line) + 1)
        if start > deadline:
            _leave_unserved(visit, deadline, ABANDONED)
        else:
            self._free_at.set(line, _serve(visit, start, self.speed))


def shared_line(servers: int, capacity: int | None, speed: float) -> SharedLine:
    """Return a desk with one shared line. A capacity of None is unlimited."""
    places = _places_in_line(capacity)
    starts = as_list(np.empty(1 << places.bit_length()))
    return SharedLine(places, speed, RunLimits(limits.MAX_WAITING), FreeTimes(servers), starts)


def separate_lines(servers: int, capacity: int | None = None, speed: float = 1.0) -> SeparateLines:
    """Return a desk with a line for each server. A capacity of None is unlimited."""
    places = _places_in_line(capacity)
    run_limits = RunLimits(limits.MAX_WAITING)
    return SeparateLines(places, speed, run_limits, MinimumTree(servers), MinimumTree(servers))


def _places_in_line(capacity: int | None) -> int:
    """Return a line's capacity. An unlimited line has room to pass the limit on people waiting."""
    return limits.MAX_WAITING + 1 if capacity is None else capacity


@define(eq=False, kw_only=True)
class DeskBatch(Batch):
    """A batch of replications at a single desk. It has one kind of line, and None for the other."""

    shared: SharedLine | None = None
    separate: SeparateLines | None = None
    _visits: list[Visit] = Factory(lambda: [Visit() for _ in range(BLOCK)])  # Used by every block.

    def _open(self) -> None:
        if self.shared:
            self.shared.open()
        if self.separate:
            self.separate.open()

    def _simulate_block(self) -> bool:
        visits = self._visits
        count = 0
        if len(self.draws.classes) == 1:
            count = draw_block(self.draws, visits)
        while count < BLOCK and self.draws.more_to_come():
            self.draws.draw_first(visits[count])
            count += 1

        if self.shared:
            for index in range(count):
                self.shared.simulate(visits[index])
        if self.separate:
            for index in range(count):
                self.separate.simulate(visits[index])

        last_departure = inf
        if len(self.tallies) > 1:  # Then it is worth finding which days the block can skip.
            last_departure = 0.0
            for index in range(count):
                last_departure = max(last_departure, visits[index].ended)
        for tally in self.tallies:
            if tally.overlaps(visits[0].joined, last_departure):
                count_block(tally, visits, count)
        self.customers += count
        return self.draws.more_to_come()


@define(eq=False)
class RecordedVisits:
    """Visits from a real log, to be replayed at a desk with separate lines.

    They come in spells, such as days, and the desk starts each spell empty.
    """

    lines: SeparateLines
    spells: list[int]  # The first visit of each spell, and then the number of all visits.
    arrival: list[float]
    service: list[float]
    waits: list[float]  # This receives the results.
    _visit: Visit = Factory(Visit)

    def advance(self, spells: int) -> bool:
        """Fill in the waits of the first so many spells, and return True."""
        visit = self._visit
        for spell in range(spells):
            self.lines.open()
            for index in range(self.spells[spell], self.spells[spell + 1]):
                visit.joined = self.arrival[index]
                visit.service = self.service[index]
                self.lines.simulate(visit)
                self.waits[index] = visit.wait()
        return True
