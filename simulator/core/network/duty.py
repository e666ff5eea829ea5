"""When servers are on duty."""

from collections.abc import Iterator, Sequence
from heapq import merge
from itertools import count, groupby
from math import inf
from operator import itemgetter

from attrs import frozen


@frozen
class Duty:
    """``edges`` are the times of going on, off, on, off and so on.

    They repeat with the period ``every``, if that is not 0. Servers who ``stay`` ignore the last.
    """

    edges: tuple[float, ...] = (0.0, inf)
    every: float = 0.0
    stays: bool = False

    def changes(self) -> Iterator[tuple[float, bool]]:
        """Each time, with whether it is one of going on. The cycle before 0 may reach past it."""
        edges = self.edges[:-1] if self.stays else self.edges
        for cycle in count(-1) if self.every else [0]:
            for index, edge in enumerate(edges):
                yield max(cycle * self.every + edge, 0.0), index % 2 == 0


@frozen
class ShiftChange:
    """The crews whose duty changes at one instant, each with whether it is now on."""

    time: float
    crews: tuple[tuple[int, bool], ...]


def shift_changes(duties: Sequence[Duty]) -> Iterator[ShiftChange]:
    def of(crew: int) -> Iterator[tuple[float, int, bool]]:
        return ((time, crew, on) for time, on in duties[crew].changes())

    changes = merge(*map(of, range(len(duties))), key=itemgetter(0))
    for time, together in groupby(changes, itemgetter(0)):
        if time < inf:
            yield ShiftChange(time, tuple({crew: on for _, crew, on in together}.items()))
