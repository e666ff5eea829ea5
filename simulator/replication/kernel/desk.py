"""One desk with one priority, where a customer's fate is fixed as they arrive."""

from math import inf

import numpy as np
from attrs import Factory, define

from simulator.jit.arrays import as_list
from simulator.model import limits
from simulator.network.limits import Limits
from simulator.network.visits import GAVE_UP, NO_ROOM, NOBODY, SERVED, Visit
from simulator.replication.batch import BLOCK, Batch
from simulator.replication.kernel.one_class import count_block, draw_block
from simulator.replication.kernel.trees import Exits, FreeTimes, LeastTree


def _serve(visit: Visit, start: float, speed: float) -> float:
    """It does not matter to any metric who serves. Returns when they will be free."""
    visit.fate, visit.server, visit.waited_until = SERVED, 1, start
    visit.ended = start + (visit.service if speed == 1 else visit.service / speed)
    return visit.ended + visit.rest


def _go_home(visit: Visit, time: float, fate: int) -> None:
    visit.fate, visit.server, visit.waited_until, visit.ended = fate, NOBODY, time, time


@define(eq=False)
class SharedLine:
    """Those who have stepped out stay listed until the line looks full, when it matters."""

    capacity: int
    speed: float
    limits: Limits
    _free_at: FreeTimes
    _starts: list[float]  # Of those who wait and will be served, in a circular buffer.
    _head: int = 0
    _tail: int = 0
    _giving_up: Exits = Factory(Exits)  # Those who wait and will not.

    def open(self) -> None:
        self._free_at.open()
        self._head = self._tail = 0
        self._giving_up.forget(inf)

    def settle(self, visit: Visit) -> None:
        now = visit.joined
        start, deadline = max(now, self._free_at.earliest()), now + visit.patience
        if self._listed() >= min(self.capacity, self.limits.most_waiting) and start > now:
            self._forget_those_gone(now)
            if self._listed() >= self.capacity:
                _go_home(visit, now, NO_ROOM)
                return
            self.limits.check_waiting(self._listed() + 1)
        if start > deadline:
            _go_home(visit, deadline, GAVE_UP)
            self._giving_up.forget(now)
            self._giving_up.add(deadline, 0)
        else:
            self._free_at.replace_earliest(_serve(visit, start, self.speed))
            self._starts[self._tail & len(self._starts) - 1] = start
            self._tail += start > now

    def _listed(self) -> int:
        return self._tail - self._head + self._giving_up.count()

    def _forget_those_gone(self, now: float) -> None:
        while self._head < self._tail and self._starts[self._head & len(self._starts) - 1] <= now:
            self._head += 1
        self._giving_up.forget(now)


@define(eq=False)
class SeparateLines:
    capacity: int
    speed: float
    limits: Limits
    _free_at: LeastTree  # When each server will be through with their line and their rests.
    _lengths: LeastTree
    _waiting: Exits = Factory(Exits)

    def open(self) -> None:
        self._free_at.open()
        self._lengths.open()
        self._waiting.forget(inf)

    def settle(self, visit: Visit) -> None:
        now = visit.joined
        if self._free_at.least() <= now:
            line = self._free_at.first_at_most(now)
            self._free_at.set(line, _serve(visit, now, self.speed))
            return
        while self._waiting.is_due(now):
            line = self._waiting.take()
            self._lengths.set(line, self._lengths.of(line) - 1)
        shortest = self._lengths.least()
        if shortest >= self.capacity:
            _go_home(visit, now, NO_ROOM)
        else:
            self._wait(
                visit, self._lengths.first_at_most(shortest if visit.greedy else self.capacity - 1)
            )

    def _wait(self, visit: Visit, line: int) -> None:
        start, deadline = self._free_at.of(line), visit.joined + visit.patience
        self._waiting.add(min(start, deadline), line)
        self.limits.check_waiting(self._waiting.count())
        self._lengths.set(line, self._lengths.of(line) + 1)
        if start > deadline:
            _go_home(visit, deadline, GAVE_UP)
        else:
            self._free_at.set(line, _serve(visit, start, self.speed))


def _places(capacity: int | None) -> int:
    return limits.MAX_WAITING + 1 if capacity is None else capacity


def shared_line(servers: int, capacity: int | None, speed: float) -> SharedLine:
    starts = as_list(np.empty(1 << _places(capacity).bit_length()))
    return SharedLine(
        _places(capacity), speed, Limits(limits.MAX_WAITING), FreeTimes(servers), starts
    )


def separate_lines(servers: int, capacity: int | None = None, speed: float = 1.0) -> SeparateLines:
    trees = LeastTree(servers), LeastTree(servers)
    return SeparateLines(_places(capacity), speed, Limits(limits.MAX_WAITING), *trees)


@define(eq=False, kw_only=True)
class DeskBatch(Batch):
    """It has one kind of line, and None for the other."""

    shared: SharedLine | None = None
    separate: SeparateLines | None = None
    _visits: list[Visit] = Factory(lambda: [Visit() for _ in range(BLOCK)])

    def _open(self) -> None:
        if self.shared:
            self.shared.open()
        if self.separate:
            self.separate.open()

    def _settle_block(self) -> bool:
        visits, count = self._visits, 0
        if len(self.draws.classes) == 1:
            count = draw_block(self.draws, visits)
        while count < BLOCK and self.draws.more_to_come():
            self.draws.draw_first(visits[count])
            count += 1
        if self.shared:
            for place in range(count):
                self.shared.settle(visits[place])
        if self.separate:
            for place in range(count):
                self.separate.settle(visits[place])
        last_goes = 0.0 if len(self.tallies) > 1 else inf
        for place in range(count * (last_goes < inf)):
            last_goes = max(last_goes, visits[place].ended)
        for tally in self.tallies:
            if tally.concerns(visits[0].joined, last_goes):
                count_block(tally, visits, count)
        self.customers += count
        return self.draws.more_to_come()


@define(eq=False)
class RecordedVisits:
    """Visits that were recorded rather than drawn."""

    lines: SeparateLines
    spells: list[int]  # The first visit of each, and the end of the last.
    arrival: list[float]
    service: list[float]
    waits: list[float]
    _visit: Visit = Factory(Visit)

    def advance(self, spells: int) -> bool:
        """Fills in the waits."""
        visit = self._visit
        for spell in range(spells):
            self.lines.open()
            for place in range(self.spells[spell], self.spells[spell + 1]):
                visit.joined, visit.service = self.arrival[place], self.service[place]
                self.lines.settle(visit)
                self.waits[place] = visit.wait()
        return True
