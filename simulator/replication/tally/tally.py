"""Taking each customer who has gone, and each of their visits, to the cells that count them."""

from attrs import Factory, define

from simulator.jit.subset import compiled_separately
from simulator.network.observer import Observer
from simulator.network.visits import ABANDONED, SERVED, Visit
from simulator.replication.tally.cell import CellTally, Measurement
from simulator.replication.tally.time_averages import (
    IN_ARRIVAL_ORDER,
    IN_EVENT_ORDER,
    Intervals,
    ServerTimes,
    TimeSpent,
)

LOOKS = 500  # To choose a warm-up, a pilot run counts who is present at this many even steps.


@define(eq=False)
class StageTally:
    """Where the visits of one stage are counted, and the customers whose last visit is there.

    Views with the same figures share a cell. A cell that is already listed above is None.
    """

    own: CellTally  # This class at this station.
    station: CellTally | None
    customer_class: CellTally | None
    everyone: CellTally | None
    line: TimeSpent
    busy: TimeSpent
    held: TimeSpent | None  # Only a scenario with behaviours has this.
    within: float  # The service-level threshold of this stage's class.


@define(eq=False)
class DayTally:
    """The tally of one measured day, for a batch of replications."""

    intervals: Intervals
    cells: list[CellTally]  # Everyone's is the first.
    stages: list[StageTally]
    servers: list[ServerTimes]  # By number.
    times: list[TimeSpent]  # All those of the stages and servers.
    row_of: list[int]  # The row of each replication in the batch.
    # These arrays receive the results.
    rows: list[float]  # SUMS records, by row, cell and slot.
    daily: list[float]  # Everyone's SUMS record for the whole day, by replication.
    present_changes: list[int]  # The change in the number present at each look. Pilots have these.

    @compiled_separately
    def begin(self, index: int) -> None:
        """Start the replication that has this index in the batch."""
        for cell in self.cells:
            cell.begin(self.row_of[index])
        for spent in self.times:
            spent.clear()

    @compiled_separately
    def finish(self, index: int) -> None:
        """Add the sums of the replication that has this index in the batch to the results."""
        for cell in self.cells:
            cell.gather()
        record = self.row_of[index] * len(self.cells) * (self.intervals.count + 1)
        for cell in self.cells:
            cell.finish()
            for sums in cell.slots:
                sums.add_to(self.rows, record)
                record += 1
        self.cells[0].whole.add_to(self.daily, index)

    def overlaps(self, arrived: float, departed: float) -> bool:
        """Return whether a stay between these times adds anything to this day's figures."""
        return arrived < self.intervals.until and departed >= self.intervals.start

    def count_customer(self, visit: Visit) -> None:
        """Count each visit that a customer made, from this first one, and then the customer."""
        arrived = visit.joined
        interval = self.intervals.index_at(arrived)
        total = self._count_visit(visit, interval, 0.0)
        while visit.outcome == SERVED and visit.following:
            visit = visit.following
            latest = self._count_visit(visit, self.intervals.index_at(visit.joined), total.wait)
            total = Measurement(
                latest.outcome,
                total.wait + latest.wait,
                total.stay + latest.stay,
                total.queued | latest.queued,
                latest.in_time,
            )
        stage = self.stages[visit.stage]
        if stage.customer_class:
            stage.customer_class.count(arrived, visit.ended, interval, total)
        if stage.everyone:
            stage.everyone.count_for_percentile(arrived, total)

    def _count_visit(self, visit: Visit, interval: int, earlier_waits: float) -> Measurement:
        """Count one visit, and return its measurement.

        What is returned is in time only if it is so with the waits at earlier stations added.
        """
        stage = self.stages[visit.stage]
        speed = self.servers[visit.server].speed
        wait = visit.wait()
        since, until = visit.began_waiting(), visit.waited_until  # Their latest wait.
        first_began = until
        allowed = stage.within  # How long that latest wait may be.
        in_service = visit.service if speed == 1 else visit.service / speed  # Dividing is slow.
        if visit.interrupted:
            first_began = visit.first_began
            allowed -= visit.waited_before
            in_service = visit.worked_before + (visit.ended - until)
        queued = (first_began > visit.joined) | (visit.outcome == ABANDONED)
        stay = wait + in_service
        measured = Measurement(visit.outcome, wait, stay, queued, until <= since + allowed)

        self.add_times(visit, visit.ended, interval, IN_ARRIVAL_ORDER)
        stage.own.count(visit.joined, visit.ended, interval, measured)
        if stage.station:
            stage.station.count_for_percentile(visit.joined, measured)
        if len(self.present_changes):
            looks_per_unit = LOOKS / self.intervals.end
            self.present_changes[int(min(visit.joined * looks_per_unit, LOOKS))] += 1
            self.present_changes[int(min(visit.ended * looks_per_unit, LOOKS))] -= 1

        in_time_overall = until <= since + (allowed - earlier_waits)
        return Measurement(visit.outcome, wait, stay, queued, in_time_overall)

    def add_times(self, visit: Visit, ended: float, interval: int, order: int) -> None:
        """Add a visit's latest wait, and its service up to ``ended``, to the time averages."""
        stage = self.stages[visit.stage]
        since, until = visit.began_waiting(), visit.waited_until
        edges = self.intervals.edges
        # A station with unlimited servers has no server, and so no busy time.
        if order == IN_ARRIVAL_ORDER and edges[interval] <= since and ended < edges[interval + 1]:
            stage.line.add_within(until - since, interval)
            stage.busy.add_within(ended - until if visit.server else 0.0, interval)
        else:
            stage.line.add(since, until, interval, order)
            stage.busy.add(until, ended if visit.server else until, interval, order)
        if visit.server:
            server = self.servers[visit.server]
            server.add(server.busy, until, ended, interval, order)

    def add_after_service(self, visit: Visit, since: float, until: float, is_held: bool) -> None:
        """Add a span in which a visit's server was held, or else was wrapping up."""
        stage = self.stages[visit.stage]
        server = self.servers[visit.server]
        interval = self.intervals.index_at(since)
        spent = stage.held if is_held else stage.busy
        if spent:
            spent.add(since, until, interval, IN_EVENT_ORDER)
        server.add(server.held if is_held else server.busy, since, until, interval, IN_EVENT_ORDER)

    def count_tries(self, first: Visit) -> None:
        """Count whether a customer's visits were a retry, and whether they are lost for good."""
        last = first.latest()
        is_lost = last.outcome != SERVED and not last.tries_again
        if not (is_lost or first.is_retry):
            return
        customer_class = self.stages[last.stage].customer_class
        if customer_class:
            customer_class.count_try(first.joined, last, is_lost)
        visit: Visit | None = first
        while visit:
            self.stages[visit.stage].own.count_try(visit.joined, visit, is_lost and visit is last)
            visit = None if visit is last else visit.following


