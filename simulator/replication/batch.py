"""A batch of replications on the engine: draw a customer, let them in, and tally who has gone."""

from math import inf

from attrs import Factory, define

from simulator.network.behaviours.engine import BehaviourEngine
from simulator.network.engine import NetworkEngine
from simulator.network.visits import OPEN, SERVED, Visit
from simulator.replication.draw.behaviours import LaterDraws
from simulator.replication.draw.customers import Draws
from simulator.replication.tally.tally import Tally, TallyObserver

BLOCK = 64  # Customers who are drawn, and tallied, at a time.
RECORD = "replication customer stage server joined began ended fate wait"


@define(eq=False, kw_only=True)
class Batch:
    """What all ways to settle share."""

    first: int  # Replication.
    draws: Draws
    tallies: list[Tally]  # One for each day.
    customers: int = 0
    done: int = 0  # Replications.
    _is_open: bool = False

    def advance(self, blocks: int) -> bool:
        """For a while, so that the caller can show progress or stop. True once all is done."""
        for _ in range(blocks):
            if not self._is_open:
                self.draws.begin(self.first + self.done)
                for tally in self.tallies:
                    tally.begin(self.done)
                self._open()
            self._is_open = self._settle_block()
            if not self._is_open:
                for tally in self.tallies:
                    tally.finish(self.done)
                self.done += 1
                if self.done == len(self.tallies[0].row_of):
                    return True
        return False

    def _open(self) -> None:
        raise NotImplementedError

    def _settle_block(self) -> bool:
        """False once everyone has come and gone."""
        raise NotImplementedError


@define(eq=False, kw_only=True)
class NetworkBatch(Batch):
    """A customer is tallied once all who came before them have gone too.

    When over ``most_held`` are held up like that, those who are still there are passed over.
    """

    engine: NetworkEngine
    most_held: int
    keeps_records: bool
    records: list[float] = Factory(list)  # A RECORD for each visit that was tallied lately.
    _arrived: list[Visit] = Factory(list)  # Their first visits, in order.
    _tallied: int = 0  # So many of those.

    def _open(self) -> None:
        self.engine.open()

    def _settle_block(self) -> bool:
        engine, customers, first = self.engine, self._arrived, len(self._arrived)
        while len(customers) < first + BLOCK and self.draws.more_to_come():
            customers.append(self._next_customer())
        self.customers += len(customers) - first
        for place in range(first, len(customers)):
            visit = customers[place]
            while engine.agenda.next_time() <= visit.joined:
                engine.step()
            engine.arrive(visit.joined, visit)
        if not self.draws.more_to_come():
            self._drain()
        self._gather()
        self._tally_the_gone()
        return self.draws.more_to_come() or engine.present > 0

    def _drain(self) -> None:
        for _ in range(4 * BLOCK):
            if self.engine.present and self._has_next():
                self.engine.step()

    def _tally_the_gone(self) -> None:
        customers = self._arrived
        while self._tallied < len(customers) and customers[self._tallied].has_gone():
            self._tally_one(customers[self._tallied])
            self._tallied += 1
        passes_over = len(customers) - self._tallied - self.engine.present > self.most_held
        if passes_over or 2 * self._tallied > len(customers):
            self._close_ranks(passes_over)

    def _close_ranks(self, passes_over: bool) -> None:
        customers, kept = self._arrived, 0
        for place in range(self._tallied, len(customers)):
            if passes_over and customers[place].has_gone():
                self._tally_one(customers[place])
            else:
                customers[kept], kept = customers[place], kept + 1
        while len(customers) > kept:
            customers.pop()
        self._tallied = 0

    def _tally_one(self, customer: Visit) -> None:
        for tally in self.tallies:
            if len(self.tallies) == 1 or tally.concerns(customer.joined, customer.latest().ended):
                tally.count_customer(customer)
        if self.keeps_records:
            self._record(customer)
        self._put_away(customer)

    def _next_customer(self) -> Visit:
        return self.draws.next_customer()

    def _has_next(self) -> bool:
        return self.engine.agenda.next_time() < inf

    def _gather(self) -> None:
        """Any others who have come."""

    def _put_away(self, customer: Visit) -> None:
        self.draws.give_back(customer)

    def _record(self, first: Visit) -> None:
        visit: Visit | None = first
        while visit and visit.fate != OPEN:
            began = visit.waited_until if visit.fate == SERVED else -1.0
            for whole in self.first + self.done + 1, visit.number, visit.stage, visit.server:
                self.records.append(whole)
            for time in (
                visit.joined,
                visit.first_began if visit.interrupted else began,
                visit.ended,
            ):
                self.records.append(time)
            self.records.append(visit.fate)
            self.records.append(visit.wait())
            visit = visit.then


@define(eq=False, kw_only=True)
class BehaviourBatch(NetworkBatch):
    engine: BehaviourEngine
    later: LaterDraws
    observer: TallyObserver

    def _open(self) -> None:
        self.later.begin(self.first + self.done)
        self.engine.open()
        self.engine.expect_population()

    def _next_customer(self) -> Visit:
        return self.later.next_customer()

    def _has_next(self) -> bool:
        """If there is none, the engine finds who is stuck."""
        return True

    def _gather(self) -> None:
        for visit in self.observer.come_again:
            self._arrived.append(visit)
            self.customers += 1
        while len(self.observer.come_again):
            self.observer.come_again.pop()

    def _put_away(self, customer: Visit) -> None:
        for tally in self.tallies:
            tally.count_tries(customer)
        self.later.give_back(customer)
