"""The engine's agenda as a tournament, whose steps a processor can predict as it cannot a heap's.

Each event has a place at a leaf. A node holds the earlier of the two below it, and the root is 1.
"""

from math import inf

from attrs import Factory, define

from simulator.jit.arrays import add_new
from simulator.jit.bits import bits_of, time_of
from simulator.network.visits import Visit

_NEVER = bits_of(inf)  # An empty leaf has this plus its place, so that no two of them tie.


@define(eq=False)
class Due:
    time: float = 0.0
    kind: int = 0
    visit: Visit = Factory(Visit)
    server: int = 0
    rank: int = 0


@define(eq=False)
class TournamentCalendar:
    _events: list[Due] = Factory(lambda: [Due()])  # By place.
    _times: list[int] = Factory(lambda: [_NEVER, _NEVER])  # By node, as bits.
    _places: list[int] = Factory(lambda: [0, 0])  # By node.
    _free: list[int] = Factory(list)  # Places.
    _taken: int = -1  # Most events lead to another, which then takes this place in one move.

    def clear(self) -> None:
        while len(self._free):
            self._free.pop()
        self._taken = -1
        self._free_from(0)

    def schedule(self, time: float, rank: int, kind: int, visit: Visit, server: int) -> int:
        place, self._taken = self._taken, -1
        if place < 0:
            if not len(self._free):
                self._double()
            place = self._free.pop()
        event = self._events[place]
        event.time, event.rank, event.kind = time, rank, kind
        event.visit, event.server = visit, server
        self._set(place, bits_of(time))
        return place + 1

    def cancel(self, number: int) -> None:
        self._set(number - 1, _NEVER + number)
        self._free.append(number - 1)

    def next_time(self) -> float:
        if self._taken >= 0:
            self.cancel(self._taken + 1)
            self._taken = -1
        return time_of(min(self._times[1], _NEVER))

    def take_next(self) -> Due:
        self._taken = self._places[1]
        return self._events[self._taken]

    def _set(self, place: int, time: int) -> None:
        times, places, node = self._times, self._places, len(self._events) + place
        times[node] = time
        while node > 1:
            rival_time, rival = times[node ^ 1], places[node ^ 1]
            if rival_time == time:
                place = self._first_in_rank(rival, place)
            else:
                place ^= (place ^ rival) & (rival_time - time) >> 63  # The earlier, by its sign.
                time = min(time, rival_time)
            node >>= 1
            times[node], places[node] = time, place

    def _first_in_rank(self, one: int, other: int) -> int:
        return one if self._events[one].rank < self._events[other].rank else other

    def _double(self) -> None:
        count = len(self._events)
        add_new(self._events, self._events[0], count)
        for _ in range(2 * count):
            self._times.append(0)
            self._places.append(0)
        for place in range(count):
            self._times[2 * count + place] = self._times[count + place]
        self._free_from(count)

    def _free_from(self, first: int) -> None:
        count = len(self._events)
        for place in range(count - 1, -1, -1):
            self._places[count + place] = place
            if place >= first:
                self._times[count + place] = _NEVER + place + 1
                self._free.append(place)
        for node in range(count - 1, 0, -1):
            left, right = self._times[2 * node], self._times[2 * node + 1]
            one, other = self._places[2 * node], self._places[2 * node + 1]
            winner = self._first_in_rank(one, other) if left == right else one
            self._times[node], self._places[node] = (
                min(left, right),
                other if right < left else winner,
            )
