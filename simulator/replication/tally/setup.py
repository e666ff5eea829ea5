"""Setting up a scenario's tally: which cells count what, and room for a batch of replications."""

from functools import lru_cache
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np

from simulator.jit.arrays import Counts, Floats, Records, as_list
from simulator.model.cells import EVERYONE, Cells
from simulator.model.runs import SingleRun
from simulator.model.teams import Team
from simulator.model.week import MeasuredDay
from simulator.replication.tally.bins import (
    COARSE_BINS,
    DAY_BINS,
    FINE,
    FINE_BINS,
    DayWaits,
    first_fine_bin,
)
from simulator.replication.tally.cell import CellTally
from simulator.replication.tally.sums import SUMS, Sums
from simulator.replication.tally.tally import LOOKS, StageTally, Tally
from simulator.replication.tally.time_averages import CrewTimes, Intervals, TimeSpent


class Totals(NamedTuple):
    """The arrays that a tally fills."""

    rows: Records  # By row, cell and slot.
    daily: Records
    fine: Records  # By cell, interval and bin.
    coarse: Records  # By cell, row, interval and bin.
    in_shop: Counts


def tally_for(
    run: SingleRun, day: MeasuredDay, row_of: Counts, is_pilot: bool
) -> tuple[Tally, Totals]:
    cells, rows, count = run.cells, int(row_of[-1]) + 1, day.interval_count(run.step)
    totals = Totals(
        np.zeros((rows, cells.count, count + 1), SUMS),
        np.zeros(len(row_of), SUMS),
        np.zeros((cells.counted, count, FINE_BINS), FINE),
        np.zeros((cells.counted, rows, count, COARSE_BINS), np.uint32),
        np.zeros((LOOKS + 1) * is_pilot, np.int64),
    )
    setup = _Setup(run, day, cells, totals)
    tally = Tally(
        setup.intervals,
        run.within,
        setup.tallies,
        setup.stages(),
        setup.crews(),
        setup.times,
        *map(as_list, (row_of, totals.rows, totals.daily, totals.in_shop)),
    )
    return tally, totals


class _Setup:
    def __init__(self, run: SingleRun, day: MeasuredDay, cells: Cells, totals: Totals) -> None:
        self._run, self._cells, self._totals = run, cells, totals
        self._day, edges = day, day.interval_edges(run.step)
        is_last = day == run.days[-1] and not run.goes_on
        until = inf if is_last else day.end
        self.intervals = Intervals(day.start, day.end, until, len(edges) - 1, 1 / run.step, edges)
        self.times: list[TimeSpent] = []
        self._lengths = np.append(np.diff(edges), day.duration)
        self._duty = np.array(list(map(self._planned_duty, run.teams)))
        self.tallies = list(map(self._cell, range(cells.count)))
        for part, whole in cells.parts:
            self.tallies[whole].parts.append(self.tallies[part])

    def stages(self) -> list[StageTally]:
        by_pair = {}
        for kind, station in self._cells.of:
            if kind is not None and station is not None:
                views = (kind, station), (None, station), (kind, None), EVERYONE
                found = [self.tallies[self._cells.of[view]] for view in views]
                line, busy = self._time_spent(), self._time_spent()
                held = self._time_spent() if self._run.behaviours else None
                for cell in set(found):
                    cell.line.append(line)
                    cell.busy.append(busy)
                    cell.held += [held] if held else []
                at, whose, everyone = (
                    None if found[n] in found[:n] else found[n] for n in (1, 2, 3)
                )
                by_pair[kind, station] = StageTally(line, busy, found[0], at, whose, everyone, held)
        return [by_pair[kind, stage.station] for kind, stage in self._run.stages]

    def crews(self) -> list[CrewTimes]:
        by_server = [CrewTimes(1.0)]
        for number, team in enumerate(self._run.teams):
            busy = self._time_spent() if team.is_named else None
            off_duty = self._time_spent() if team.has_shifts else None
            held = self._time_spent() if team.is_named and self._run.behaviours else None
            if held:
                self.tallies[self._cells.of_team[team.key]].held.append(held)
            if busy:
                self.tallies[self._cells.of_team[team.key]].busy.append(busy)
            for cell, tally in enumerate(self.tallies):
                if off_duty and number in self._cells.teams[cell]:
                    tally.duty.append(off_duty)
            for shift in team.shifts:
                edges = [*shift.edges, shift.start + (team.every or inf)]
                crew = CrewTimes(team.speed, busy, off_duty, edges, team.every, held)
                by_server += [crew] * shift.count * team.at_once
        return by_server

    def _planned_duty(self, team: Team) -> Floats:
        if not team.has_shifts:
            return np.asarray(team.places * self._lengths)
        return _time_on_duty(
            team, (*pairwise(self.intervals.edges), (self._day.start, self._day.end))
        )

    def _cell(self, cell: int) -> CellTally:
        duty = self._duty[self._cells.teams[cell]].sum(axis=0, dtype=float)
        slots = list(map(Sums, self._lengths.tolist(), duty.tolist()))
        services = [stage.mean for _, stage in self._run.stages if stage.mean]
        span = self._run.clock.day if self._run.is_of_week else self._run.end
        own = slice(cell, cell + 1)  # A team's cell counts no waits, and gets no room for them.
        return CellTally(
            self.intervals,
            slots,
            slots[-1],
            DayWaits(as_list(np.zeros(DAY_BINS * (cell < self._cells.counted), np.uint32))),
            first_fine_bin(min(services, default=span / 1024)),
            as_list(self._totals.fine[own]),
            as_list(self._totals.coarse[own]),
        )

    def _time_spent(self) -> TimeSpent:
        self.times.append(TimeSpent(self.intervals, [0.0] * 2 * len(self._lengths)))
        return self.times[-1]


@lru_cache(maxsize=64)
def _time_on_duty(team: Team, spans: tuple[tuple[float, float], ...]) -> Floats:
    """Each batch of replications needs the same."""
    return np.array([team.duty(*span) * team.at_once for span in spans])
