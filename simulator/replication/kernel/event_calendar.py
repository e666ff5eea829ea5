"""The kernel's event calendar, which is a tournament tree in place of a heap.

Each event has a slot at a leaf of the tree, and every node holds the earlier of the two below it.
A change replays the matches on one path to the root. That always takes the same steps, so a
processor can predict them, as it cannot a heap's.

The root is node 1, and the children of node n are 2n and 2n + 1. Times are held as their bits.
"""

from math import inf

from attrs import Factory, define

from simulator.jit.arrays import add_new
from simulator.jit.bits import bits_of, float_of
from simulator.jit.subset import compiled_separately
from simulator.network.visits import Visit

_NEVER = bits_of(inf)  # An empty leaf holds this plus its handle, so that no two of them tie.
_NO_SLOT = -1
_SIGN_BIT = 63


@define(eq=False)
class EventSlot:
    """A place for one event, which stands in for a ``ScheduledEvent`` and is used again."""

    time: float = 0.0
    kind: int = 0
    visit: Visit = Factory(Visit)
    server: int = 0
    rank: int = 0


@define(eq=False)
class TournamentCalendar:
    """The kernel's stand-in for ``EventCalendar``. An event's handle is its slot plus 1."""

    _events: list[EventSlot] = Factory(lambda: [EventSlot()])  # Their number is a power of 2.
    _times: list[int] = Factory(lambda: [_NEVER, _NEVER])  # By node, its earliest time.
    _winners: list[int] = Factory(lambda: [0, 0])  # By node, the slot that has that time.
    _free: list[int] = Factory(list)  # The empty slots.
    # The slot of the event just taken stays in the tree. Most events schedule another, which can
    # then replace it with one replay in place of two.
    _taken: int = _NO_SLOT

    @compiled_separately
    def clear(self) -> None:
        """Remove every event."""
        while len(self._free):
            self._free.pop()
        self._taken = _NO_SLOT
        self._empty_slots_from(0)

    def schedule(self, time: float, rank: int, kind: int, visit: Visit, server: int) -> int:
        """Add an event, and return a handle above 0 by which to cancel it."""
        slot = self._taken
        self._taken = _NO_SLOT
        if slot == _NO_SLOT:
            if not len(self._free):
                self._double()
            slot = self._free.pop()
        event = self._events[slot]
        event.time = time
        event.rank = rank
        event.kind = kind
        event.visit = visit
        event.server = server
        self._set_time(slot, bits_of(time))
        return slot + 1

    def cancel(self, handle: int) -> None:
        """Cancel an event, and free its slot."""
        self._set_time(handle - 1, _NEVER + handle)
        self._free.append(handle - 1)

    def next_time(self) -> float:
        """Return the time of the next event, or infinity if there is none."""
        if self._taken != _NO_SLOT:
            self.cancel(self._taken + 1)
            self._taken = _NO_SLOT
        return float_of(min(self._times[1], _NEVER))

    def take_next(self) -> EventSlot:
        """Return the next event, valid until another is scheduled. Call ``next_time`` first."""
        self._taken = self._winners[1]
        return self._events[self._taken]

    def _set_time(self, slot: int, time: int) -> None:
        """Give a slot's leaf a time, and replay its matches up to the root."""
        times, winners = self._times, self._winners
        node = len(self._events) + slot
        times[node] = time
        winner = slot
        while node > 1:
            sibling = node ^ 1
            rival_time, rival = times[sibling], winners[sibling]
            if rival_time == time:
                winner = self._first_by_rank(rival, winner)
            else:
                # This takes the rival if it is earlier, with no branch to mispredict.
                all_ones_if_earlier = (rival_time - time) >> _SIGN_BIT
                winner ^= (winner ^ rival) & all_ones_if_earlier
                time = min(time, rival_time)
            node >>= 1
            times[node] = time
            winners[node] = winner

    @compiled_separately
    def _first_by_rank(self, one: int, other: int) -> int:
        """Return the slot that goes first, of two with the same time."""
        return one if self._events[one].rank < self._events[other].rank else other

    @compiled_separately
    def _double(self) -> None:
        """Double the number of slots, which adds a level to the tree."""
        count = len(self._events)
        add_new(self._events, self._events[0], count)
        for _ in range(2 * count):
            self._times.append(0)
            self._winners.append(0)
        for slot in range(count):
            self._times[2 * count + slot] = self._times[count + slot]
        self._empty_slots_from(count)

    @compiled_separately
    def _empty_slots_from(self, first: int) -> None:
        """Empty every slot from this one on, and play all the matches again."""
        count = len(self._events)
        for slot in range(count - 1, -1, -1):
            self._winners[count + slot] = slot
            if slot >= first:
                self._times[count + slot] = _NEVER + slot + 1
                self._free.append(slot)
        for node in range(count - 1, 0, -1):
            left_time, right_time = self._times[2 * node], self._times[2 * node + 1]
            left, right = self._winners[2 * node], self._winners[2 * node + 1]
            self._times[node] = min(left_time, right_time)
            if left_time == right_time:
                self._winners[node] = self._first_by_rank(left, right)
            else:
                self._winners[node] = left if left_time < right_time else right