@define(eq=False)
class TallyObserver(Observer):
    """An observer that tallies, as it happens, whatever a finished visit will not show."""

    tallies: list[DayTally]
    returned: list[Visit] = Factory(list)  # The first visits of those who came back lately.

    def interrupt(self, now: float, visit: Visit) -> None:
        """Add the wait and the service that came before an interruption."""
        for tally in self.tallies:
            interval = tally.intervals.index_at(visit.began_waiting())
            tally.add_times(visit, now, interval, IN_EVENT_ORDER)

    def release(self, now: float, visit: Visit) -> None:
        """Add the time for which a server was held."""
        for tally in self.tallies:
            tally.add_after_service(visit, visit.ended, now, True)

    def wrap_up(self, now: float, visit: Visit, until: float) -> None:
        """Add a wrap-up to the server's busy time."""
        for tally in self.tallies:
            tally.add_after_service(visit, now, until, False)

    def absent(self, server: int, since: float, until: float) -> None:
        """Add a span of planned duty that a server misses."""
        for tally in self.tallies:
            spent = tally.servers[server].absent
            if spent:
                spent.add(since, until, tally.intervals.index_at(since), IN_EVENT_ORDER)

    def come_back(self, visit: Visit) -> None:
        """Keep someone who comes back in ``returned``, for the batch to tally once they go."""
        self.returned.append(visit)
