"""Counting visits, and their customers, once they have gone.

Floats are added in order of arrival, whichever way they were settled, so results agree to the last
bit.
"""

from attrs import Factory, define

from simulator.network.observer import Observer
from simulator.network.visits import GAVE_UP, SERVED, Visit
from simulator.replication.tally.cell import CellTally, Outcome
from simulator.replication.tally.time_averages import CrewTimes, Intervals, TimeSpent

LOOKS = 500  # To choose a warm-up, the shop is looked at this many times from 0 to the end.


@define(eq=False)
class StageTally:
    """The cells that count a visit, and its customer. None stands for one that came before."""

    line: TimeSpent
    busy: TimeSpent
    own: CellTally
    station: CellTally | None
    kind: CellTally | None
    everyone: CellTally | None
    held: TimeSpent | None  # Where people have habits.


@define(eq=False)
class Tally:
    """Of one day."""

    intervals: Intervals
    within: float
    cells: list[CellTally]  # Everyone's is the first.
    stages: list[StageTally]
    crews: list[CrewTimes]  # By server.
    times: list[TimeSpent]
    # Of a batch of replications.
    row_of: list[int]
    rows: list[float]  # SUMS by row, cell and slot.
    daily: list[float]  # Everyone's, by replication.
    in_shop: list[int]  # How their number changes between looks. Empty but for pilots.

    def begin(self, place: int) -> None:
        """``place`` is the replication's in the batch."""
        for cell in self.cells:
            cell.begin(self.row_of[place])
        for spent in self.times:
            spent.clear()

    def finish(self, place: int) -> None:
        for cell in self.cells:
            cell.gather()
        row = self.row_of[place] * len(self.cells) * (self.intervals.count + 1)
        for cell in self.cells:
            cell.finish()
            for sums in cell.slots:
                sums.add_to(self.rows, row)
                row += 1
        self.cells[0].whole.add_to(self.daily, place)

    def concerns(self, came: float, went: float) -> bool:
        return came < self.intervals.until and went >= self.intervals.start

    def count_customer(self, visit: Visit) -> None:
        """From their first visit on."""
        came, interval = visit.joined, self.intervals.of(visit.joined)
        total = self._count_visit(visit, interval, 0.0)
        while visit.fate == SERVED and visit.then:
            visit = visit.then
            one = self._count_visit(visit, self.intervals.of(visit.joined), total.wait)
            sums = total.wait + one.wait, total.stay + one.stay, total.queued | one.queued
            total = Outcome(one.fate, sums[0], sums[1], sums[2], one.in_time)
        stage = self.stages[visit.stage]
        if stage.kind:
            stage.kind.count(came, visit.ended, interval, total)
        if stage.everyone:
            stage.everyone.count_for_percentile(came, total)

    def _count_visit(self, visit: Visit, interval: int, waited_earlier: float) -> Outcome:
        """Returns its outcome, which is in time only if all their waits so far are."""
        stage, speed = self.stages[visit.stage], self.crews[visit.server].speed
        since, until, wait = visit.began_waiting(), visit.waited_until, visit.wait()
        began, allowed = until, self.within
        worked = visit.service if speed == 1 else visit.service / speed  # Dividing is slow.
        if visit.interrupted:
            began, allowed = visit.first_began, allowed - visit.waited_before
            worked = visit.worked_before + (visit.ended - until)
        queued = (began > visit.joined) | (visit.fate == GAVE_UP)
        outcome = Outcome(visit.fate, wait, wait + worked, queued, until <= since + allowed)
        self.add_times(visit, visit.ended, interval, 0)
        stage.own.count(visit.joined, visit.ended, interval, outcome)
        if stage.station:
            stage.station.count_for_percentile(visit.joined, outcome)
        if len(self.in_shop):
            self.in_shop[int(min(visit.joined * (LOOKS / self.intervals.end), LOOKS))] += 1
            self.in_shop[int(min(visit.ended * (LOOKS / self.intervals.end), LOOKS))] -= 1
        in_time = until <= since + (allowed - waited_earlier)
        return Outcome(visit.fate, wait, outcome.stay, queued, in_time)

    def add_times(self, visit: Visit, ended: float, interval: int, half: int) -> None:
        """Time averages take in everyone, for the part of their stay in the measured time."""
        stage, since, until = self.stages[visit.stage], visit.began_waiting(), visit.waited_until
        edges = self.intervals.edges
        if not half and edges[interval] <= since and ended < edges[interval + 1]:
            stage.line.add_within(until - since, interval)
            stage.busy.add_within((ended - until) * (visit.server > 0), interval)
        else:
            stage.line.add(since, until, interval, half)
            stage.busy.add(until, ended if visit.server else until, interval, half)
        if visit.server:
            crew = self.crews[visit.server]
            crew.add(crew.busy, until, ended, interval, half)

    def count_tries(self, first: Visit) -> None:
        """Whether a customer's visits were a retry, and whether they are lost for good."""
        last = first.latest()
        is_lost, kind = last.fate != SERVED and not last.tries_again, self.stages[last.stage].kind
        if not (is_lost or first.is_retry):
            return
        if kind:
            kind.count_try(first.joined, last, is_lost)
        visit: Visit | None = first
        while visit:
            self.stages[visit.stage].own.count_try(visit.joined, visit, is_lost and visit is last)
            visit = None if visit is last else visit.then

    def add_after_service(self, visit: Visit, since: float, until: float, is_held: bool) -> None:
        """Its server's time: held, or else wrapping up."""
        stage, crew = self.stages[visit.stage], self.crews[visit.server]
        interval = self.intervals.of(since)
        spent = stage.held if is_held else stage.busy
        if spent:
            spent.add(since, until, interval, 1)
        crew.add(crew.held if is_held else crew.busy, since, until, interval, 1)


@define(eq=False)
class TallyObserver(Observer):
    """It tallies what will not show in a visit once it is over."""

    tallies: list[Tally]
    come_again: list[Visit] = Factory(list)  # For whoever tallies them to take.

    def interrupt(self, now: float, visit: Visit) -> None:
        for tally in self.tallies:
            tally.add_times(visit, now, tally.intervals.of(visit.began_waiting()), 1)

    def release(self, now: float, visit: Visit) -> None:
        for tally in self.tallies:
            tally.add_after_service(visit, visit.ended, now, True)

    def wrap_up(self, now: float, visit: Visit, until: float) -> None:
        for tally in self.tallies:
            tally.add_after_service(visit, now, until, False)

    def come_back(self, visit: Visit) -> None:
        self.come_again.append(visit)
