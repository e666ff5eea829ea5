"""When servers are on duty."""

from math import inf

from attrs import define

from simulator.jit.subset import compiled_separately


class Attendance:
    """The source from which the engine learns who is absent. ``replication.draw`` implements it."""

    def misses(self, person: int, shift: int, chance: float) -> bool:
        """Return whether a person misses one of their shifts, which has this chance."""
        raise NotImplementedError


@define(eq=False)
class Absentee:
    """One person who may miss any of their shifts."""

    attendance: Attendance
    key: int  # It stands for this person in every plan that has them.
    chance: float
    paid_until: float  # The planned end of a last shift, which has no edge there, or infinity.


@define(eq=False)
class ServerGroup:
    """Servers of one team who work the same shift. They have consecutive numbers.

    ``edges`` are the times at which they go on duty, off duty, on again and so on. The edges repeat
    every ``period``, unless that is 0. Someone who may be absent is a group by themselves.
    """

    first_server: int
    count: int
    edges: list[float]
    period: float
    hands_over: bool  # Whether going off duty interrupts a service, rather than letting it finish.
    edges_per_shift: int = 2  # With its breaks. One draw of absence covers so many.
    goes_on: bool = False  # Whether those left at the end may wait for a repeat of the shift.
    absentee: Absentee | None = None
    is_absent: bool = False  # Whether they missed the shift that began last.
    is_due: bool = False  # Whether the plan has them on duty.
    on_duty: bool = False
    next_change: float = 0.0  # The time of the next edge, or infinity.
    _next_edge: int = 0
    _cycle: float = 0.0  # How many periods have passed.
    _shifts_begun: int = 0

    @compiled_separately
    def open(self) -> None:
        """Get ready for a run. The first ``change_duty`` finds whether they start on duty."""
        self.on_duty = self.is_due = self.is_absent = False
        self._shifts_begun = 0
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
            absentee = self.absentee
            if absentee and self._next_edge % self.edges_per_shift == 0:
                self._shifts_begun += 1
                self.is_absent = absentee.attendance.misses(
                    absentee.key, self._shifts_begun, absentee.chance
                )
            self.is_due = not self.is_due
            self._next_edge += 1
            if self.period and self._next_edge == len(self.edges):
                self._next_edge = 0
                self._cycle += 1
        self.on_duty = self.is_due and not self.is_absent
        return self.on_duty != was_on_duty

    def will_work(self) -> bool:
        """Return whether they are on duty, or may yet come to serve those left at the end."""
        if self.on_duty or (self.period > 0 and self.goes_on):
            return True
        if self.next_change == inf:
            return False
        is_within_shift = self._next_edge % self.edges_per_shift != 0
        return not self.is_absent if is_within_shift else self.period == 0
