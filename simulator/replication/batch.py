"""The loop that runs a batch of replications: it draws, simulates and tallies customers.

A batch is the root of all that the kernel compiles. It works through a block of customers at a
time, and returns now and then, so that its caller can show progress or stop.
"""

from math import inf

from attrs import Factory, define

from simulator.jit.subset import compiled_separately
from simulator.network.behaviours.engine import BehaviourEngine
from simulator.network.engine import NetworkEngine
from simulator.network.visits import SERVED, UNDECIDED, Visit
from simulator.replication.draw.behaviours import BehaviourDraws
from simulator.replication.draw.customers import CustomerDraws
from simulator.replication.tally.tally import DayTally, TallyObserver

BLOCK = 64  # How many customers are drawn, simulated and tallied at a time.
_EVENTS_PER_BLOCK = 4 * BLOCK  # The work of a block once everyone has arrived.

# The floats that make up the record of one visit, in order.
RECORD_FIELDS = (
    "replication",
    "customer",
    "stage",
    "server",
    "joined",
    "began",
    "ended",
    "outcome",
    "wait",
)
NEVER_BEGAN = -1.0  # This is ``began`` in the record of someone who never reached a server.


@define(eq=False, kw_only=True)
class Batch:
    """Consecutive replications of one run. A subclass says how their customers are simulated."""

    first_replication: int
    draws: CustomerDraws
    tallies: list[DayTally]  # One for each measured day.
    customers: int = 0  # How many have arrived so far, in all the replications.
    finished: int = 0  # How many replications are complete.
    _in_progress: bool = False

    def advance(self, blocks: int) -> bool:
        """Simulate up to so many blocks, and return whether every replication is complete."""
        for _ in range(blocks):
            if not self._in_progress:
                self.draws.begin(self.first_replication + self.finished)
                for tally in self.tallies:
                    tally.begin(self.finished)
                self._open()
            self._in_progress = self._simulate_block()
            if not self._in_progress:
                for tally in self.tallies:
                    tally.finish(self.finished)
                self.finished += 1
                if self.finished == len(self.tallies[0].row_of):
                    return True
        return False

    def _open(self) -> None:
        """Get ready to simulate a replication."""
        raise NotImplementedError

    def _simulate_block(self) -> bool:
        """Simulate and tally a block, and return whether the replication has more to do."""
        raise NotImplementedError


@define(eq=False, kw_only=True)
class NetworkBatch(Batch):
    """A batch that the network's engine simulates.

    To keep the order of arrival, a customer is tallied only once all who came before have gone too.
    One long stay could then fill memory. So when more than ``most_untallied`` have gone and are
    still waiting their turn, they are tallied ahead of those who are still present.
    """

    engine: NetworkEngine
    most_untallied: int
    keeps_records: bool
    records: list[float] = Factory(list)  # The RECORD_FIELDS of each visit, for the caller to take.
    _arrived: list[Visit] = Factory(list)  # Each customer's first visit, in order of arrival.
    _tallied: int = 0  # How many at the front of that list have been tallied.

    def _open(self) -> None:
        self.engine.open()

    def _simulate_block(self) -> bool:
        engine = self.engine
        arrived = self._arrived
        first_new = len(arrived)
        while len(arrived) < first_new + BLOCK and self.draws.more_to_come():
            arrived.append(self._next_customer())
        self.customers += len(arrived) - first_new
        for index in range(first_new, len(arrived)):
            visit = arrived[index]
            while engine.calendar.next_time() <= visit.joined:
                engine.step()
            engine.arrive(visit.joined, visit)
        if not self.draws.more_to_come():
            self._serve_those_left()
        self._collect_returns()
        self._tally_those_gone()
        return self.draws.more_to_come() or engine.present > 0

    @compiled_separately
    def _serve_those_left(self) -> None:
        for _ in range(_EVENTS_PER_BLOCK):
            if self.engine.present and self._can_step():
                self.engine.step()
        if self.draws.absence and not self.engine.present:
            # Shifts that begin after the last customer has gone may be missed too.
            while self.engine.calendar.next_time() < self.draws.end:
                self.engine.step()

    @compiled_separately
    def _tally_those_gone(self) -> None:
        arrived = self._arrived
        while self._tallied < len(arrived) and arrived[self._tallied].has_gone():
            self._tally_customer(arrived[self._tallied])
            self._tallied += 1
        gone_but_untallied = len(arrived) - self._tallied - self.engine.present
        out_of_turn = gone_but_untallied > self.most_untallied
        if out_of_turn or 2 * self._tallied > len(arrived):
            self._compact(out_of_turn)

    @compiled_separately
    def _compact(self, out_of_turn: bool) -> None:
        """Drop the tallied from the list of arrivals. Out of turn, tally all who have gone too."""
        arrived = self._arrived
        kept = 0
        for index in range(self._tallied, len(arrived)):
            if out_of_turn and arrived[index].has_gone():
                self._tally_customer(arrived[index])
            else:
                arrived[kept] = arrived[index]
                kept += 1
        while len(arrived) > kept:
            arrived.pop()
        self._tallied = 0

    def _tally_customer(self, first: Visit) -> None:
        for tally in self.tallies:
            if len(self.tallies) == 1 or tally.overlaps(first.joined, first.latest().ended):
                tally.count_customer(first)
        if self.keeps_records:
            self._record(first)
        self._finish_with(first)

    @compiled_separately
    def _record(self, first: Visit) -> None:
        """Add the RECORD_FIELDS of each visit that a customer made to ``records``."""
        replication = self.first_replication + self.finished + 1  # Users count from 1.
        visit: Visit | None = first
        while visit and visit.outcome != UNDECIDED:
            if visit.interrupted:
                began = visit.first_began
            else:
                began = visit.waited_until if visit.outcome == SERVED else NEVER_BEGAN
            for number in replication, visit.number, visit.stage, visit.server:
                self.records.append(number)
            for time in visit.joined, began, visit.ended:
                self.records.append(time)
            self.records.append(visit.outcome)
            self.records.append(visit.wait())
            visit = visit.following

    # The hooks that ``BehaviourBatch`` overrides.

    def _next_customer(self) -> Visit:
        return self.draws.next_customer()

    def _can_step(self) -> bool:
        return self.engine.calendar.next_time() < inf

    def _collect_returns(self) -> None:
        """Add those who have come back to the list of arrivals. Here nobody does."""

    def _finish_with(self, first: Visit) -> None:
        """Let a tallied customer's visits be used again."""
        self.draws.give_back(first)


@define(eq=False, kw_only=True)
class BehaviourBatch(NetworkBatch):
    """A batch of a scenario with behaviours, in which customers may also come back."""

    engine: BehaviourEngine
    behaviour_draws: BehaviourDraws
    observer: TallyObserver

    def _open(self) -> None:
        self.behaviour_draws.begin(self.first_replication + self.finished)
        self.engine.open()
        self.engine.schedule_population()

    def _next_customer(self) -> Visit:
        return self.behaviour_draws.next_customer()

    def _can_step(self) -> bool:
        """Return True, because this engine reports a deadlock if it has no event."""
        return True

    def _collect_returns(self) -> None:
        for visit in self.observer.returned:
            self._arrived.append(visit)
            self.customers += 1
        while len(self.observer.returned):
            self.observer.returned.pop()

    def _finish_with(self, first: Visit) -> None:
        for tally in self.tallies:
            tally.count_tries(first)
        self.behaviour_draws.give_back(first)
