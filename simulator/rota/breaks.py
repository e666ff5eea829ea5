"""Placing breaks without a variable for each person, after Bechtold and Jacobs (1990).

A rota says only how many begin a break at each time. Those who start first take the first breaks,
which suits everyone as long as, by every time, no fewer have begun than must and no more than may.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from simulator.model.shift_types import Break
from simulator.rota.tours import Tour, tidy

Row = dict[int, float]  # Of a rota's numbers: their sum, so weighted, is at most 0.


class Slot(NamedTuple):
    """A time at which some of a team could begin a break."""

    team: int
    start: float
    length: float
    weekday: int | None


class _Pool(NamedTuple):
    """Those who can take each other's breaks: one team and kind on one day, on the same steps."""

    breaks: tuple[Break, ...]
    members: list[tuple[float, int]]  # When each hire starts, in order.
    places: list[dict[float, int]]  # For each break: in the rota, by time.


class Breaks:
    """In a rota, a number for each of the ``slots`` follows those of the hires."""

    def __init__(self, hires: Sequence[Tour]) -> None:
        groups = defaultdict[tuple[object, ...], list[tuple[float, int]]](list)
        for number, hire in enumerate(hires):
            for time, weekday in hire.starts if hire.kind.breaks else ():
                steps = [
                    one.starts[1] - one.starts[0] for one in hire.kind.breaks if one.starts[1:]
                ]
                phases = [round(time / step % 1, 6) % 1 for step in steps]
                groups[hire.team, weekday, hire.kind.key, *phases].append((time, number))
        self.slots: list[Slot] = []
        self._pools: list[_Pool] = []
        for members in map(sorted, groups.values()):
            hire = hires[members[0][1]]
            (weekday,) = (start.weekday for start in hire.starts if start.time == members[0][0])
            self._pools.append(_Pool(hire.kind.breaks, members, []))
            for pause in hire.kind.breaks:
                times = sorted(
                    {tidy(time + after) for time, _ in members for after in pause.starts}
                )
                first = len(hires) + len(self.slots)
                self._pools[-1].places.append({time: first + n for n, time in enumerate(times)})
                self.slots += [Slot(hire.team, time, pause.length, weekday) for time in times]

    def rules(self) -> Iterator[Row]:
        for breaks, members, places in self._pools:
            for number, (pause, own) in enumerate(zip(breaks, places, strict=True)):
                begun = {time: [own[t] for t in own if t <= time] for time in own}
                for time in own:
                    yield _no_more(
                        begun[time], [n for t, n in members if tidy(t + pause.starts[0]) <= time]
                    )
                for time in own:
                    yield _no_more(
                        [n for t, n in members if tidy(t + pause.starts[-1]) <= time], begun[time]
                    )
                for time in own if number else ():  # Only those who are back from the break before.
                    before, length = places[number - 1], breaks[number - 1].length
                    yield _no_more(
                        begun[time], [before[t] for t in before if tidy(t + length) <= time]
                    )

    def taken(
        self, rota: Sequence[int]
    ) -> dict[tuple[int, float], list[tuple[tuple[float, float], ...]]]:
        """For a hire and the start of one of their shifts: each such person's breaks."""
        found = defaultdict(list)
        for breaks, members, places in self._pools:
            people = [(number, time) for time, number in members for _ in range(rota[number])]
            spans = (
                [
                    (time, tidy(time + pause.length))
                    for time, place in own.items()
                    for _ in range(rota[place])
                ]
                for pause, own in zip(breaks, places, strict=True)
            )
            for person, own_spans in zip(people, zip(*spans, strict=True), strict=True):
                found[person].append(own_spans)
        return found


def _no_more(these: list[int], than: list[int]) -> Row:
    return dict.fromkeys(these, 1.0) | dict.fromkeys(than, -1.0)
