"""The types of shift from which a rota may be made: a scenario's [schedule] table.

Start windows and premiums go by the wall clock and the calendar. Their hours are therefore in
seconds after midnight rather than in the model's unit, and their weekdays, of which Monday is 0,
run from midnight to midnight whatever the opening hours are.
"""

from itertools import pairwise

from attrs import frozen

from simulator.messages.message import Key
from simulator.model.clock import Clock
from simulator.text.times import DAY

# Two clock times, in seconds after midnight. An end on the next day is over 24 hours.
ClockHours = tuple[float, float]

_DECIMALS_OF_A_SECOND = 3  # Rounding to these removes the error of a unit such as hours.


@frozen
class Break:
    """A break within a shift.

    It begins at one of ``starts``, which count from the shift's start.
    """

    length: float
    starts: tuple[float, ...]


@frozen
class ShiftType:
    """A type of shift, such as "full time, 8 hours on five days"."""

    key: Key  # Its place in the scenario file.
    name: str
    length: float
    cost: float  # Of one shift, before it is multiplied by the team's cost.
    breaks: tuple[Break, ...] = ()
    days: int | None = None  # On how many days of a week one person works it, if that is fixed.
    days_off_together: bool = True
    most: int | None = None  # The most people who may have this type.
    teams: tuple[str, ...] = ()  # The keys of the teams that may work it. Empty means all.
    starts: ClockHours | None = None  # The earliest and the latest start, if they are limited.
    on: frozenset[int] | None = None  # The weekdays on which it may start, if they are limited.

    def may_start_at(self, time: float, clock: Clock) -> bool:
        """Say whether ``starts`` and ``on`` let a shift of this type begin at a time of the model.

        Both ends of the window are allowed. The opening hours and ``starts_every`` are not checked.
        """
        if self.starts is None and self.on is None:
            return True
        moment = _seconds_from_first_midnight(time, clock)
        if self.on is not None and _weekday_at(moment) not in self.on:
            return False
        if self.starts is None:
            return True
        earliest, latest = self.starts
        return (moment - earliest) % DAY <= latest - earliest


@frozen
class Premium:
    """A factor on pay during some hours of some weekdays, such as 1.3 at night."""

    key: Key  # Its place in the scenario file.
    factor: float
    hours: ClockHours = (0, DAY)
    days: frozenset[int] = frozenset(range(7))

    def is_in_force(self, moment: float) -> bool:
        """Say whether the premium is paid at a moment, in seconds from the first midnight."""
        start, end = self.hours
        return _weekday_at(moment) in self.days and (moment - start) % DAY < end - start


@frozen
class ShiftTypes:
    """All the types of shift, and the rules that they share."""

    starts_every: float  # Shifts begin only at multiples of this.
    kinds: tuple[ShiftType, ...]
    most: int | None = None  # The most people who may be on duty at once.
    premiums: tuple[Premium, ...] = ()

    def premium_factor(self, start: float, end: float, clock: Clock) -> float:
        """Return what multiplies the cost of a shift between two times of the model.

        That is the mean, over the shift, of the highest factor in force, or of 1 where none is.
        """
        if not self.premiums:
            return 1.0
        first = _seconds_from_first_midnight(start, clock)
        last = _seconds_from_first_midnight(end, clock)
        if last <= first:
            return self._highest_factor_at(first)
        # The factor can change only at midnight, or where some premium's hours begin or end.
        times_of_day = {0.0, *(time % DAY for one in self.premiums for time in one.hours)}
        days = range(int(first // DAY), int(last // DAY) + 1)
        changes = (day * DAY + time for day in days for time in times_of_day)
        edges = [first, *sorted(moment for moment in changes if first < moment < last), last]
        paid = sum(
            (until - since) * self._highest_factor_at((since + until) / 2)
            for since, until in pairwise(edges)
        )
        return paid / (last - first)

    def _highest_factor_at(self, moment: float) -> float:
        return max((one.factor for one in self.premiums if one.is_in_force(moment)), default=1.0)


def _seconds_from_first_midnight(time: float, clock: Clock) -> float:
    """Return a time of the model as seconds from the midnight at which its first day begins."""
    assert clock.seconds
    assert clock.opens is not None
    return round(clock.opens + time * clock.seconds, _DECIMALS_OF_A_SECOND)


def _weekday_at(moment: float) -> int:
    return int(moment // DAY) % 7
