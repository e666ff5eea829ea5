"""When servers are on duty."""

from math import inf

from attrs import define


@define(eq=False)
class Crew:
    """Servers who are alike, and come and go together. Their numbers follow each other.

    ``edges`` are the times of going on, off, on, off and so on. They repeat with the period
    ``every``, if that is not 0.
    """

    first_server: int
    count: int
    edges: list[float]
    every: float
    hands_over: bool
    on_duty: bool = False
    next_change: float = 0.0
    _edge: int = 0
    _cycle: float = 0.0

    def open(self) -> None:
        """A shift of the cycle before time 0 may reach past it."""
        self.on_duty, self.next_change, self._edge, self._cycle = False, 0.0, 0, -1.0

    def change_duty(self, now: float) -> bool:
        """Pass every edge up to now. Returns whether that made a difference."""
        was_on_duty, self.next_change = self.on_duty, inf
        while self._edge < len(self.edges):
            time = self._cycle * self.every + self.edges[self._edge]
            if time > now:
                self.next_change = time
                break
            self.on_duty = not self.on_duty
            self._edge += 1
            if self.every and self._edge == len(self.edges):
                self._edge, self._cycle = 0, self._cycle + 1
        return self.on_duty != was_on_duty
