"""When servers are on duty."""

from math import inf

from attrs import define

from simulator.jit.subset import compiled_separately


@define(eq=False)
class ServerGroup:
    """Servers of one team who work the same shift. They have consecutive numbers.

    ``edges`` are the times at which they go on duty, off duty, on again and so on. The edges repeat
    every ``period``, unless that is 0.
    """

    first_server: int
    count: int
    edges: list[float]
    period: float
    hands_over: bool  # Whether going off duty interrupts a service, rather than letting it finish.
    on_duty: bool = False
    next_change: float = 0.0  # The time of the next edge, or infinity.
    _next_edge: int = 0
    _cycle: float = 0.0  # How many periods have passed.

    @compiled_separately
    def open(self) -> None:
        """Get ready for a run. The first ``change_duty`` finds whether they start on duty."""
        self.on_duty = False
        self.next_change = 0.0
        self._next_edge = 0
        self._cycle = -1.0  # A shift of the cycle before time 0 may reach past it.

    def change_duty(self, now: float) -> bool:
        """Pass every edge up to now, and return whether the group has gone on or off duty."""
        was_on_duty = self.on_duty
        self.next_change = inf
        while self._next_edge < len(self.edges):
            time = self._cycle * self.period + self.edges[self._next_edge]
            if time > now:
                self.next_change = time
                break
            self.on_duty = not self.on_duty
            self._next_edge += 1
            if self.period and self._next_edge == len(self.edges):
                self._next_edge = 0
                self._cycle += 1
        return self.on_duty != was_on_duty
