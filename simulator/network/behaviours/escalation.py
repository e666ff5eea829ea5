"""Escalation and overflow, the two things that change once a customer has waited long enough.

Escalation gives the customer a better priority. Overflow lets another team serve them. Both count
the wait from when the customer reached the station.
"""

from math import inf

from attrs import define

from simulator.network.lines import WaitingLine
from simulator.network.staff import ServerState, Staff
from simulator.network.visits import NOBODY, Visit


@define(eq=False)
class EscalationRule:
    """The priority that a class gets after so long a wait. The wait is infinite if it gets none."""

    after: float
    priority: int


@define(eq=False)
class OverflowGroup:
    """A range of servers who take a station's customers only after so long a wait."""

    after: float
    first_server: int
    last_server: int


@define(eq=False)
class StationOverflow:
    """The overflow groups of one station."""

    groups: list[OverflowGroup]

    def wait_needed_by(self, server: int) -> float:
        """Return how long a customer must wait before this server may take them."""
        for group in self.groups:
            if group.first_server <= server <= group.last_server:
                return group.after
        return 0.0


@define(eq=False)
class WaitThresholds:
    """Decides what a customer's wait so far entitles them to, by escalation and by overflow."""

    staff: Staff
    escalations: list[EscalationRule]  # By stage.
    overflows: list[StationOverflow]  # By station.

    def next_time(self, now: float, visit: Visit) -> float:
        """Return when a waiting customer next escalates or overflows, or infinity."""
        escalates = visit.joined + self.escalations[visit.stage].after
        earliest = escalates if escalates > now else inf
        for group in self.overflows[visit.station].groups:
            if now < visit.joined + group.after < earliest:
                earliest = visit.joined + group.after
        return earliest

    def priority_of(self, now: float, visit: Visit) -> int:
        """Return the priority that a waiting customer has by now."""
        rule = self.escalations[visit.stage]
        return rule.priority if visit.joined + rule.after <= now else visit.own_priority

    def idle_overflow_server(self, now: float, visit: Visit) -> int:
        """Return the lowest idle overflow server who may take a customer by now, or NOBODY."""
        for group in self.overflows[visit.station].groups:
            if visit.joined + group.after <= now:
                for number in range(group.first_server, group.last_server + 1):
                    if self.staff.is_idle(number):
                        return number
        return NOBODY

    def next_for(self, now: float, server: ServerState) -> Visit | None:
        """Return a server's next customer, of those who have waited long enough for that server.

        As in ``ServerState.next_customer``, it is the earliest arrival of the best priority.
        """
        best: Visit | None = None
        for line in server.lines:
            first = self._first_eligible(now, line, server.number) if line.length else None
            if not first:
                continue
            if not best or (first.priority, first.ticket) < (best.priority, best.ticket):
                best = first
        return best

    def _first_eligible(self, now: float, line: WaitingLine, server: int) -> Visit | None:
        """Return the first in a line who has waited long enough for a server."""
        wait_needed = self.overflows[line.head().station].wait_needed_by(server)
        if not wait_needed:
            return line.head()
        for sentinel in line.sentinels:
            first = sentinel.behind
            if first is not sentinel and first.joined + wait_needed <= now:
                return first
        return None
