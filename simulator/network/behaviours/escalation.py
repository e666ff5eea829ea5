"""A wait that ripens: into a better priority, or into one that an overflow team will take."""

from math import inf

from attrs import define

from simulator.network.lines import Line
from simulator.network.staff import Server, Staff
from simulator.network.visits import NOBODY, Visit


@define(eq=False)
class Escalation:
    after: float
    priority: int


@define(eq=False)
class Overflow:
    """Servers from ``first`` to ``last``, who take only those who have waited so long."""

    after: float
    first: int
    last: int


@define(eq=False)
class Overflows:
    """Those of one station."""

    teams: list[Overflow]

    def after_for(self, server: int) -> float:
        for team in self.teams:
            if team.first <= server <= team.last:
                return team.after
        return 0.0


@define(eq=False)
class Ripening:
    staff: Staff
    escalations: list[Escalation]  # By stage.
    overflows: list[Overflows]  # By station.

    def next_time(self, now: float, visit: Visit) -> float:
        found = visit.joined + self.escalations[visit.stage].after
        found = found if found > now else inf
        for team in self.overflows[visit.station].teams:
            if now < visit.joined + team.after < found:
                found = visit.joined + team.after
        return found

    def priority_of(self, now: float, visit: Visit) -> int:
        escalation = self.escalations[visit.stage]
        return escalation.priority if visit.joined + escalation.after <= now else visit.own_priority

    def idle_server(self, now: float, visit: Visit) -> int:
        """The lowest of the overflow teams that may take them by now, or NOBODY."""
        for team in self.overflows[visit.station].teams:
            for number in range(team.first, (team.last + 1) * (visit.joined + team.after <= now)):
                if self.staff.is_idle(number):
                    return number
        return NOBODY

    def next_for(self, now: float, server: Server) -> Visit | None:
        """As ``Server.next_customer``, among those who have waited long enough for this server."""
        found: Visit | None = None
        for line in server.lines:
            head = self._first_in(now, line, server.number) if line.length else None
            if head and (
                not found or (head.priority, head.ticket) < (found.priority, found.ticket)
            ):
                found = head
        return found

    def _first_in(self, now: float, line: Line, server: int) -> Visit | None:
        after = self.overflows[line.head().station].after_for(server)
        if not after:
            return line.head()
        for end in line.ends:
            if end.behind is not end and end.behind.joined + after <= now:
                return end.behind
        return None
