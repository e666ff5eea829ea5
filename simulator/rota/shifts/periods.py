"""Planning periods: the spans of time within which no possible shift or break begins or ends.

The number on duty is constant within a period, so a rota's effect on service depends only on its
``Coverage`` of the periods. They fill the opening hours or, where shifts repeat, one cycle.
"""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from simulator.jit.arrays import Counts, Floats
from simulator.model.model import Model
from simulator.model.teams import Shift
from simulator.rota.shifts.tours import tidy

NO_PERIOD = -1


class Coverage(NamedTuple):
    """Who is on duty, in two arrays that are each by team and period.

    ``reliefs`` counts those who go off duty as a period begins and are replaced at once. They
    matter because somebody who goes off duty first finishes their customer, beside their relief.
    """

    on_duty: Counts
    reliefs: Counts

    @property
    def key(self) -> bytes:
        """Return a value that is the same for equal coverages, and that a dict can look up."""
        return self.on_duty.tobytes() + self.reliefs.tobytes()


class Periods:
    """The planning periods of a model, in order of time.

    ``spans`` has their starts and ends. ``previous`` has the period that ends as each begins, or
    ``NO_PERIOD`` after a closure. ``overlaps`` has the share of each of the model's intervals that
    lies in each period.
    """

    def __init__(self, model: Model, cycle: float, changes: Iterable[float]) -> None:
        """``changes`` are the times at which somebody could come on duty or go off it."""
        self._model = model
        self.cycle = cycle
        self.repeats_after = model.duration if model.week else cycle  # Or 0 if nothing repeats.
        self.spans = self._spans(changes)
        self.lengths: Floats = np.diff(self.spans)[:, 0]
        self._starts = np.array([start for start, _ in self.spans])
        self._starting_at = {start: number for number, (start, _) in enumerate(self.spans)}
        ending_at = {self.wrapped(end): number for number, (_, end) in enumerate(self.spans)}
        self.previous = np.array([ending_at.get(start, NO_PERIOD) for start, _ in self.spans])
        self.overlaps = np.array([self._shares_of(start, end) for start, end in model.spans])

    def __len__(self) -> int:
        return len(self.spans)

    def wrapped(self, time: float) -> float:
        """Return the same time within the first week or cycle."""
        return tidy(tidy(time) % tidy(self.repeats_after) if self.repeats_after else time)

    def at(self, time: float) -> int:
        """Return the period that a time lies in."""
        return int(self._starts.searchsorted(self.wrapped(time), side="right")) - 1

    def covered_by(self, start: float, length: float) -> tuple[int, int]:
        """Return the first period of a shift or a break, and how many it lasts.

        They may run on from the last period to the first.
        """
        first = self._starting_at[self.wrapped(start)]
        count, covered = 0, 0.0
        while covered < length * (1 - 1e-9):
            covered += self.lengths[(first + count) % len(self)]
            count += 1
        return first, count

    def most_within(self, by_interval: Floats) -> Floats:
        """Return, for each period, the greatest value of any interval that overlaps it."""
        return np.asarray(np.where(self.overlaps > 1e-6, by_interval[:, None], 0).max(axis=0))

    def leaving(self, on_duty: Counts, reliefs: Counts) -> Counts:
        """Return how many of one team go off duty as each period begins."""
        fewer = np.maximum(on_duty[self.previous] - on_duty, 0)
        return np.where(self.previous == NO_PERIOD, 0, fewer + reliefs)

    def as_shifts(self, on_duty: Counts, reliefs: Counts) -> list[Shift]:
        """Return shifts without breaks that give one team's coverage, for simulating it.

        Whoever has been on duty longest goes off first.
        """
        leaving = self.leaving(on_duty, reliefs)
        # Begin after a closure, if there is one, so that a night is not cut at Sunday midnight.
        first = int(np.argmax(self.previous == NO_PERIOD))
        order = [(first + step) % len(self) for step in range(len(self))]
        spells: dict[tuple[int, int], int] = {}  # How many work from one period to another.
        present: list[int] = []  # The period in which each came on duty.
        for period, following in pairwise([*order, NO_PERIOD]):
            present += [period] * (on_duty[period] - len(present))
            goes_on = following != NO_PERIOD and self.previous[following] == period
            for _ in range(min(leaving[following], len(present)) if goes_on else len(present)):
                spell = present.pop(0), period
                spells[spell] = spells.get(spell, 0) + 1
        return [self._shift(first, last, count) for (first, last), count in spells.items()]

    def _shift(self, first: int, last: int, count: int) -> Shift:
        """Return a shift from the start of one period to the end of another."""
        start, end = self.spans[first][0], self.spans[last][1]
        if last < first:
            end += self.repeats_after
        if not self._model.week:
            return Shift(start, end, count)
        middle = sum(self.spans[first]) / 2
        weekday, offset = next(
            (day.weekday, offset)
            for day in self._model.days
            for offset in (0.0, self.repeats_after)  # Sunday's night runs on into the next week.
            if day.start <= middle + offset < day.end
        )
        return Shift(start + offset, end + offset, count, weekday=weekday)

    def _spans(self, changes: Iterable[float]) -> list[tuple[float, float]]:
        model = self._model
        last = self.repeats_after or model.end
        opened = [(day.start, day.end) for day in model.days] if model.week else [(0.0, last)]
        edges = {0.0, tidy(last)}
        edges.update(self.wrapped(time) for time in changes)
        edges.update(self.wrapped(time) for span in opened for time in span)

        def is_open(time: float) -> bool:
            return any(a <= time + offset < b for a, b in opened for offset in (0, last))

        return [span for span in pairwise(sorted(edges)) if is_open(sum(span) / 2)]

    def _shares_of(self, start: float, end: float) -> Floats:
        """Return the share of a span of time that lies in each period."""

        def time_in_each_by(time: float) -> Floats:
            cycles, rest = divmod(time, self.repeats_after or np.inf)
            return np.asarray(cycles * self.lengths + np.clip(rest - self._starts, 0, self.lengths))

        return (time_in_each_by(end) - time_in_each_by(start)) / (end - start)
