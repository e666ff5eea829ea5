"""What a rota may be made of, and who is then on duty in each stretch of time."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import floor

import numpy as np
from attrs import evolve
from scipy.sparse import csr_array, lil_array

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.model.model import Model
from simulator.model.shift_types import ShiftTypes
from simulator.model.teams import Shift, Team, merged
from simulator.rota.breaks import Breaks
from simulator.rota.tours import Tour, hires_on_offer, tidy
from simulator.study.staffing.teams import largest_count

Rota = tuple[int, ...]  # How many there are of each hire, and then in each slot for a break.

MAX_STRETCHES = 400  # In a day.


class CandidateShifts:
    """In a stretch, nobody on offer comes or goes. Stretches fill the open hours, or one cycle.

    ``covers`` and ``leaves`` have a row for each team and stretch, and a column for each of a
    rota's numbers: who is on duty then, and who goes off as it begins.
    """

    def __init__(
        self, model: Model, teams: Sequence[Team], offer: ShiftTypes, shrinkage: float
    ) -> None:
        self.model, self.teams, self.shift_types = model, teams, offer
        if len({team.every for team in teams}) > 1 and not model.week:
            raise InputError("teams that are staffed together need the same `every`")
        is_cycle = model.week and model.week.never_closes
        self.cycle = model.duration if is_cycle else teams[0].every
        self.hires = hires_on_offer(model, teams, offer, self.cycle)
        self.breaks = Breaks(self.hires)
        self.size = len(self.hires) + len(self.breaks.slots)
        room = min(largest_count(model, team) for team in teams) // len(model.days) // len(teams)
        self.most = min(offer.most or np.inf, room // 4)
        # `most` counts all who are employed, and shrinkage takes some of those.
        self.most_by_kind = {
            kind: floor(round(kind.most * (1 - shrinkage), 9)) for kind in offer.kinds if kind.most
        }
        self.costs = np.zeros(self.size)
        self.costs[: len(self.hires)] = [
            h.kind.cost * len(h.starts) * teams[h.team].cost for h in self.hires
        ]

        self.stretches = self._stretches()
        self._starts = np.array([start for start, _ in self.stretches])
        self.covers, self.leaves = self._matrices()
        # For each interval of the results, the share of it that lies in each stretch.
        self.overlaps = np.array([self._shares(*span) for span in model.spans])

    def _spells(self) -> Iterator[tuple[int, int, float, float, int]]:
        """A place in a rota, its team, a start and an end, and 1 for on duty or else -1."""
        for number, hire in enumerate(self.hires):
            yield from ((number, hire.team, t, t + hire.kind.length, 1) for t, _ in hire.starts)
        for number, slot in enumerate(self.breaks.slots, len(self.hires)):
            yield number, slot.team, slot.start, slot.start + slot.length, -1

    def _wrapped(self, time: float) -> float:
        period = self.model.duration if self.model.week else self.cycle
        return tidy(tidy(time) % tidy(period) if period else time)

    def _stretches(self) -> list[tuple[float, float]]:
        model, length = self.model, self.model.clock.length
        whole = [(0.0, self.cycle or model.end)]
        opened = [(day.start, day.end) for day in model.days] if model.week else whole
        edges = {self._wrapped(time) for _, _, *span, _ in self._spells() for time in span}
        edges |= {self._wrapped(time) for span in opened for time in span}
        last = model.duration if model.week else whole[0][1]
        found = [
            (start, end)
            for start, end in pairwise(sorted(edges | {0.0, tidy(last)}))
            if any(a <= (start + end) / 2 + later < b for a, b in opened for later in (0, last))
        ]
        if len(found) > MAX_STRETCHES * len(model.days):
            raise InputError(
                f"with schedule.starts_every at {length(self.shift_types.starts_every)}, "
                "the shifts and "
                f"breaks on offer begin or end at {len(found) // len(model.days):,} different "
                f"times a day, over the limit of {MAX_STRETCHES}. Make it longer, and their "
                "lengths multiples of it"
            )
        return found

    def _matrices(self) -> tuple[csr_array, csr_array]:
        count = len(self.stretches)
        covers, leaves = (lil_array((len(self.teams) * count, self.size)) for _ in range(2))
        place = {start: stretch for stretch, (start, _) in enumerate(self.stretches)}
        for number, team, start, end, sign in self._spells():
            stretch, covered = place[self._wrapped(start)], 0.0
            while covered < (end - start) * (1 - 1e-9):
                covers[team * count + stretch, number] += sign
                covered += self.stretches[stretch][1] - self.stretches[stretch][0]
                stretch = (stretch + 1) % count
            if (off := self._wrapped(end if sign > 0 else start)) in place:
                leaves[team * count + place[off], number] += 1
        return covers.tocsr(), leaves.tocsr()

    def _shares(self, start: float, end: float) -> Floats:
        period = self.model.duration if self.model.week else self.cycle or np.inf
        lengths = np.diff(self.stretches)[:, 0]

        def passed(time: float) -> Floats:
            cycles, rest = divmod(time, period)
            return np.asarray(cycles * lengths + np.clip(rest - self._starts, 0, lengths))

        return (passed(end) - passed(start)) / (end - start)

    def stretch_at(self, time: float) -> int:
        return int(self._starts.searchsorted(self._wrapped(time), side="right")) - 1

    def weekday_at(self, time: float) -> tuple[int | None, float]:
        """Its open day, and what to add to it in a night that runs on past Sunday."""
        for day in self.model.days if self.model.week else ():
            for later in 0, self.model.duration:
                if day.start <= time + later < day.end:
                    return day.weekday, later
        return None, 0.0

    def people(self, rota: Rota) -> Iterator[tuple[Tour, list[Shift]]]:
        taken = self.breaks.taken(rota)
        for number, hire in enumerate(self.hires):
            name = hire.kind.name * (hire.kind.name != self.model.clock.length(hire.kind.length))
            for person in range(rota[number]):
                yield (
                    hire,
                    [
                        Shift(
                            time,
                            tidy(time + hire.kind.length),
                            1,
                            taken[number, time][person] if hire.kind.breaks else (),
                            name,
                            weekday,
                        )
                        for time, weekday in hire.starts
                    ],
                )

    def shifts(self, rota: Rota) -> list[list[Shift]]:
        """For each team."""
        people, week = list(self.people(rota)), self.model.week
        return [
            merged((shift for hire, own in people if hire.team == team for shift in own), week)
            for team in range(len(self.teams))
        ]

    def staffed(self, shifts: Sequence[Sequence[Shift]]) -> Model:
        first = self.model.days[0]
        nobody = Shift(
            0.0,
            first.duration if self.model.week else self.cycle or first.end,
            0,
            weekday=first.weekday if self.model.week else None,
        )
        pairs = zip(self.teams, shifts, strict=True)
        return self.model.with_teams(
            evolve(t, shifts=tuple(own) or (nobody,), every=self.cycle) for t, own in pairs
        )

    def in_stretch(self, stretch: int, count: int) -> Shift:
        start, end = self.stretches[stretch]
        weekday, later = self.weekday_at((start + end) / 2)
        return Shift(start + later, end + later, count, weekday=weekday)

    def on_duty(self, rota: Rota) -> Floats:
        return np.asarray(self.covers @ np.array(rota, float))

    def cost(self, rota: Rota) -> float:
        return tidy(float(self.costs @ rota))

    def by_stretch(self, by_interval: Floats) -> Floats:
        """The most that any interval within each stretch asks for."""
        return np.asarray(((self.overlaps > 1e-6) * by_interval[:, None]).max(axis=0))

    def closers(self) -> Iterator[tuple[float, list[int]]]:
        """For each close and station: when that is, and the hires who would be there until then.

        The last servers stay for whoever is left, so a rota that ended early would get work free.
        """
        model, own = self.model, {team.key for team in self.teams}
        closes = [days[-1].end for days in model.week.openings] if model.week else [model.end]
        for station in {station for team in self.teams for station in team.serves}:
            others = [team for team in model.teams_at(station) if team.key not in own]
            hires = [
                (n, h) for n, h in enumerate(self.hires) if station in self.teams[h.team].serves
            ]
            if self.cycle and not others:
                yield np.inf, [number for number, _ in hires]
            for close in () if self.cycle else closes:
                if not any(
                    not t.has_shifts or t.every or any(s.start < close <= s.end for s in t.shifts)
                    for t in others
                ):
                    at = self._wrapped(close)
                    yield (
                        close,
                        [
                            n
                            for n, h in hires
                            if any(self._wrapped(t + h.kind.length) == at for t, _ in h.starts)
                        ],
                    )
