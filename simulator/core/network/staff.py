"""What each server is doing: who is idle, who is on duty, and who can be interrupted."""

from collections.abc import Iterator
from heapq import heappop, heappush

from attrs import frozen

from simulator.core.customer import Customer
from simulator.core.network.layout import Crew, Layout
from simulator.core.network.visits import Stay


@frozen
class Interrupt:
    """A service stops before its end. The customer keeps the work done."""

    time: float
    customer: Customer
    server: int


class Staff:
    def __init__(self, layout: Layout) -> None:
        self._crews = crews = layout.crews
        self._crew_of = [-1, *(c for c, crew in enumerate(crews) for _ in range(crew.count))]
        self._first = [self._crew_of.index(c) for c in range(len(crews))]
        self._crews_at = [
            [c for c, crew in enumerate(crews) if station in crew.serves]
            for station in range(len(layout.points))
        ]
        self._on = [False] * len(crews)
        self._idle: list[list[int]] = [[] for _ in crews]  # A heap for each crew.
        self.serving: dict[int, Stay] = {}  # By server, in the order that the services began.
        self.resting: set[int] = set()

    def crew(self, server: int) -> Crew:
        return self._crews[self._crew_of[server]]

    def place_in_crew(self, server: int) -> int:
        return server - self._first[self._crew_of[server]]

    def on_duty(self, server: int) -> bool:
        return self._on[self._crew_of[server]]

    def stand_idle(self, server: int) -> None:
        heappush(self._idle[self._crew_of[server]], server)

    def claim(self, station: int) -> int | None:
        for crew in self._crews_at[station]:
            if self._idle[crew]:
                return heappop(self._idle[crew])
        return None

    def change(self, crews: tuple[tuple[int, bool], ...]) -> Iterator[int]:
        """Returns every free server on duty. None of them is idle until it has looked for work."""
        for crew, on in crews:
            self._on[crew] = on
        self._idle = [[] for _ in self._crews]
        occupied = self.serving.keys() | self.resting
        servers = range(1, len(self._crew_of))
        return (server for server in servers if self.on_duty(server) and server not in occupied)

    def must_hand_over(self, now: float) -> list[int]:
        return sorted(
            server
            for server, stay in self.serving.items()
            if self.crew(server).hands_over and not self.on_duty(server) and stay.ends > now
        )

    def victim(self, now: float, station: int, priority: float) -> int | None:
        """The server of the worst priority there, and of those the last to begin.

        A service that ends now is let be, and so is a server who is finishing past their shift.
        """
        found, worst = None, priority
        for server, stay in reversed(self.serving.items()):
            visit = stay.visit
            at_work = stay.ends > now and self.on_duty(server)
            if visit.station == station and visit.priority > worst and at_work:
                found, worst = server, visit.priority
        return found
