"""Building a day's tally: which cells count what, and the arrays for a batch's results."""

from functools import lru_cache
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np

from simulator.jit.arrays import Counts, Floats, Records, as_list
from simulator.model.cells import EVERYONE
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
from simulator.replication.tally.tally import LOOKS, DayTally, StageTally
from simulator.replication.tally.time_averages import Intervals, ServerTimes, TimeSpent

_SERVICES_IN_A_DAY = 1024  # This sets the scale of the bins if every service takes no time.


class TallyArrays(NamedTuple):
    """The arrays that a tally fills with its results."""

    rows: Records  # SUMS, by row, cell and slot.
    daily: Records  # Everyone's SUMS for the whole day, by replication.
    fine: Records  # FINE bins, by cell, interval and bin.
    coarse: Records  # Counts of waits, by cell, row, interval and bin.
    present_changes: Counts  # By look. It is empty unless the replications are pilots.


def tally_for(
    run: SingleRun, day: MeasuredDay, row_of: Counts, is_pilot: bool
) -> tuple[DayTally, TallyArrays]:
    """Return the tally of one of a run's days, and the arrays that it will fill.

    ``row_of`` has the row of each replication in the batch. Pilots also count who is present.
    """
    cells = run.cells
    rows = int(row_of[-1]) + 1
    intervals = day.interval_count(run.step)
    arrays = TallyArrays(
        rows=np.zeros((rows, cells.count, intervals + 1), SUMS),
        daily=np.zeros(len(row_of), SUMS),
        fine=np.zeros((cells.counted, intervals, FINE_BINS), FINE),
        coarse=np.zeros((cells.counted, rows, intervals, COARSE_BINS), np.uint32),
        present_changes=np.zeros(LOOKS + 1 if is_pilot else 0, np.int64),
    )
    builder = _TallyBuilder(run, day, arrays)
    tally = DayTally(
        builder.intervals,
        cells=builder.cells,
        stages=builder.stages(),
        servers=builder.servers(),
        times=builder.times,
        row_of=as_list(row_of),
        rows=as_list(arrays.rows),
        daily=as_list(arrays.daily),
        present_changes=as_list(arrays.present_changes),
    )
    return tally, arrays


class _TallyBuilder:
    """Builds a day's cells, and connects the stages and servers to them."""

    def __init__(self, run: SingleRun, day: MeasuredDay, arrays: TallyArrays) -> None:
        self._run = run
        self._day = day
        self._arrays = arrays
        edges = day.interval_edges(run.step)
        is_last_day = day == run.days[-1] and not run.goes_on
        until = inf if is_last_day else day.end
        self.intervals = Intervals(day.start, day.end, until, len(edges) - 1, 1 / run.step, edges)
        self.times: list[TimeSpent] = []
        self._slot_lengths = np.append(np.diff(edges), day.duration)
        self._duty_by_team = np.array([self._planned_duty(team) for team in run.teams])
        self._fine_offset = first_fine_bin(_shortest_mean_service(run))
        self.cells = [self._cell(number) for number in range(run.cells.count)]
        for part, whole in run.cells.parts:
            self.cells[whole].parts.append(self.cells[part])

    def stages(self) -> list[StageTally]:
        """Return the tally of each stage. A class's visits to the same station share one."""
        by_pair = {
            (class_number, station): self._stage(class_number, station)
            for class_number, station in self._run.cells.of
            if class_number is not None and station is not None
        }
        return [by_pair[class_number, stage.station] for class_number, stage in self._run.stages]

    def servers(self) -> list[ServerTimes]:
        """Return where each server's time counts, by server number."""
        numbering = self._run.cells
        by_server = [ServerTimes(speed=1.0)]  # The first is for NOBODY.
        for team_number, team in enumerate(self._run.teams):
            busy = held = past_duty = absent = None
            if team.is_named:
                team_cell = self.cells[numbering.of_team[team.key]]
                busy = self._new_time_spent()
                team_cell.busy.append(busy)
                if self._run.behaviours:
                    held = self._new_time_spent()
                    team_cell.held.append(held)
            if team.has_shifts:
                past_duty = self._new_time_spent()
                for number, cell in enumerate(self.cells):
                    if team_number in numbering.teams[number]:
                        cell.duty.append(past_duty)
            if team.absence:
                absent = self._new_time_spent()
                for number, cell in enumerate(self.cells):
                    if team_number in numbering.teams[number]:
                        cell.absent.append(absent)
            for shift in team.shifts:
                edges = [*shift.edges, shift.start + (team.every or inf)]
                times = ServerTimes(team.speed, busy, held, past_duty, edges, team.every, absent)
                by_server += [times] * (shift.count * team.at_once)
        return by_server

    def _stage(self, class_number: int, station: int) -> StageTally:
        views = (class_number, station), (None, station), (class_number, None), EVERYONE
        own, of_station, of_class, everyone = (
            self.cells[self._run.cells.of[view]] for view in views
        )
        line = self._new_time_spent()
        busy = self._new_time_spent()
        held = self._new_time_spent() if self._run.behaviours else None
        for cell in {own, of_station, of_class, everyone}:
            cell.line.append(line)
            cell.busy.append(busy)
            if held:
                cell.held.append(held)
        return StageTally(
            own,
            station=None if of_station is own else of_station,
            customer_class=None if of_class in (own, of_station) else of_class,
            everyone=None if everyone in (own, of_station, of_class) else everyone,
            line=line,
            busy=busy,
            held=held,
            within=self._run.classes[class_number].threshold(self._run.within),
        )

    def _cell(self, number: int) -> CellTally:
        duty = self._duty_by_team[self._run.cells.teams[number]].sum(axis=0, dtype=float)
        slots = list(map(Sums, self._slot_lengths.tolist(), duty.tolist()))
        # A team's cell counts no waits. It lies past the end of the histograms, and gets no room.
        counts_waits = number < self._run.cells.counted
        own_part = slice(number, number + 1)
        return CellTally(
            self.intervals,
            slots,
            whole=slots[-1],
            day_waits=DayWaits(as_list(np.zeros(DAY_BINS if counts_waits else 0, np.uint32))),
            fine_offset=self._fine_offset,
            fine=as_list(self._arrays.fine[own_part]),
            coarse=as_list(self._arrays.coarse[own_part]),
        )

    def _planned_duty(self, team: Team) -> Floats:
        """Return a team's time on duty in each slot, as its shifts give it."""
        if not team.has_shifts:
            return np.asarray(team.places * self._slot_lengths)
        slots = (*pairwise(self.intervals.edges), (self._day.start, self._day.end))
        return _time_on_duty(team, slots)

    def _new_time_spent(self) -> TimeSpent:
        spent = TimeSpent(self.intervals, [0.0] * (2 * len(self._slot_lengths)))
        self.times.append(spent)
        return spent


def _shortest_mean_service(run: SingleRun) -> float:
    day_length = run.clock.day if run.is_of_week else run.end
    means = (stage.mean for _, stage in run.stages if stage.mean)
    return min(means, default=day_length / _SERVICES_IN_A_DAY)


@lru_cache(maxsize=64)  # Every batch of replications asks for the same.
def _time_on_duty(team: Team, spans: tuple[tuple[float, float], ...]) -> Floats:
    return np.array([team.duty(*span) * team.at_once for span in spans])
